import { describe, expect, test } from "vitest";
import { decodeText } from "../../src/model/decode.ts";
import type { Model } from "../../src/model/model.ts";
import { parseModel } from "../../src/model/parse.ts";
import { printSyntax } from "../../src/model/print.ts";
import { fixture } from "./helpers.ts";

const rates = (model: Model): string[] => model.states.map(({ name, rate }) => `${name}' = ${printSyntax(rate)}`);
const rateOf = (text: string): string => printSyntax(parseModel(`${text}\na = 1\nb = 2\nc = 3`).states[0].rate);

describe("statements", () => {
  test("come in any order, and keep their descriptions and ranges", () => {
    const model = parseModel(
      [
        "sweep: β, I(0)",
        "Title: Model #2 # not the title",
        "time: day;",
        "force = beta*I/N",
        "N = S + I",
        "I(0) = 10 in [1, 100] log",
        "dS/dt = -force*S # susceptible",
        "I' = force*S",
        "infected: I, S",
        "β = 0.5 in [0, 3/2] # laju β",
        "S(0) = 1000 - I(0)",
        "require: 0 <= β <= 2",
      ].join("\n"),
    );
    expect(model).toMatchObject({
      title: "Model #2",
      timeUnit: "day",
      infected: ["S", "I"],
      defaultAxes: ["beta", "I(0)"],
      parameters: [{ name: "beta", value: 0.5, description: "laju β", range: { from: 0, to: 1.5, log: false } }],
      states: [
        { name: "S", description: "susceptible", span: { line: 7, column: 1, length: 5 } },
        { name: "I", range: { from: 1, to: 100, log: true } },
      ],
      definitions: [{ name: "N" }, { name: "force" }],
      requirements: [{ text: "0 <= β <= 2" }],
      warnings: [],
    });
  });

  test.each(["S'", "S′", "S’", "S'(t)", "S(t)'", "dS/dt", "d S / d t", "dS(t)/dt", "d/dt S", "d/dt(S)", "∂S/∂t"])(
    "%s names a rate",
    (head) => expect(rates(parseModel(`${head} = -S(t)`))).toEqual(["S' = -S"]),
  );

  test.each([
    "x' = a +\n  b*c",
    "x' = a + # why\n\n  b*c",
    "x' = (a\n + b*c)",
    "y = 1; x' = (a +\n b*c)",
    "x' = a\n  + b*c",
    "x' = a + ... % MATLAB\n  b.*c; % done",
    "x' =\n a + b*c",
    "x' = a + b*c,",
    "x' = a + b*c.",
    "% comment\nx' = a + b*c;;",
    "y = 1; x' = a + b*c; z = 2",
    "y = 1\rx' = a + b*c\r\nz = 2\u2028w = 3",
    "\ufeffx\u200b'\u00a0=\ta + b\u2062c",
  ])("%j is one equation", (text) => expect(rateOf(text)).toBe("a + b*c"));

  test("a value that names anything is a definition", () => {
    const model = parseModel("x' = a*b*c*d\na = 2*pi*exp(1)\nb = a\nc = t\nd = x(0)");
    expect(model.parameters.map(({ name }) => name)).toEqual(["a"]);
    expect(model.definitions.map(({ name }) => name)).toEqual(["b", "c", "d"]);
  });

  test("the names of functions, of pi and of JavaScript's own things are free", () => {
    const model = parseModel(
      "x' = exp(exp)*pi*__proto__*constructor\nexp = 1\npi = 3\n__proto__ = 1\nconstructor = pi",
    );
    expect(model.parameters.map(({ name }) => name)).toEqual(["exp", "pi", "__proto__"]);
    expect(rates(model)).toEqual(["x' = exp(exp)*pi*__proto__*constructor"]);
  });

  test("an unused parameter is a warning, with a hint where it looks like an initial value", () => {
    expect(parseModel("S' = -S\nS0 = 990").warnings).toMatchObject([
      { code: "unused-parameter", span: { line: 2 }, fix: expect.stringContaining("S(0)") },
    ]);
  });
});

describe("expressions", () => {
  test.each([
    ["-x^2", "-x^2"],
    ["(-x)^2", "(-x)^2"],
    ["a^b^c", "a^b^c"],
    ["(a**b)**c", "(a^b)^c"],
    ["a^-b*c", "a^-b*c"],
    ["a - (b - c)", "a - (b - c)"],
    ["(a - b) - c", "a - b - c"],
    ["a/(b*c)", "a/(b*c)"],
    ["30 <= t < 60", "30 <= t and t < 60"],
    ["not a < b < c or a ≥ b", "not (a < b and b < c) or a >= b"],
    ["a*[b + {c - x}]", "a*(b + (c - x))"],
    ["x² − x⁻¹", "x^2 - x^-1"],
    ["a – b·c × x ÷ a", "a - b*c*x/a"],
    ["ln(x) + min(0,5) + max(1,2,3)", "log(x) + min(0, 5) + max(1, 2, 3)"],
    ["0,5*x", "0.5*x"],
  ])("%s is %s", (typed, printed) => expect(rateOf(`x' = ${typed}`)).toBe(printed));
});

describe("values", () => {
  test.each([
    ["0,02", 0.02],
    ["0,125", 0.125],
    ["1234,567", 1234.567],
    ["5.923", 5.923],
    ["70%", 0.7],
    ["1,1 %", 0.011],
    ["3,57 × 10⁻⁵", 3.57e-5],
    ["3,571 x 10^(−5)", 3.571e-5],
    ["-3.57*10^-5", -3.57e-5],
    ["1,234E−5", 1.234e-5],
    ["3.947.567", 3947567],
    ["3,947,567", 3947567],
    ["3\u202f947\u202f567", 3947567],
    ["1.234,5", 1234.5],
    ["1,234.5", 1234.5],
    [".5", 0.5],
    ["5.", 5],
    ["1/120", 1 / 120],
    ["𝟐 × 100", 200],
  ])("%s is exactly %d", (typed, value) => expect(parseModel(`x' = a\na = ${typed}`).parameters[0].value).toBe(value));
});

describe("files as people save them", () => {
  const read = (name: string): Model => parseModel(decodeText(fixture(`inputs/${name}.epi`)));

  test.each(["pasted-from-pdf", "decimal-comma-and-percent", "notepad-utf16", "odd-names"])("%s", (name) => {
    expect(read(name).parameters.map(({ value }) => value)).toEqual([0.5, 0.2, 0.05]);
    expect(read(name).infected).toEqual(["I"]);
  });

  test("ϱ is not ρ, and ϖ is not π", () => {
    expect(rates(read("rho-is-not-varrho"))[1]).toBe("I' = rho*S*I - (varrho + varpi)*I");
  });
});
