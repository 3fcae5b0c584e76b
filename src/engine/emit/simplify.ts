import { type Expr, fold, hasState, isSteady, Table } from "../../model/graph/expr.ts";
import type { Graph } from "../../model/graph/graph.ts";

/** `factor * rest`, where the factor is the same throughout a cell's run. */
type Split = readonly [factor: Expr, rest: Expr];

/** Small whole powers are multiplied out, which is exact for a negative base and far quicker than `pow`. */
const MAX_POWER = 16;

/** Gathers the parameters of each product, divisors too, into one factor that can be computed once for each cell. */
export function simplifier(g: Graph): (roots: readonly Expr[]) => Expr[] {
  const known = new Table<Split>();
  const join = ([factor, rest]: Split): Expr => g.mul(factor, rest);
  const split = (expr: Expr, args: Split[]): Split => {
    const [a, b] = args;
    if (hasState(expr)) {
      if (expr.op === "neg") return [g.neg(a[0]), a[1]];
      if (expr.op === "mul" || expr.op === "div") return [g[expr.op](a[0], b[0]), g[expr.op](a[1], b[1])];
      if ((expr.op === "add" || expr.op === "sub") && a[1] === b[1]) return [g[expr.op](a[0], b[0]), a[1]];
    }
    const whole = expandPower(g, g.rebuild(expr, args.map(join)));
    return isSteady(whole) ? [whole, g.one] : [g.one, whole];
  };
  return (roots) => fold(roots, split, undefined, known).map(join);
}

function expandPower(g: Graph, expr: Expr): Expr {
  const [base, power] = expr.args;
  if (expr.op !== "pow" || power.op !== "const") return expr;
  if (power.value === 0.5) return g.apply("sqrt", base);
  if (!Number.isInteger(power.value) || Math.abs(power.value) > MAX_POWER) return expr;
  const raise = (k: number): Expr => (k === 1 ? base : g.mul(raise(k >> 1), raise(k - (k >> 1))));
  return power.value > 0 ? raise(power.value) : g.div(g.one, raise(-power.value));
}
