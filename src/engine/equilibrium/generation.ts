import { components } from "../../model/graph/components.ts";
import type { Expr } from "../../model/graph/expr.ts";
import type { Graph } from "../../model/graph/graph.ts";
import { solveCompartmental } from "./compartmental.ts";

/**
 * The spectral radius of F (-A)⁻¹ as straight-line formulas, over the compartments that new infections enter, since the
 * others only add zero eigenvalues. It is the larger of `radius` and the radius of `matrix`, which has `size` rows and is
 * left to the kernel. What must hold is added to `conditions`.
 */
export function generationRadius(
  g: Graph,
  F: readonly Expr[][],
  A: readonly Expr[][],
  conditions: Expr[],
): { radius: Expr; matrix: Expr[]; size: number } {
  const entered = [...F.keys()].filter((row) => F[row].some((entry) => entry !== g.zero));
  const units = entered.map((row) => F.map((_, k) => (k === row ? g.one : g.zero)));
  const stays = solveCompartmental(g, A, units, conditions);
  const K = entered.map((row) => stays.map((stay) => g.sum(stay.map((time, k) => g.mul(F[row][k], time)))));
  conditions.push(...K.flat().map((entry) => g.apply("le", g.zero, entry)));

  const blocks = components(K.map((row) => [...row.keys()].filter((column) => row[column] !== g.zero)));
  const radii = blocks
    .filter(({ length }) => length <= 2)
    .map(([i, j]) => (j === undefined ? K[i][i] : pairRadius(g, K[i][i], K[j][j], g.mul(K[i][j], K[j][i]))));
  const radius = radii.reduce((largest, each) => g.apply("max", largest, each), g.zero);
  const large = blocks.filter(({ length }) => length > 2).flat();
  return { radius, matrix: large.flatMap((i) => large.map((j) => K[i][j])), size: large.length };
}

/** Of a non-negative matrix with this diagonal and this product of its other two entries. */
function pairRadius(g: Graph, a: Expr, d: Expr, cycle: Expr): Expr {
  const half = g.constant(0.5);
  const gap = g.mul(half, g.sub(a, d));
  return g.add(g.mul(half, g.add(a, d)), g.apply("sqrt", g.add(g.mul(gap, gap), cycle)));
}
