// Builds the expressions of a draft.

import { ARITY } from "../model/language/functions.ts";
import type { BinaryOperator, FunctionName, Span, Syntax } from "../model/syntax.ts";

/** Every name in it is of the kind `parameter`, whatever it names, or else `initial`. */
export type Formula = Syntax;

const span: Span = { line: 1, column: 1, length: 0 };

export const TIME: Formula = { kind: "time", span };
export const PI: Formula = { kind: "pi", span };

export const named = (name: string): Formula => ({ kind: "parameter", name, span });
export const initialOf = (name: string): Formula => ({ kind: "initial", name, span });
export const negated = (operand: Formula): Formula => ({ kind: "unary", operator: "-", operand, span });
export const not = (operand: Formula): Formula => ({ kind: "unary", operator: "not", operand, span });
export const number = (value: number): Formula =>
  value < 0 ? negated(number(-value)) : { kind: "number", value, span };
export const call = (name: FunctionName, ...args: Formula[]): Formula => ({ kind: "call", name, args, span });
export const binary = (operator: BinaryOperator, left: Formula, right: Formula): Formula => ({
  kind: "binary",
  operator,
  left,
  right,
  span,
});

export const ZERO = number(0);
export const ONE = number(1);

export const isNumber = (formula: Formula, value: number): boolean =>
  formula.kind === "number" && formula.value === value;

const over = (x: Formula): Formula => binary("/", ONE, x);
const arcsinh = (x: Formula): Formula => {
  const size = call("log", binary("+", call("abs", x), call("sqrt", binary("+", binary("^", x, number(2)), ONE))));
  return call("if", binary("<", x, ZERO), negated(size), size);
};
const arccosh = (x: Formula): Formula =>
  call("log", binary("+", x, call("sqrt", binary("-", binary("^", x, number(2)), ONE))));
const arctanh = (x: Formula): Formula =>
  binary("/", call("log", binary("/", binary("+", ONE, x), binary("-", ONE, x))), number(2));

/** The functions of one argument that the language spells otherwise, or writes with others. */
const RESPELLED = new Map<string, (x: Formula) => Formula>(
  Object.entries({
    ln: (x: Formula) => call("log", x),
    log2: (x: Formula) => binary("/", call("log", x), call("log", number(2))),
    ceiling: (x: Formula) => call("ceil", x),
    trunc: (x: Formula) => call("if", binary("<", x, ZERO), call("ceil", x), call("floor", x)),
    sign: (x: Formula) => binary("-", binary(">", x, ZERO), binary("<", x, ZERO)),
    sec: (x: Formula) => over(call("cos", x)),
    csc: (x: Formula) => over(call("sin", x)),
    cot: (x: Formula) => over(call("tan", x)),
    sech: (x: Formula) => over(call("cosh", x)),
    csch: (x: Formula) => over(call("sinh", x)),
    coth: (x: Formula) => over(call("tanh", x)),
    arcsin: (x: Formula) => call("asin", x),
    arccos: (x: Formula) => call("acos", x),
    arctan: (x: Formula) => call("atan", x),
    arcsec: (x: Formula) => call("acos", over(x)),
    arccsc: (x: Formula) => call("asin", over(x)),
    arccot: (x: Formula) => call("atan", over(x)),
    arcsinh,
    arccosh,
    arctanh,
    arcsech: (x: Formula) => arccosh(over(x)),
    arccsch: (x: Formula) => arcsinh(over(x)),
    arccoth: (x: Formula) => arctanh(over(x)),
  }),
);

/** A mathematical function by its usual name, where `log` is the natural one. Undefined if unknown, or for other arguments. */
export function applied(name: string, args: readonly Formula[]): Formula | undefined {
  if (args.length === 1 && RESPELLED.has(name)) return RESPELLED.get(name)?.(args[0]);
  if ((name === "min" || name === "max") && args.length) return args.length > 1 ? call(name, ...args) : args[0];
  const isKnown = Object.hasOwn(ARITY, name) && name !== "new" && ARITY[name as FunctionName] === args.length;
  return isKnown ? call(name as FunctionName, ...args) : undefined;
}

/** With each name, and the time, replaced where `change` gives something for it. */
export function replaced(formula: Formula, change: (leaf: Formula) => Formula | undefined): Formula {
  const each = (part: Formula): Formula => replaced(part, change);
  if (formula.kind === "unary") return { ...formula, operand: each(formula.operand) };
  if (formula.kind === "binary") return { ...formula, left: each(formula.left), right: each(formula.right) };
  return formula.kind === "call" ? { ...formula, args: formula.args.map(each) } : (change(formula) ?? formula);
}
