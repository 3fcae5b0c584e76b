import type { FunctionName } from "../syntax.ts";

/** How many arguments each takes. `min` and `max` also take more. */
export const ARITY: Readonly<Record<FunctionName, number>> = {
  exp: 1,
  log: 1,
  log10: 1,
  sqrt: 1,
  abs: 1,
  sin: 1,
  cos: 1,
  tanh: 1,
  floor: 1,
  tan: 1,
  asin: 1,
  acos: 1,
  atan: 1,
  sinh: 1,
  cosh: 1,
  ceil: 1,
  factorial: 1,
  min: 2,
  max: 2,
  mod: 2,
  if: 3,
  new: 1,
};

export function functionNamed(name: string): FunctionName | undefined {
  if (name === "ln") return "log";
  return Object.hasOwn(ARITY, name) ? (name as FunctionName) : undefined;
}
