import { elementsOf, scaleOf, settingsFor } from "./elements.ts";
import type { Model } from "./model.ts";
import { atan, cos, exp, log, log10, pow, sin, tanh } from "./portable-math.ts";
import { settableArrays } from "./settable.ts";
import type { BinaryOperator, FunctionName, Syntax } from "./syntax.ts";
import { keyOf, type Reference } from "./walk.ts";

export const OPERATORS: Record<BinaryOperator, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": pow,
  "<": (a, b) => Number(a < b),
  "<=": (a, b) => Number(a <= b),
  ">": (a, b) => Number(a > b),
  ">=": (a, b) => Number(a >= b),
  "==": (a, b) => Number(a === b),
  "!=": (a, b) => Number(a !== b),
  and: (a, b) => Number(a !== 0 && b !== 0),
  or: (a, b) => Number(a !== 0 || b !== 0),
};

/** Those of a factorial, up to the first that overflows. */
export const FACTORS: readonly number[] = Array.from({ length: 170 }, (_, k) => k + 2);

export const FUNCTIONS: Record<FunctionName, (...args: number[]) => number> = {
  exp,
  log,
  log10,
  sin,
  cos,
  tanh,
  atan,
  tan: (a) => sin(a) / cos(a),
  asin: (a) => atan(a / Math.sqrt((1 - a) * (1 + a))),
  acos: (a) => 2 * atan(Math.sqrt((1 - a) / (1 + a))),
  sinh: (a) => tanh(a) * FUNCTIONS.cosh(a),
  cosh: (a) => 0.5 * (exp(a) + exp(-a)),
  ceil: Math.ceil,
  factorial: (n) =>
    n >= 0 && Number.isInteger(n) ? FACTORS.reduce((product, k) => (k <= n ? product * k : product), 1) : Number.NaN,
  sqrt: Math.sqrt,
  abs: Math.abs,
  floor: Math.floor,
  min: Math.min,
  max: Math.max,
  mod: (a, b) => a - b * Math.floor(a / b),
  if: (condition, a, b) => (condition !== 0 ? a : b),
  new: (a) => a,
};

function compute(syntax: Syntax, lookUp: (reference: Reference) => number, time: number): number {
  switch (syntax.kind) {
    case "number":
      return syntax.value;
    case "pi":
      return Math.PI;
    case "time":
      return time;
    case "unary": {
      const operand = compute(syntax.operand, lookUp, time);
      return syntax.operator === "-" ? -operand : Number(operand === 0);
    }
    case "binary":
      return OPERATORS[syntax.operator](compute(syntax.left, lookUp, time), compute(syntax.right, lookUp, time));
    case "call":
      return FUNCTIONS[syntax.name](...syntax.args.map((arg) => compute(arg, lookUp, time)));
    default:
      return lookUp(syntax);
  }
}

/** The value of an expression that names nothing. */
export function evaluateConstant(syntax: Syntax): number {
  return compute(syntax, () => Number.NaN, Number.NaN);
}

/**
 * Evaluates expressions at one point, each definition and initial value at most once. `values` holds parameters, states,
 * initial values (as `S(0)`) and arrays. One that it lacks has the model's own value, which for a state is its initial value.
 */
export function evaluator(model: Model, values: ReadonlyMap<string, number>, time = 0): (syntax: Syntax) => number {
  const own = ownValues(model);
  const known = new Map<string, number>();
  const formulas = new Map(model.definitions.map(({ name, expression }) => [name, expression]));
  for (const { name, initial } of model.states) if (initial) formulas.set(`${name}(0)`, initial);

  function lookUp(reference: Reference): number {
    const key = keyOf(reference);
    if (reference.kind === "state") return values.get(key) ?? lookUp({ ...reference, kind: "initial" });
    let value = known.get(key);
    if (value !== undefined) return value;
    const { by, factor } = values.size ? settingsFor(key, values) : NOT_SET;
    const formula = formulas.get(key);
    value = by ? (values.get(by) as number) : formula ? compute(formula, lookUp, time) : (own.get(key) ?? 0);
    if (factor) value *= values.get(factor) as number;
    if (formula) known.set(key, value);
    return value;
  }
  return (syntax) => compute(syntax, lookUp, time);
}

const NOT_SET: ReturnType<typeof settingsFor> = {};
const owned = new WeakMap<Model["parameters"], ReadonlyMap<string, number>>();

/** The value that the model gives each parameter. */
export function ownValues({ parameters }: Model): ReadonlyMap<string, number> {
  const values = owned.get(parameters) ?? new Map(parameters.map(({ name, value }) => [name, value]));
  owned.set(parameters, values);
  return values;
}

export function evaluate(model: Model, syntax: Syntax, values: ReadonlyMap<string, number>, time = 0): number {
  return evaluator(model, values, time)(syntax);
}

/**
 * Every parameter and every initial value (as `S(0)`), with `set` applied and the initial values following it.
 * An array has the value that all its elements share before its factor, or else NaN.
 */
export function settableValues(model: Model, set: ReadonlyMap<string, number>): Map<string, number> {
  const at = evaluator(model, set, 0);
  const values = new Map(ownValues(model));
  if (set.size) for (const { name, span } of model.parameters) values.set(name, at({ kind: "parameter", name, span }));
  for (const { name, span } of model.states) values.set(`${name}(0)`, at({ kind: "initial", name, span }));
  for (const array of settableArrays(model)) {
    const [elements, factor] = [elementsOf(model, array), set.get(scaleOf(array)) ?? 1];
    const first = values.get(elements[0]) as number;
    values.set(array, elements.every((element) => values.get(element) === first) ? first / factor : Number.NaN);
    values.set(scaleOf(array), factor);
  }
  return values;
}
