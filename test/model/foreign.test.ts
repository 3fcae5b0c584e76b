import { describe, expect, it } from "vitest";
import { languageOf } from "../../src/model/language/foreign.ts";
import { parseModel } from "../../src/model/parse.ts";
import { refusal } from "./helpers.ts";

const IMPORT = "episweep import FILE -o model.epi";

describe("text in another language", () => {
  it.each([
    ["sbml", '<?xml version="1.0"?>\n<sbml level="3">\n</sbml>', 2, IMPORT],
    ["latex", "\\begin{align}\nS' &= -\\beta S I\n\\end{align}", 1, IMPORT],
    ["latex", "\\frac{dS}{dt} = -\\beta S I", 1, IMPORT],
    ["r", "# SIR\ndS <- -beta * S * I\ndI <- beta * S * I - gamma * I", 2, IMPORT],
    ["r", "deriv(S) <- -beta * S", 1, IMPORT],
    ["python", "def f(y, t):\n    return [-y[0]]", 1, IMPORT],
    ["matlab", "% SIR\nfunction dy = f(t, y)\ndy = -y;\nend", 2, IMPORT],
    ["madonna", "d/dt(S) = -b*S\nINIT S = 1\nb = 1", 2, "S(0) = 99 for INIT"],
    ["xpp", "s'=-b*s\npar b=1\ninit s=1\ndone", 2, "for par beta"],
    ["mathematica", "NDSolve[{s'[t] == -b s[t], s[0] == 1}, s, {t, 0, 9}]", 1, "for S'[t] =="],
  ])("gets one error as %s", (language, text, line, fix) => {
    expect(languageOf(text)).toBe(language);
    expect(refusal(() => parseModel(text))).toMatchObject([
      { code: "foreign-text", span: { line }, fix: expect.stringContaining(fix) },
    ]);
  });

  it.each([
    "S' = -\\beta*S\nbeta = 1",
    "S' = -b*S\nb <- 1",
    "S' = -np.exp(S)",
    "S' = -b*S # f <- function(t)",
    "title: after ode45(f)\nS' = -b*S",
  ])("is not a slip such as %j", (text) => {
    expect(refusal(() => parseModel(text)).map(({ code }) => code)).not.toContain("foreign-text");
  });

  it("is not looked for in a file that loads", () => {
    expect(parseModel("S' = -S/stoptime\nstoptime = 3").states).toHaveLength(1);
  });
});

it("asks for a value in place of a question mark", () => {
  expect(refusal(() => parseModel("S' = -beta*S\nbeta = ?   # rate"))).toMatchObject([
    { message: "beta still needs a value", fix: "replace the ? by a number", span: { line: 2 } },
  ]);
});
