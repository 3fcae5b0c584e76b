import fc from "fast-check";
import { expect, test } from "vitest";
import { CATALOG } from "../../src/catalog/catalog.ts";
import { InputError } from "../../src/model/diagnostic.ts";
import { ARITY } from "../../src/model/language/functions.ts";
import { parseModel } from "../../src/model/parse.ts";
import { OPERATOR_LEVEL } from "../../src/model/precedence.ts";
import { printSyntax } from "../../src/model/print.ts";
import type { BinaryOperator, FunctionName, Syntax } from "../../src/model/syntax.ts";

const PIECES = [
  ..."+-*/^()[]{},;:.'=<>%#\n\r \t²⁻₁β𝛽ϱ×−\u200b\u2028\ud835\\",
  ..."S I x mu t pi in log if min new and not d dt (0) (t) 0 1 10 0,5 5,923 1e9 ... infected: sweep: require: title:".split(
    " ",
  ),
];
const soup = fc.array(fc.constantFrom(...PIECES), { maxLength: 12 }).map((pieces) => pieces.join(""));
const damaged = fc
  .tuple(fc.constantFrom(...CATALOG.values()), fc.nat(1500), fc.nat(8), soup)
  .map(([text, at, cut, insert]) => text.slice(0, at) + insert + text.slice(at + cut));
const anyText = fc.oneof(
  fc.string({ unit: "binary" }),
  soup,
  fc
    .tuple(fc.constantFrom("x =", "x = 1 in [", "S(0) =", "require:", "sweep:"), soup)
    .map(([head, rest]) => `S' = 1\n${head}${rest}`),
  damaged,
);

test("any text gives a model, or errors that point into it", () => {
  const property = fc.property(anyText, (text) => {
    try {
      expect(parseModel(text).states.length).toBeGreaterThan(0);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.diagnostics.length).toBeGreaterThan(0);
      for (const { span, sourceLine } of error.diagnostics) {
        if (!span || sourceLine === undefined) throw new Error("an error has no position");
        expect(span.column).toBeGreaterThan(0);
        expect(span.column + span.length - 1).toBeLessThanOrEqual(Math.max(1, sourceLine.length));
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

const span = { line: 1, column: 1, length: 1 };
const leaves: Syntax[] = [
  ...[0, 2, 0.125, 5.923, 1e21, 3.57e-7].map((value): Syntax => ({ kind: "number", value, span })),
  { kind: "pi", span },
  { kind: "time", span },
  { kind: "state", name: "x", span },
  { kind: "initial", name: "x", span },
  { kind: "parameter", name: "a", span },
];
const { tree } = fc.letrec<{ tree: Syntax }>((tie) => ({
  tree: fc.oneof(
    { maxDepth: 5 },
    fc.constantFrom(...leaves),
    fc
      .tuple(fc.constantFrom("-", "not"), tie("tree"))
      .map(([operator, operand]): Syntax => ({ kind: "unary", operator, operand, span })),
    fc
      .tuple(fc.constantFrom(...(Object.keys(OPERATOR_LEVEL) as BinaryOperator[])), tie("tree"), tie("tree"))
      .map(([operator, left, right]): Syntax => ({ kind: "binary", operator, left, right, span })),
    fc
      .tuple(fc.constantFrom(...(Object.keys(ARITY) as FunctionName[])), tie("tree"), tie("tree"), tie("tree"))
      .map(([name, ...args]): Syntax => ({ kind: "call", name, args: args.slice(0, ARITY[name]), span })),
  ),
}));
const shape = (syntax: Syntax): unknown =>
  JSON.parse(JSON.stringify(syntax, (key, value) => (key === "span" ? undefined : value)));

test("a printed expression reads back as the same tree", () => {
  const property = fc.property(tree, (syntax) => {
    expect(shape(parseModel(`x' = ${printSyntax(syntax)}\na = 1`).states[0].rate)).toEqual(shape(syntax));
  });
  fc.assert(property, { seed: 2, numRuns: 2000 });
});
