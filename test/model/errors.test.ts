import { describe, expect, test } from "vitest";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import { evaluate } from "../../src/model/evaluate.ts";
import { LIMITS } from "../../src/model/limits.ts";
import { parseModel } from "../../src/model/parse.ts";
import { printSyntax } from "../../src/model/print.ts";
import { refusal } from "./helpers.ts";

const BASE = "S' = -beta*S*I\nI' = beta*S*I - mu*I\nbeta = 0.5\nmu = 0.1\n";
const errorsOf = (text: string): readonly Diagnostic[] => refusal(() => parseModel(text, "m.epi"));
const repeat = (count: number, line: (i: number) => string, glue = "\n"): string =>
  Array.from({ length: count }, (_, i) => line(i)).join(glue);

describe("one mistake gives one error, with its cause or its fix", () => {
  test.each([
    ["x = βSI − μS", "missing-star", "write beta*S*I - mu*S"],
    ["x = (1-beta)mu", "missing-star", "write (1 - beta)*mu"],
    ["x = 2S + mu(1 - I)", "missing-star", "write 2*S + mu*(1 - I)"],
    ["x = 1/βS", "missing-star", "parentheses"],
    ["x = mu(t)", "missing-star", "mu*(t)"],
    ["x = bta*bta", "unknown-name", "did you mean beta?"],
    ["x = sqr(S)", "unknown-name", "did you mean sqrt?"],
    ["x = e^S", "unknown-name", "exp(x)"],
    ["β = 1", "duplicate-name", "line 3"],
    ["S = 990", "duplicate-name", "S(0)"],
    ["a = b + 1\nb = 2*a", "circular-definition", "a is defined in terms of itself, through b"],
    ["S(0) = I(0)\nI(0) = S(0)", "circular-definition", "S(0)"],
    ["R(0) = 1", "missing-equation", "R' = "],
    ["infected: I, E", "missing-equation", "E' = "],
    ["dRdt = mu*I\nx = R", "missing-equation", "write R' in place of dRdt"],
    ["N = S + I\nS(0) = N - 1", "not-constant", "the state S, as N does"],
    ["require: I < 1", "not-constant", "I(0)"],
    ["require: mu", "not-a-condition", "comparison"],
    ["require: mu = 1", "syntax", "=="],
    ["x = 5,923", "ambiguous-number", "write 5923 or 5.9230"],
    ["x = 5.923\ny = 3.947.567", "ambiguous-number", "3.947.567"],
    ["x = 1/2,5 × 10⁻³", "ambiguous-number", "parentheses"],
    ["x = S −\n − I", "syntax", "both sides"],
    ["a = 1; b = 1; e = 1; x = beat", "unknown-name", "did you mean beta?"],
    ["x = 1.2.3", "bad-number", "1.2.3"],
    ["x = 1e999", "bad-number", "too large"],
    ["x = 3,57 × 10−5", "lost-superscript", "10^-5"],
    ["x = 3 x 10-5", "lost-superscript", "10^-5"],
    ["x = 2 × 105", "lost-superscript", "10^5"],
    ["x = (1 - 0,5)*S", "comma-in-brackets", "write 0.5"],
    ["x = min(0,02)", "comma-in-brackets", "write 0.02"],
    ["x = min(0,5, S)", "comma-in-brackets", "write 0.5"],
    ["x = 1 in [0,02, 1]", "comma-in-brackets", "write 0.02"],
    ["x = 1 in [0,5; 1,5]", "comma-in-brackets", "write 0.5"],
    ["x = 0.5 % transmission rate", "syntax", "comment"],
    ["x = t % 7", "syntax", "mod(a, b)"],
    ["x = 1 in [2, 1]", "bad-range", "[1, 2]"],
    ["x = 1 in [0, 1] log", "bad-range", "above zero"],
    ["x = 1 in [0, mu]", "bad-range", "plain number"],
    ["x = mu in [0, 1]", "bad-range", "definition"],
    ["x = 1/0", "not-finite", "x"],
    ["S(0) = 1/I(0)", "not-finite", "S(0)"],
    ["x = (mu + 1\ny = x", "unclosed-bracket", ")"],
    ["x = mu +\ny = x", "syntax", "missing"],
    ["x = S[1]", "reserved-bracket", "not an array"],
    ["x = I(t - 1)", "delay", "delay"],
    ["x = if(t > 1, 2)", "argument-count", "3 arguments"],
    ["x = new(1)", "misplaced-new", "rate"],
    ["x = 10^\u00ad5", "bad-character", "U+00AD"],
    ["t = 0", "reserved-name", "time"],
    ["S'' = 1", "bad-statement", "S' = "],
    ["infected I", "bad-statement", "colon"],
    ["infectd: I", "unknown-keyword", "infected:"],
    ["time: day\ntime: year", "duplicate-keyword", "line 5"],
    ["R0 = beta/mu\nsweep: R0", "not-settable", "beta, mu"],
  ])("%j", (lines, code, words) => {
    const errors = errorsOf(BASE + lines);
    expect(errors.map((error) => error.code)).toEqual([code]);
    expect(`${errors[0].message} ${errors[0].fix}`).toContain(words);
  });

  test.each([
    ["", "no-states"],
    ["PK\u0003\u0004\0", "not-text"],
  ])("the file %j", (text, code) => expect(errorsOf(text)).toMatchObject([{ code }]));
});

test("all the errors of a file come together, in order, pointing at what was typed", () => {
  expect(errorsOf("infected: J\n𝑆′ = −𝛽·𝑆·gama\nbeta = 5,923\ngamma = (1")).toMatchObject([
    { file: "m.epi", span: { line: 1, column: 11, length: 1 } },
    { span: { line: 2, column: 14, length: 4 }, sourceLine: "𝑆′ = −𝛽·𝑆·gama" },
    { span: { line: 3, column: 8, length: 5 } },
    { span: { line: 4, column: 9, length: 1 } },
  ]);
});

test("the carets stand under the mistake, however wide the letters or long the line", () => {
  expect(() => parseModel("𝑆′\t= −𝑘")).toThrow("  1 | 𝑆′ = −𝑘\n            ^\n");
  expect(() => parseModel(`x' =${" ".repeat(9000)}k`)).toThrow(/\n {2}1 \| \.{3} {160}k\n {169}\^\n/);
});

describe("limits", () => {
  test("a chain of definitions that each use the previous one twice is never written out", () => {
    const model = parseModel(`x' = d60\nd0 = x\n${repeat(60, (i) => `d${i + 1} = d${i} + d${i}`)}`);
    expect(evaluate(model, model.states[0].rate, new Map([["x", 1]]))).toBe(2 ** 60);
  });

  test("the largest model can sum all its states", () => {
    const sum = repeat(LIMITS.states, (i) => `x${i}`, " + ");
    const model = parseModel(`N = ${sum}\n${repeat(LIMITS.states, (i) => `x${i}' = -x${i}/N\nx${i}(0) = 2`)}`);
    expect(evaluate(model, model.states[0].rate, new Map())).toBe(-1 / LIMITS.states);
  });

  test("the deepest expression can be printed and evaluated", () => {
    const sum = repeat(LIMITS.depth, () => "t", " + ");
    const model = parseModel(`x' = ${sum}`);
    expect(printSyntax(model.states[0].rate)).toBe(sum);
    expect(evaluate(model, model.states[0].rate, new Map(), 1)).toBe(LIMITS.depth);
  });

  test.each([
    ["characters", `x' = 1 #${" ".repeat(LIMITS.modelSize)}`],
    ["characters", `${"x".repeat(50_000)}' = 1`],
    ["states", repeat(LIMITS.states + 1, (i) => `x${i}' = 1`)],
    ["nesting", `x' = ${"(".repeat(50_000)}`],
    ["nesting", `x' = ${"-".repeat(50_000)}1`],
    ["nesting", `x' = ${"2^".repeat(50_000)}1`],
    ["depth", `x' = ${"x + ".repeat(50_000)}1`],
    ["depth", `x' = a\na = ${"1 + ".repeat(50_000)}1`],
    ["depth", `x' = min(${"x, ".repeat(50_000)}1)`],
    ["depth", `x' = d0\n${repeat(20_000, (i) => `d${i} = d${i + 1}`)}\nd20000 = 1`],
    ["operations", `x' = ${"(0 < ".repeat(40)}x${" < 1)".repeat(40)}`],
    ["errors", "?\n".repeat(50_000)],
  ])("too many: %s", (unit, text) => {
    expect(errorsOf(text).at(-1)?.message).toMatch(new RegExp(`past the limit of [\\d,]+ .*${unit}`));
  });
});
