import type { Expr } from "../../model/graph/expr.ts";
import type { Graph } from "../../model/graph/graph.ts";

/** A difference smaller than this share of its terms has lost too many digits. */
export const CANCELLED = 1e-5;

/** Solves -A x = b for each b, on the premise that -A is a nonsingular M-matrix: then A is stable, and no pivoting is needed. */
export function solveCompartmental(
  g: Graph,
  A: readonly Expr[][],
  sides: readonly (readonly Expr[])[],
  premises: Expr[],
): Expr[][] {
  const n = A.length;
  premises.push(...A.flatMap((row, i) => row.flatMap((entry, j) => (i === j ? [] : [g.apply("le", g.zero, entry)]))));
  const rows = A.map((row, i) => [...row.map((entry) => g.neg(entry)), ...sides.map((side) => side[i])]);
  const inverses = rows.map((pivotRow, k) => {
    premises.push(g.apply("lt", g.mul(g.constant(CANCELLED), g.apply("abs", A[k][k])), pivotRow[k]));
    const inverse = g.div(g.one, pivotRow[k]);
    for (const row of rows.slice(k + 1)) {
      const multiplier = g.mul(row[k], inverse);
      for (let j = k + 1; j < row.length; j++) row[j] = g.sub(row[j], g.mul(multiplier, pivotRow[j]));
    }
    return inverse;
  });
  return sides.map((_, side) => {
    const x: Expr[] = [];
    for (let i = n - 1; i >= 0; i--) {
      const known = rows[i].slice(i + 1, n).map((entry, j) => g.mul(entry, x[i + 1 + j]));
      x[i] = g.mul(g.sub(rows[i][n + side], g.sum(known)), inverses[i]);
    }
    return x;
  });
}
