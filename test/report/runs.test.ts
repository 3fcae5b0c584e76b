import { readFileSync } from "node:fs";
import { parseXml } from "@rgrove/parse-xml";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { loadModel, report } from "../../src/index.ts";
import { horizonOf } from "../../src/studies/horizon.ts";
import { studyFor } from "../../src/studies/study-for.ts";

const hostile = loadModel(readFileSync("test/report/hostile.epi"));
const html = async (model, options = {}) => strFromU8((await report(model, { format: "html", ...options })).bytes);

test("a Word file is well-formed, has native equations and tables, and is the same each time", async () => {
  const { bytes } = await report(hostile);
  const parts = unzipSync(bytes);
  for (const name of Object.keys(parts).filter((each) => !each.endsWith(".png"))) parseXml(strFromU8(parts[name]));
  const [body, styles, links] = ["document.xml", "styles.xml", "_rels/document.xml.rels"].map((name) =>
    strFromU8(parts[`word/${name}`]),
  );
  for (const tag of ["<m:oMathPara>", "<m:f>", "<w:tbl>", "SEQ Table", "SEQ Figure"]) expect(body).toContain(tag);
  for (const [, id] of body.matchAll(/Style w:val="(\w+)"/g)) expect(styles).toContain(`w:styleId="${id}"`);
  for (const [, id] of body.matchAll(/r:embed="(\w+)"/g)) expect(links).toContain(`Id="${id}"`);
  for (const [, path] of links.matchAll(/Target="([^"]+)"/g)) expect(Object.keys(parts)).toContain(`word/${path}`);
  for (const text of [hostile.title, hostile.source, hostile.parameters[0].description])
    expect(parseXml(body).root.text).toContain(text);
  expect(Buffer.from((await report(hostile)).bytes).equals(bytes)).toBe(true);
});

test("HTML is one file without script, in which a user's text stays text", async () => {
  const page = await html(hostile);
  expect(parseXml(page).root.text).toContain(hostile.title);
  expect(page).toMatch(/<math .*<svg /s);
  expect(page).not.toMatch(/<script|<img|<link|href="(?!data:)/);
});

test("the numbers follow the values that are set", async () => {
  const text = parseXml(await html(loadModel("sir"), { set: { beta: 0.4, mu: 0.1 }, until: 30 })).root.text;
  expect(text).toContain("R0=2.");
  expect(text).toMatch(/Flow diagram.*Figure 1\. The compartments.*Formulas.*R0=β[^=]+=2\n/s);
  expect(text).toContain("βtransmission rate0.4");
});

test.each([
  ["x' = -a*x\na = 1\nx(0) = 1", /Left out: [^<]*infected/],
  ["x' = x^2\nx(0) = 1", /Left out: nothing is varied/],
  ["pulse-vaccination", /At intervals of.*Left out: a model with a period has no equilibria/s],
])("what a model cannot have is left out with the reason: %#", async (source, reason) => {
  expect(await html(loadModel(source))).toMatch(reason);
});

test.each([
  [{ format: "pdf" }, /no report format/],
  [{ until: -1 }, /above 0/],
  [{ journal: "cell" }, /no journal/],
  [{ untill: 1 }, /not a setting/],
  [{ set: { nothing: 1 } }, /nothing/],
  [{ set: { amplitude: 2 } }, /requirement/],
])("a bad setting is an error, and no part that is left out: %j", async (options, message) => {
  await expect(report(loadModel("measles"), options)).rejects.toThrow(message);
});

test("the time course follows the model's own time scale", async () => {
  const ends = [1, 1000].map((speed) =>
    loadModel(`infected: I\nS' = -3*c*S*I\nI' = 3*c*S*I - c*I\nc = ${speed / 10}\nS(0) = 1\nI(0) = 1e-4`),
  );
  expect(await Promise.all(ends.map((model) => horizonOf(model, new Map())))).toEqual([200, 0.2]);
});

test("the plane of an outbreak has neither an endemic level nor the population's size", async () => {
  const model = loadModel(
    "infected: I\nS' = -b*S*I/N\nI' = b*S*I/N - g*I\nN = 1000\nb = 2\ng = 1\nS(0) = 999\nI(0) = 1",
  );
  const { axes } = await studyFor("sweep", model, {});
  expect(axes.map(({ name }) => name).sort()).toEqual(["b", "g"]);
  expect((await html(model)).split("Parameter plane").at(-1)).not.toMatch(/endemic/i);
});
