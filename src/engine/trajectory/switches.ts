import { timeDerivative } from "../../model/graph/derive.ts";
import { type Expr, hasState, hasTime, isComparison, isSteady, Uses } from "../../model/graph/expr.ts";
import type { Graph } from "../../model/graph/graph.ts";

export interface Switched {
  /** Smooth in `t` for as long as the regime time stays the same. */
  readonly exprs: Expr[];
  /** The first time after `t` to land on. Undefined if there is never one. */
  readonly nextSwitch?: Expr;
  /** Short enough to see every swing of a periodic forcing. */
  readonly maxStep: Expr;
  /** Jumps that depend on `t` in a way that cannot be solved for it. */
  readonly unlocated: Expr[];
}

/**
 * Finds the times at which expressions jump or bend. Between two switches, a condition that is piecewise linear
 * in `t` is linear, so its next root is a formula. The condition itself is then read at the regime time, which lies
 * inside the stretch, so that a step that ends on a switch never sees the other side.
 */
export function locateSwitches(g: Graph, roots: readonly Expr[]): Switched {
  const times: Expr[] = [];
  const unlocated: Expr[] = [];
  let maxStep = g.constant(Number.POSITIVE_INFINITY);
  const at = (expr: Expr, time: Expr): Expr => g.rewrite([expr], (node) => (node === g.time ? time : undefined))[0];
  const slopeOf = (expr: Expr): Expr | undefined => {
    if (hasState(expr) || !(expr.uses & Uses.time)) return undefined;
    const [slope] = timeDerivative(g, [expr]);
    return slope.uses & Uses.time ? undefined : slope;
  };
  const reaches = (expr: Expr, slope: Expr, level: Expr): void => {
    times.push(g.div(g.sub(level, at(expr, g.zero)), slope));
  };
  const condition = (op: "lt" | "le" | "eq" | "ne", a: Expr, b: Expr): Expr | undefined => {
    const slope = slopeOf(g.sub(a, b));
    if (!slope || op === "eq" || op === "ne") return undefined;
    reaches(g.sub(a, b), slope, g.zero);
    return g.apply(op, at(a, g.regime), at(b, g.regime));
  };

  const locate = (expr: Expr, [a, b]: Expr[]): Expr | undefined => {
    const { op } = expr;
    if (op === "lt" || op === "le" || op === "eq" || op === "ne") return condition(op, a, b);
    if (op === "min" || op === "max" || op === "abs") {
      const [left, right] = op === "abs" ? [a, g.neg(a)] : [a, b];
      const less = condition("lt", left, right);
      return less && (op === "min" ? g.select(less, left, right) : g.select(less, right, left));
    }
    const slope = ["floor", "sin", "cos", "exp", "tanh", "atan", "pow"].includes(op) ? slopeOf(a) : undefined;
    if (slope && op === "floor") {
      const whole = g.apply("floor", at(a, g.regime));
      reaches(a, slope, g.add(whole, g.apply("lt", g.zero, slope)));
      return whole;
    }
    if (slope && (op === "sin" || op === "cos")) {
      if (isSteady(slope)) maxStep = g.apply("min", maxStep, g.div(g.one, g.apply("abs", slope)));
    } else if (slope && at(a, g.zero) !== g.zero) {
      // The middle of a smooth pulse or ramp, such as exp(-(t - t0)^2): landing there keeps a step from missing it.
      reaches(a, slope, g.zero);
    }
    return undefined;
  };

  const exprs = g.rewrite(
    roots,
    (expr, args) => {
      if (!args.some((arg) => arg.uses & Uses.time)) return undefined;
      const located = locate(expr, args);
      if (!located && (isComparison(expr) || expr.op === "floor")) unlocated.push(expr);
      return located;
    },
    hasTime,
  );
  const never = g.constant(Number.POSITIVE_INFINITY);
  const upcoming = [...new Set(times)].map((time) => g.select(g.apply("lt", g.time, time), time, never));
  const nextSwitch = upcoming.length ? upcoming.reduce((first, time) => g.apply("min", first, time)) : undefined;
  return { exprs, nextSwitch, maxStep, unlocated };
}
