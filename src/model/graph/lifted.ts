// The Jacobian of a large model, in no more entries than its equations have terms. A long sum that several terms share,
// such as a force of infection or a total, gets a row and a column of its own, and the chain rule is left to whoever
// solves with the matrix (Griewank and Walther, Evaluating Derivatives, chapter 9: the extended Jacobian).

import { chain, type Entry } from "./derive.ts";
import { countUses, type Expr, fold, hasState, postorder, Table } from "./expr.ts";
import type { Graph } from "./graph.ts";

export interface Lifted {
  /** Those of a sum come before any entry in its column. */
  readonly entries: Entry[];
  /** The number of sums. They have the rows and the columns from `first` on. */
  readonly sums: number;
}

export interface Lifting {
  /** The row and the column of the first sum: past all others. */
  readonly first: number;
  /** The states to differentiate by, where not all. */
  readonly by?: (state: number) => boolean;
  /** Values for some states, at which the entries are taken. */
  readonly at?: (state: number) => Expr | undefined;
}

type Gradient = ReadonlyMap<number, Expr>;

/** A sum of no more states than this costs less written into each row than with a row of its own. */
const SHORT = 6;
const NONE: Gradient = new Map();

const isSum = ({ op }: Expr): boolean => op === "add" || op === "sub";

/** A balance of arrivals and departures is no total, and as one it would hide the signs that show a matrix to be stable. */
const isTotal = (expr: Expr): boolean =>
  expr.op === "add" && postorder([expr], isSum).every(({ op }) => op !== "sub" && op !== "neg");

export function liftedJacobian(g: Graph, rows: readonly Expr[], { first, by, at }: Lifting): Lifted {
  const order = postorder(rows, hasState);
  const uses = countUses(order, rows, (expr) => !hasState(expr));
  // The slope at a tie is that of one side or the other, state by state.
  const ties = order.filter(({ op, args }) => (op === "min" || op === "max") && args.every(hasState));
  const unlifted = new Set(postorder(ties, hasState).filter((expr) => !ties.includes(expr)));
  const values = new Table<Expr>();
  if (at)
    fold(rows, (expr, args) => (expr.op === "state" && at(expr.value)) || g.rebuild(expr, args), hasState, values);
  const placed = (expr: Expr): Expr => values.get(expr) ?? expr;

  const entries: Entry[] = [];
  const known = new Table<Gradient>();
  let sums = 0;
  const write = (row: number, gradient: Gradient): void => {
    for (const [column, value] of gradient) if (value !== g.zero) entries.push({ row, column, value });
  };

  const ofSum = (root: Expr): Gradient => {
    const total = new Map<number, Expr>();
    const pending: [Expr, "add" | "sub"][] = [[root, "add"]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [expr, op] = next;
      if (isSum(expr) && hasState(expr) && (expr === root || uses.get(expr) === 1))
        pending.push([expr.args[1], expr.op === op ? "add" : "sub"], [expr.args[0], op]);
      else for (const [column, slope] of operand(expr)) total.set(column, g[op](total.get(column) ?? g.zero, slope));
    }
    return total;
  };

  const gradientOf = (expr: Expr): Gradient => {
    if (!hasState(expr)) return NONE;
    if (expr.op === "state") return by?.(expr.value) === false ? NONE : new Map([[expr.value, g.one]]);
    if (isSum(expr)) return ofSum(expr);
    const parts = expr.args.map(operand);
    const [value, args] = [placed(expr), expr.args.map(placed)];
    const partials = new Map<number, Expr>();
    for (const part of parts) {
      for (const column of part.keys()) {
        if (partials.has(column)) continue;
        const slopes = parts.map((each) => each.get(column) ?? g.zero);
        const partial = chain(g, expr, slopes, value, args);
        if (partial !== g.zero) partials.set(column, partial);
      }
    }
    return partials;
  };

  const operand = (expr: Expr): Gradient => {
    let gradient = hasState(expr) ? known.get(expr) : NONE;
    if (gradient) return gradient;
    gradient = gradientOf(expr);
    if (gradient.size > SHORT && !unlifted.has(expr) && (isTotal(expr) || (uses.get(expr) as number) > 1)) {
      write(first + sums, gradient);
      gradient = new Map([[first + sums++, g.one]]);
    }
    known.set(expr, gradient);
    return gradient;
  };

  // What is shared goes first and from the leaves up, which keeps the recursion shallow.
  const isRow = new Set(rows);
  for (const expr of order) if ((uses.get(expr) as number) > 1 || !(isSum(expr) || isRow.has(expr))) operand(expr);
  for (const [row, expr] of rows.entries()) write(row, known.get(expr) ?? gradientOf(expr));
  return { entries, sums };
}
