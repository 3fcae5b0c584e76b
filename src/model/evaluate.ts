import type { Model } from "./model.ts";
import { cos, exp, log, log10, pow, sin, tanh } from "./portable-math.ts";
import type { BinaryOperator, FunctionName, Syntax } from "./syntax.ts";
import { keyOf, type Reference } from "./walk.ts";

const OPERATORS: Record<BinaryOperator, (a: number, b: number) => number> = {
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

const FUNCTIONS: Record<FunctionName, (...args: number[]) => number> = {
  exp,
  log,
  log10,
  sin,
  cos,
  tanh,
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

/** Evaluates expressions at one point, each definition and initial value at most once. */
function evaluator(model: Model, values: ReadonlyMap<string, number>, time: number): (syntax: Syntax) => number {
  const known = new Map(model.parameters.map(({ name, value }) => [name, value]));
  const formulas = new Map(model.definitions.map(({ name, expression }) => [name, expression]));
  for (const { name, initial } of model.states) if (initial) formulas.set(`${name}(0)`, initial);

  function lookUp(reference: Reference): number {
    const key = keyOf(reference);
    const given = values.get(key) ?? known.get(key);
    if (given !== undefined) return given;
    if (reference.kind === "state") return lookUp({ ...reference, kind: "initial" });
    const formula = formulas.get(key);
    const value = formula ? compute(formula, lookUp, time) : 0;
    known.set(key, value);
    return value;
  }
  return (syntax) => compute(syntax, lookUp, time);
}

/**
 * `values` holds parameters, states and initial values (as `S(0)`). One that it lacks has the model's own value,
 * which for a state is its initial value.
 */
export function evaluate(model: Model, syntax: Syntax, values: ReadonlyMap<string, number>, time = 0): number {
  return evaluator(model, values, time)(syntax);
}

/** Every parameter and every initial value (as `S(0)`), with `set` applied and the initial values following it. */
export function settableValues(model: Model, set: ReadonlyMap<string, number>): Map<string, number> {
  const at = evaluator(model, set, 0);
  return new Map([
    ...model.parameters.map(({ name, value }): [string, number] => [name, set.get(name) ?? value]),
    ...model.states.map(({ name, span }): [string, number] => [`${name}(0)`, at({ kind: "initial", name, span })]),
  ]);
}
