import { expect, test } from "vitest";
import { diagramTikz } from "../../src/figure/diagram/tikz.ts";
import { plainText, textWidth } from "../../src/figure/text/runs.ts";
import { catalog, diagram, loadModel } from "../../src/index.ts";
import { evaluator } from "../../src/model/evaluate.ts";
import { arrowsOf } from "../../src/model/flows/arrows.ts";
import { printSyntax } from "../../src/model/print.ts";

const OWN = {
  reservoir:
    "infected: I, W\nS' = 1 - b*S*W/(1 + W) - S\nI' = b*S*W/(1 + W) - g*I\nR' = p*g*I - R\nW' = 9*I - W\nb = 2\ng = 1\np = 0.5\nS(0) = 1\nI(0) = 1",
  predator: "x' = a*x - b*x*y\ny' = c*x*y - d*y\na = 1\nb = 2\nc = 3\nd = 4\nx(0) = 1\ny(0) = 1",
  ageing:
    "index: i, j = 1..4\ninfected: I\nS[i]' = if(i > 1, k*S[i-1], m) - k*S[i] - b*S[i]*sum(j, I[j])\nI[i]' = b*S[i]*sum(j, I[j]) - g[i]*I[i]\ng[i] = 1\nk = 1\nm = 1\nb = 1\nS[i](0) = 1\nI[i](0) = 1",
};
const MODELS = [...catalog, ...Object.entries(OWN)];
const textsOf = ({ scene }) => scene.marks.filter(({ kind }) => kind === "text");

test.each(MODELS)("the arrows of %s add up to its rates", (_, source) => {
  const model = loadModel(source);
  const values = new Map(
    [...model.states, ...model.parameters].map(({ name }, k) => [name, 1.1 + Math.sin(k * k + 1)]),
  );
  const at = evaluator(model, values, 0.3);
  const arrows = arrowsOf(model);
  for (const { name, rate } of model.states) {
    const flows = arrows.map(
      ({ from, to, rate }) => ((to === name) - (from === name)) * at(rate) * (values.get(from) ?? 1),
    );
    expect(flows.reduce((a, b) => a + b)).toBeCloseTo(at(rate), 9);
  }
});

test.each(MODELS)("no text of %s meets a line, other text or the edge", async (_, source) => {
  const figure = await diagram(loadModel(source));
  const { em, marks, width, scriptSize } = figure.scene;
  const rects = textsOf(figure).map(({ label, at: [x, y] }) => {
    const half = (textWidth(label, scriptSize) * em) / 2;
    return [x - half, x + half, y - 0.75 * em, y + 0.25 * em];
  });
  const points = marks.flatMap(({ d = "" }) => {
    const ends = [...d.matchAll(/[ML]([^MLZ]+)/g)].map(([, pair]) => pair.split(",").map(Number));
    return ends
      .slice(1)
      .flatMap((b, k) => Array.from({ length: 101 }, (_, n) => b.map((to, i) => to + ((ends[k][i] - to) * n) / 100)));
  });
  for (const [k, [left, right, top, bottom]] of rects.entries()) {
    expect(left > 0 && right < width).toBe(true);
    expect(points.some(([x, y]) => x > left && x < right && y > top && y < bottom)).toBe(false);
    expect(rects.slice(0, k).some(([l, r, t, b]) => l < right && left < r && t < bottom && top < b)).toBe(false);
  }
  expect(figure.warnings).toEqual([]);
});

test("an array is one box, and ageing a loop", async () => {
  const texts = textsOf(await diagram(loadModel(OWN.ageing))).map(({ label }) => plainText(label));
  expect(texts).toEqual(expect.arrayContaining(["Si", "Ii", "gi", "(i → i + 1)", "(i = 1)"]));
});

test("a title stays text in TikZ", async () => {
  expect(diagramTikz(await diagram(loadModel("sir"), { title: "5% \\input{x}" }))).toContain(
    "5\\% \\textbackslash{}input\\{x\\}",
  );
});

test("too many boxes are refused", async () => {
  const source = Array.from({ length: 41 }, (_, k) => `x${k}' = -x${k}`).join("\n");
  await expect(diagram(loadModel(source))).rejects.toThrow("limit is 40");
});

test("a rate a head cancels the source in each term of a sum", () => {
  const model = loadModel(
    "infected: I\nS' = -(a*S*I + b*S*H)/N\nI' = (a*S*I + b*S*H)/N - I\nH' = I - H\na = 1\nb = 1\nN = 9\nS(0) = 8\nI(0) = 1",
  );
  const { rate } = arrowsOf(model).find(({ from }) => from === "S");
  expect(printSyntax(rate)).not.toContain("S");
});
