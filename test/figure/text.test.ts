import { create } from "fontkit";
import { expect, test } from "vitest";
import { assets as nodeAssets } from "../../src/figure/assets.node.ts";
import { chooseTicks } from "../../src/figure/layout/ticks.ts";
import { distinctLabels, numberLabel } from "../../src/figure/text/numbers.ts";
import { FACES, label, plainText, textWidth, wrap } from "../../src/figure/text/runs.ts";
import { symbol, userText } from "../../src/figure/text/symbols.ts";
import table from "../../src/figure/text/widths.json";
import { drawFigure } from "./drawing.ts";
import { textsOf } from "./reading.ts";
import { BETA, MODEL, r0, sweepOf } from "./results.ts";

const written = (runs) =>
  runs
    .map(({ text, face, script }) =>
      script ? `${script === "sub" ? "_" : "^"}{${text}}` : face === "italic" ? `*${text}*` : text,
    )
    .join("");

test.each([
  ["beta", "*β*"],
  ["Pi", "Π"],
  ["varrho", "*ϱ*"],
  ["gamma1", "*γ*_{1}"],
  ["zeta_se", "*ζ*_{se}"],
  ["mu_T", "*μ*_{T}"],
  ["wE", "*w*_{E}"],
  ["I(0)", "*I*(0)"],
  ["contact_rate", "contact_rate"],
])("the name %s is set as %s", (name, expected) => {
  expect(written(symbol(name))).toBe(expected);
});

test.each([
  ["$R_0$ against $\\beta$", "*R*_{0} against *β*"],
  ["per day$^{-1}$", "per day^{−}^{1}"],
  ["from $5 to $10", "from $5 to $10"],
  ["beta_1\n\u0000x", "beta_1 x"],
])("the label %j is set as %s", (source, expected) => {
  expect(written(userText(source))).toBe(expected);
});

test("numbers have powers of ten and real minus signs", () => {
  const labels = [0.13266, -2, 12345, 3.57e-5, 1e8, 999999].map((value) => written(numberLabel(value)));
  expect(labels).toEqual(["0.1327", "−2", "12345", "3.57×10^{−5}", "10^{8}", "10^{6}"]);
  expect(distinctLabels([1, 1.00001]).map(plainText)).toEqual(["1", "1.00001"]);
});

test.each([
  ["linear", [0, 0.2], "0 0.05 0.10 0.15 0.20"],
  ["linear", [0, 2e8], "0 0.5×10^{8} 1.0×10^{8} 1.5×10^{8} 2.0×10^{8}"],
  ["log", [0.001, 2], "10^{−3} 10^{−2} 10^{−1} 10^{0}"],
  ["log", [0.1, 2], "0.1 0.2 0.5 1 2"],
  ["log", [1e-111, 1], "10^{−100} 10^{−80} 10^{−60} 10^{−40} 10^{−20} 10^{0}"],
])("a %s axis over %j is numbered %s", (scale, domain, expected) => {
  const ticks = chooseTicks({ scale, domain, label: [] }, 20, true).filter((tick) => tick.label.length);
  expect(ticks.map((tick) => written(tick.label)).join(" ")).toBe(expected);
});

test("a label that is too long keeps its symbol", () => {
  const lines = wrap(label("many words ".repeat(30), symbol("beta")), 15);
  expect(lines).toHaveLength(3);
  expect(Math.max(...lines.map(textWidth))).toBeLessThanOrEqual(15);
  expect(written(lines[2])).toMatch(/… \*β\*$/);
});

test.each(FACES)("the table of widths matches the %s font as built", async (face) => {
  const font = create(await nodeAssets.font(`${face}.ttf`));
  const widths = [...table.characters]
    .map((each) => font.glyphForCodePoint(each.codePointAt(0)))
    .map((glyph) => (glyph.id ? Math.round((1000 * glyph.advanceWidth) / font.unitsPerEm) : "missing"));
  expect(widths.join(" ")).toBe(table[face]);
});

test("a description that the font cannot set gives way to the symbol, and such a title is warned of", () => {
  const result = sweepOf([BETA], { r0 }, { text: MODEL.replace("transmission rate", "感染率") });
  expect(textsOf(drawFigure(result).svg)).toContain("β");
  expect(drawFigure(result, { title: "感染" }).warnings).toMatchObject([{ code: "missing-glyph" }]);
});
