import { type Expr, fold, type Op } from "./expr.ts";
import { EXACT } from "./graph.ts";

const ROUNDED: Partial<Record<Op, (a: number, b: number) => number>> = {
  pow: Math.pow,
  exp: Math.exp,
  log: Math.log,
  sin: Math.sin,
  cos: Math.cos,
  tanh: Math.tanh,
};

/** The value of an expression without states, good enough to tell its sign or its size. */
export function estimate(expr: Expr, valueOfSymbol: (name: string) => number, time = 0): number {
  const value = (node: Expr, [a, b, c]: number[]): number => {
    if (node.op === "symbol") return valueOfSymbol(node.name);
    if (node.op === "time") return time;
    if (node.op === "select") return a ? b : c;
    return node.args.length ? (EXACT[node.op] ?? ROUNDED[node.op] ?? Number)(a, b) : node.value;
  };
  return fold([expr], value)[0];
}
