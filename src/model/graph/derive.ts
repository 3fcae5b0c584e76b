import { type Expr, fold, hasState, postorder, statesIn, Table, Uses } from "./expr.ts";
import type { Graph } from "./graph.ts";

/** The rate of change of each root when each leaf changes at the rate `seed` gives it. */
export function differentiate(
  g: Graph,
  roots: readonly Expr[],
  uses: number,
  seed: (leaf: Expr) => Expr | undefined,
): Expr[] {
  const moves = (expr: Expr): boolean => (expr.uses & uses) !== 0;
  const rule = (expr: Expr, slopes: Expr[]): Expr => {
    if (!moves(expr)) return g.zero;
    return expr.args.length ? chain(g, expr, slopes, expr) : (seed(expr) ?? g.zero);
  };
  return fold(roots, rule, moves);
}

export function timeDerivative(g: Graph, roots: readonly Expr[]): Expr[] {
  return differentiate(g, roots, Uses.time, () => g.one);
}

export interface Entry {
  readonly row: number;
  readonly column: number;
  readonly value: Expr;
}

/** The entries of d rows / d states that are not identically zero, row by row. */
export function jacobian(g: Graph, rows: readonly Expr[]): Entry[] {
  // One pass carries all partial derivatives of a node, so the cost follows the sparsity.
  const gradient = (expr: Expr, args: Map<number, Expr>[]): Map<number, Expr> => {
    if (expr.op === "state") return new Map([[expr.value, g.one]]);
    const partials = new Map<number, Expr>();
    for (const column of new Set(args.flatMap((arg) => [...arg.keys()]))) {
      const slopes = args.map((arg) => arg.get(column) ?? g.zero);
      const partial = chain(g, expr, slopes, expr);
      if (partial !== g.zero) partials.set(column, partial);
    }
    return partials;
  };
  return fold(rows, gradient, hasState).flatMap((partials, row) =>
    [...partials].sort(([a], [b]) => a - b).map(([column, value]) => ({ row, column, value })),
  );
}

/** The size of the terms that each rate adds up, to which its rounding error is proportional. */
export function termSizes(g: Graph, rates: readonly Expr[]): Expr[] {
  const size = (expr: Expr, [a, b]: Expr[]): Expr => {
    if (!hasState(expr)) return g.apply("abs", expr);
    if (expr.op === "neg") return a;
    if (expr.op === "add" || expr.op === "sub") return g.add(a, b);
    if (expr.op === "mul") return g.mul(a, b);
    return expr.op === "div" ? g.div(a, g.apply("abs", expr.args[1])) : g.apply("abs", expr);
  };
  return fold(rates, size, hasState);
}

/** The states that any of `rows` depends on, with those that their own rates depend on, and so on. */
export function upstream(rates: readonly Expr[], rows: readonly Expr[]): number[] {
  const found = new Set(statesIn(rows));
  // A sum that many rates share is walked once.
  const walked = new Table<boolean>();
  for (const index of found) {
    for (const expr of postorder([rates[index]], (each) => hasState(each) && !walked.get(each))) {
      walked.set(expr, true);
      if (expr.op === "state") found.add(expr.value);
    }
  }
  return [...found].sort((a, b) => a - b);
}

/** The chain rule for one operation, whose arguments are `a` and `b` and whose value is `expr`. */
export function chain(g: Graph, { op, args }: Expr, slopes: readonly Expr[], expr: Expr, [a, b] = args): Expr {
  if (slopes.every((slope) => slope === g.zero)) return g.zero;
  const [da, db, dc] = slopes;
  // At a tie the slope is the one to the right, which is the side that a compartment at zero can move to.
  const kink = (atTie: "min" | "max", aWins: Expr, bWins: Expr, ofA: Expr, ofB: Expr): Expr =>
    g.select(aWins, ofA, g.select(bWins, ofB, g.apply(atTie, ofA, ofB)));
  switch (op) {
    case "new":
      return da;
    case "neg":
      return g.neg(da);
    case "add":
      return g.add(da, db);
    case "sub":
      return g.sub(da, db);
    case "mul":
      return g.add(g.mul(da, b), g.mul(a, db));
    case "div":
      return g.div(g.sub(da, g.mul(expr, db)), b);
    case "pow":
      return g.add(powerRule(g, a, b, da), g.mul(g.mul(expr, g.apply("log", a)), db));
    case "sqrt":
      return g.div(da, g.add(expr, expr));
    case "exp":
      return g.mul(expr, da);
    case "log":
      return g.div(da, a);
    case "sin":
      return g.mul(g.apply("cos", a), da);
    case "cos":
      return g.neg(g.mul(g.apply("sin", a), da));
    case "tanh":
      return g.mul(g.sub(g.one, g.mul(expr, expr)), da);
    case "atan":
      return g.div(da, g.add(g.one, g.mul(a, a)));
    case "abs":
      return kink("max", g.apply("lt", g.zero, a), g.apply("lt", a, g.zero), da, g.neg(da));
    case "min":
      return kink("min", g.apply("lt", a, b), g.apply("lt", b, a), da, db);
    case "max":
      return kink("max", g.apply("lt", b, a), g.apply("lt", a, b), da, db);
    case "select":
      return g.select(a, db, dc);
    default:
      return g.zero;
  }
}

function powerRule(g: Graph, base: Expr, power: Expr, slope: Expr): Expr {
  // Without the guard a power of zero gives 0 * (1/0) at an empty compartment.
  return g.mul(g.select(power, g.mul(power, g.pow(base, g.sub(power, g.one))), g.zero), slope);
}
