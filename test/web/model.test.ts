// The Model tab, and the ways to start a model.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import axe from "axe-core";
import { unzipSync } from "fflate";
import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { button, download, enter, eventually, field, SIR, sirStudy, streamsOf, type, upload, useApp } from "./app.ts";
import { skipBrowser } from "./chromium.mjs";

const OPEN = "Open a model, a study or a figure";
const R_CODE = `library(deSolve)
sir <- function(t, y, parms) {
  with(as.list(c(y, parms)), list(c(-beta * X * Y, beta * X * Y - gamma * Y)))
}
out <- ode(y = c(X = 0.99, Y = 0.01), times = 0:100, func = sir, parms = c(beta = 0.5, gamma = 0.2))
`;
const LATEX = String.raw`\begin{align} \dot S &= -\beta S I \\ \dot I &= \beta S I - \gamma I \end{align}`;
const AGES = `index: i, j = 1..2
infected: I
C[i,j] = read("data/Contacts.csv")
N[i] = read("people.csv")
S[i]' = -S[i]*sum(j, C[i,j]*I[j]/N[j])
I[i]' = S[i]*sum(j, C[i,j]*I[j]/N[j]) - I[i]
S[i](0) = N[i]
`;

const chapter = (page: Page, name: string) => page.getByRole("region", { name, exact: true });
const settled = (page: Page) => eventually(() => page.locator('[aria-busy="true"]').count()).toBe(0);
const showsR0 = (page: Page, value: string) =>
  eventually(() => page.locator(".headline").allTextContents()).toEqual([`R0 = ${value}`]);
const editorText = async (page: Page) => (await page.locator(".cm-line").allTextContents()).join("\n");
const coloured = async (page: Page, kind: string) => [
  ...new Set(await page.locator(`.token-${kind}`).allTextContents()),
];

/** Sends the editor a paste of a text, or a drop of files. */
const transfer = (page: Page, given: string | Record<string, string>) =>
  field(page, "Model text").evaluate((editor, content) => {
    const data = new DataTransfer();
    const init = { bubbles: true, cancelable: true, clipboardData: data, dataTransfer: data };
    if (typeof content === "string") data.setData("text/plain", content);
    else for (const [name, text] of Object.entries(content)) data.items.add(new File([text], name));
    editor.dispatchEvent(typeof content === "string" ? new ClipboardEvent("paste", init) : new DragEvent("drop", init));
  }, given);

async function copied(page: Page, name: string) {
  await button(page, name).click();
  return page.evaluate(async () => {
    const [item] = await navigator.clipboard.read();
    return Object.fromEntries(
      await Promise.all(item.types.map(async (type) => [type, await (await item.getType(type)).text()])),
    );
  });
}

async function expectAccessible(page: Page) {
  await page.evaluate(axe.source);
  for (const colorScheme of ["dark", "light"] as const) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
    expect.soft(violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id} ${target}`))).toEqual([]);
  }
}

describe.skipIf(skipBrowser)("the Model tab and new models, in Chromium", () => {
  const app = useApp();
  const open = (rest = {}, options = {}) => app.open({ study: sirStudy(rest), view: "model" }, options);
  const cli = (command: string, files: string[], ...flags: string[]) => {
    writeFileSync(join(app.folder, "model.epi"), SIR);
    app.cli(command, "model.epi", "--set", "mu=0.05", ...flags, ...files.flatMap((file) => ["-o", file]));
  };
  const expectSame = (bytes: Uint8Array, name: string) =>
    name.endsWith(".pdf")
      ? expect(streamsOf(Buffer.from(bytes)), name).toEqual(streamsOf(app.file(name)))
      : expect(app.file(name).equals(bytes), name).toBe(true);

  test("follows the values, finds a critical one, and copies tables and formulas", async () => {
    const model = SIR.replace("mu = 0.02 in [0.01, 0.11]", "$& # <b>births</b> & 5%").replace(
      "in [0.1, 1.1]",
      "$& # =1+1",
    );
    const page = await open({ model }, { permissions: ["clipboard-read", "clipboard-write"] });
    await showsR0(page, "4.16667");
    await enter(page, "gamma", "0.23");
    await showsR0(page, "2");
    await settled(page);
    expect(await chapter(page, "Critical value").textContent()).toContain("rises through 1 at β=0.25");
    await field(page, "Critical value of").selectOption("gamma");
    await chapter(page, "Critical value").getByText("falls through 1").waitFor();
    expect((await copied(page, "Copy for Word: γ"))["text/plain"]).toBe("γ = β-μ = 0.48\n");

    const table = await copied(page, "Copy for Word: The non-negative equilibria that were found");
    expect(table["text/plain"]).toBe("State\tDisease-free\tEndemic\nS\t1\t0.5\nI\t0\t0.04\nR\t0\t0.46\n");
    expect(table["text/html"]).toMatch(/<table>.*<math xmlns="http:\/\/www.w3.org\/1998\/Math\/MathML"/s);
    expect((await copied(page, "Copy for LaTeX: Parameters"))["text/plain"]).toMatch(/begin\{tabular\}.*\\& 5\\%/s);
    for (const copy of Object.values(await copied(page, "Copy for Word: Parameters")))
      expect(copy).toMatch(/('|&\w+;|&#39;)=1\+1/);
    await page.getByRole("cell", { name: "<b>births</b> & 5%" }).waitFor();
    await page.getByRole("table", { name: "Routh table of the endemic equilibrium." }).waitFor();
  });

  test("gives the critical value for another level, and its interval from the sweep's uncertainty", async () => {
    const page = await open({
      uncertain: [{ name: "gamma", distribution: "uniform", from: 0.08, to: 0.28 }],
      axes: [{ name: "beta", values: [1, 2] }],
    });
    const critical = () => chapter(page, "Critical value").textContent();
    await enter(page, "Critical level of R0", "2");
    await eventually(critical).toContain("rises through 2 at β=0.24");
    await field(page, "With the sweep's uncertainty").check();
    // beta = 2 (gamma + 0.02), at the quantiles of gamma.
    await eventually(critical).toMatch(/β=0\.4, with a 95% interval from 0\.21 to 0\.59.*up to β=0\.22/s);
  });

  test("writes the command line's reports and SBML", async () => {
    const page = await open({ set: { mu: 0.05 } });
    cli("report", ["r.docx", "r.html", "model-report.tex"], "--until", "80");
    cli("export", ["model.xml"]);

    await enter(page, "End time of the report", "80");
    expectSame(await download(page, "Report for Word"), "r.docx");
    expectSame(await download(page, "Report as HTML"), "r.html");
    const zip = Object.entries(unzipSync(await download(page, "Report in LaTeX, zipped with its figures")));
    expect(zip).toHaveLength(4);
    for (const [name, bytes] of zip) expectSame(bytes, name);
    expectSame(await download(page, "Model as SBML"), "model.xml");
  });

  test("opens the command line's diagram, and writes the same", async () => {
    cli("diagram", ["d.svg", "d.pdf", "d.tex"], "--journal", "plos");
    const page = await app.open({ study: sirStudy() });
    await upload(page, OPEN, join(app.folder, "d.svg"));
    await showsR0(page, "3.33333");
    expectSame(await download(page, "Diagram as TikZ"), "d.tex");
    await settled(page);
    await button(page, "Export the diagram").click();
    expectSame(await download(page, "SVG"), "d.svg");
    expectSame(await download(page, "PDF"), "d.pdf");
    expect(await page.locator(".command code").textContent()).toBe(
      "episweep diagram model-diagram.epi --set mu=0.05 --journal plos -o model-diagram.pdf",
    );
  });

  test("starts from a template, colours its states, and completes keywords", async () => {
    const page = await open();
    await eventually(() => coloured(page, "state")).toEqual(["I", "S'", "S", "I'", "R'", "R"]);
    await button(page, "New model").click();
    await page.getByRole("dialog").waitFor();
    await expectAccessible(page);
    await page.getByRole("button", { name: /^Host and vector/ }).click();
    await showsR0(page, "2.07846");
    expect(await coloured(page, "state")).toContain("I_v");

    await type(page, "control: u\ncost: X\nfinal-cost: X\nbudget: X <= 2\nX' = -u*X\nu = 0 in [0, 1]\n");
    await eventually(() => coloured(page, "state")).toEqual(["X", "X'"]);
    expect(await coloured(page, "keyword")).toEqual(["control:", "cost:", "final-cost:", "budget:", "in"]);
    await page.keyboard.type("fin");
    await page.getByRole("option", { name: "final-cost:" }).waitFor();
  });

  test("imports what is pasted or dropped, and keeps the model that was open", async () => {
    const page = await open();
    await transfer(page, R_CODE);
    await page.getByText("the infected compartments are taken to be Y").waitFor();
    await expectAccessible(page);
    writeFileSync(join(app.folder, "sir.R"), R_CODE);
    expect(await field(page, "Imported model").inputValue()).toBe(String(app.cli("import", "sir.R")));
    expect(await editorText(page)).toBe(SIR);
    await button(page, "Open as a new model").click();
    await showsR0(page, "2.5");
    expect(await page.getByRole("banner").getByRole("combobox").textContent()).toContain("Test SIR");

    await transfer(page, { "paper.tex": LATEX });
    await button(page, "Open as a new model").click();
    await button(page, "Set S(0)").waitFor();
    await button(page, "Set gamma").click();
    await page.keyboard.type("0.125");
    await button(page, "Set gamma").waitFor({ state: "detached" });
    expect(await editorText(page)).toMatch(/^beta = 0.5 +# PLACEHOLDER\ngamma = 0.125$/m);
    await enter(page, "beta", "0.75");
    await button(page, "Keep the sliders' values of beta").click();
    await eventually(() => editorText(page)).toContain("beta = 0.75\ngamma = 0.125\n");
  });

  test("moves axes that were chosen for placeholders to the values that are typed", async () => {
    const page = await app.open({ study: sirStudy() });
    await transfer(page, { "paper.tex": LATEX });
    await button(page, "Open as a new model").click();
    for (const [name, value] of [
      ["beta", "900"],
      ["gamma", "300"],
    ]) {
      await button(page, `Set ${name}`).click();
      await page.keyboard.type(value);
    }
    await eventually(() => field(page, "x to").inputValue().then(Number)).toBeGreaterThan(300);
  });

  test("adds the missing parameters in one click", async () => {
    const page = await open();
    await type(page, "infected: I\nS' = -β*S*I/N\nI' = β*S*I/N - g*I\ng = ? # recovery\nS(0) = 1");
    await page.getByRole("alert").waitFor();
    await expectAccessible(page);
    await button(page, "Add placeholders for β, N, g").click();
    await showsR0(page, "2.94118");
    expect(await editorText(page)).toMatch(/g = 0.17 +# PLACEHOLDER: recovery\n.*β = 0.5 .*\nN = S \+ I /s);
    await button(page, "Syntax").click();
    await settled(page);
    await expectAccessible(page);
  });

  test("takes a model's data files with it or after it, and says which are missing", async () => {
    const page = await open();
    await transfer(page, { "contacts.csv": "2,1\n1,2\n", "ages.epi": AGES, "stray.csv": "1\n" });
    await page.getByText("ages.epi does not read stray.csv").waitFor();
    await page.getByText("Still missing: people.csv.").waitFor();
    await transfer(page, { "people.csv": "100\nmany\n" });
    await page.getByRole("alert").getByText("people.csv").waitFor();
    await transfer(page, { "people.csv": "100\n100\n" });
    await showsR0(page, "3");
    expect(await editorText(page)).toContain("C[i,j] = [[2, 1], [1, 2]]\nN[i] = [100, 100]");
  });
});
