import { parseXml } from "@rgrove/parse-xml";
import { expect, test } from "vitest";
import { catalog, loadModel } from "../../src/index.ts";
import { equation, equations, paragraph, symbol } from "../../src/io/document/blocks.ts";
import { htmlFragment } from "../../src/io/document/html.ts";
import { latexFragment } from "../../src/io/document/latex.ts";
import { broken, widthOf } from "../../src/io/document/maths/breaks.ts";
import { layOut } from "../../src/io/document/maths/layout.ts";
import { mathml } from "../../src/io/document/maths/mathml.ts";
import { omml } from "../../src/io/document/maths/omml.ts";

const rate = (right) => equation(loadModel(`x' = ${right}\na = 1; b = 2; beta_h = 3; скорость_1 = 4`).written[0]);
const shown = (markup) => parseXml(markup).root.text;

test.each([
  ["beta_h*x", "βhx"],
  ["-a*(b - x)", "−a(b−x)"],
  ["1e-7*x", "10−7x"],
  ["asin(x) + log10(x) + abs(x) + floor(x)", "arcsin(x)+log10(x)+|x|+⌊x⌋"],
  ["if(x <= a, 1, 2)", "{1if\u00a0x≤a2otherwise"],
  ["скорость_1", "скорость_1"],
])("%s reads as %s", (right, text) => {
  expect(shown(mathml(rate(right).right.tex))).toBe(text);
});

test("fractions, roots, scripts and sums are structures in both formats", () => {
  const source = `${rate("sqrt(a)/beta_h^2").right.tex} + \\sum_{i} x_{i} + b`;
  expect(mathml(source)).toMatch(/<mfrac>.*<msqrt>.*<msubsup>.*<munder>/);
  expect(omml(source)).toMatch(/<m:f>.*<m:rad>.*<m:sSubSup>.*<m:nary>.*<m:sSub>.*<\/m:nary>.*>\+<.*>b</);
});

test.each([...catalog.keys()])("the layout reads all of every equation of %s", (name) => {
  for (const { left, right } of loadModel(name).written.map(equation))
    for (const { tex } of [left, right]) {
      expect(layOut(tex).reduce((all, { source }) => all + source, "")).toBe(tex);
      expect(shown(mathml(tex))).not.toMatch(/\\|frac|math|left|text/);
    }
});

const SUM = Array.from({ length: 12 }, (_, k) => `${k + 2}*a*x`).join(" + ");
test.each([SUM, `b*(${SUM})`, `(${SUM})/(${SUM})*b`, `sqrt(${SUM})`, `(${SUM})^2`, `max(${SUM}, ${SUM})`])(
  "a long formula is broken into lines that fit, and loses no term: %#",
  (right) => {
    const { tex } = rate(right).right;
    const lines = broken(tex, 20);
    expect(lines.length).toBeGreaterThan(1);
    for (const line of lines) expect(widthOf(layOut(line))).toBeLessThan(22);
    expect(lines.join(" ").match(/\d+ a x/g)).toEqual(tex.match(/\d+ a x/g));
    expect(lines.join().split("\\bigl").length).toBe(lines.join().split("\\bigr").length);
  },
);

test("a factor after a broken fraction stays out of its denominator", () => {
  expect(broken(rate(`(${SUM})/a*b`).right.tex, 20).at(-1)).toMatch(/\/ a \\bigr\) b$/);
});

test("blocks make fragments", () => {
  const blocks = [paragraph("50% of <", symbol("beta")), ...equations([rate("a")])];
  expect(shown(`<div>${htmlFragment(blocks)}</div>`)).toBe("50% of <β\ndxdt=a");
  expect(latexFragment(blocks)).toContain("50\\% of \\textless{}$\\beta$\n\\begin{align*}\n  \\frac{dx}{dt} &= a\n");
});
