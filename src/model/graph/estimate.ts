import { type Expr, fold, type Op, type Table } from "./expr.ts";
import { EXACT } from "./graph.ts";

export const EXACT_OR_ROUNDED: Partial<Record<Op, (a: number, b: number) => number>> = {
  ...EXACT,
  pow: Math.pow,
  exp: Math.exp,
  log: Math.log,
  sin: Math.sin,
  cos: Math.cos,
  tanh: Math.tanh,
  atan: Math.atan,
};

/** The value of an expression without states, good enough to tell its sign or its size. */
export function estimate(expr: Expr, valueOfSymbol: (name: string) => number, time = 0, known?: Table<number>): number {
  const value = (node: Expr, [a, b, c]: number[]): number => {
    if (node.op === "symbol") return valueOfSymbol(node.name);
    // Far from any round number, so that nothing cancels by chance.
    if (node.op === "input") return 1 / Math.sqrt(node.value + 7 * Math.PI);
    if (node.op === "time") return time;
    if (node.op === "select") return a ? b : c;
    return node.args.length ? (EXACT_OR_ROUNDED[node.op] ?? Number)(a, b) : node.value;
  };
  return known?.get(expr) ?? fold([expr], value, undefined, known)[0];
}
