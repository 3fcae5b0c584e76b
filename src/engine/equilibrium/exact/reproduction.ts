// R0 at a given disease-free state, as straight-line formulas: the spectral radius of F V⁻¹ (van den Driessche and
// Watmough 2002), over the compartments that new infections enter, since the others only add zero eigenvalues.

import { ReproductionRow } from "../../../../assembly/abi.ts";
import { components } from "../../../model/graph/components.ts";
import { jacobian } from "../../../model/graph/derive.ts";
import type { Expr } from "../../../model/graph/expr.ts";
import type { Graph } from "../../../model/graph/graph.ts";
import { solveCompartmental } from "../compartmental.ts";
import type { Frozen } from "../frozen.ts";

/** The rows of `ReproductionRow`, and the size of the matrix whose radius is left to the kernel. */
export function reproductionRows(
  g: Graph,
  frozen: Frozen,
  premises: readonly Expr[],
  notes: Expr,
): { rows: Expr[]; size: number } {
  const { infected } = frozen;
  const healthy = (exprs: readonly Expr[]): Expr[] =>
    g.withStates(exprs, (state) => (infected.includes(state) ? g.zero : undefined));
  const conditions = [...premises];
  const slopes = (rates: readonly Expr[]): Expr[][] => {
    const matrix = infected.map(() => infected.map(() => g.zero));
    const entries = jacobian(
      g,
      infected.map((state) => rates[state]),
    );
    for (const [k, value] of healthy(entries.map((entry) => entry.value)).entries()) {
      const column = infected.indexOf(entries[k].column);
      if (column >= 0) matrix[entries[k].row][column] = value;
      // Where an uninfected state drives the infected, or a slope is not finite, the search says so.
      conditions.push(g.apply("eq", column >= 0 ? g.sub(value, value) : value, g.zero));
    }
    return matrix;
  };
  const F = slopes(frozen.incidence);
  const A = slopes(frozen.removal).map((row) => row.map((entry) => g.neg(entry)));
  const entered = [...F.keys()].filter((row) => F[row].some((entry) => entry !== g.zero));
  const units = entered.map((row) => infected.map((_, k) => (k === row ? g.one : g.zero)));
  const stays = solveCompartmental(g, A, units, conditions);
  const K = entered.map((row) => stays.map((stay) => g.sum(stay.map((time, k) => g.mul(F[row][k], time)))));
  conditions.push(...K.flat().map((entry) => g.apply("le", g.zero, entry)));

  const blocks = components(K.map((row) => [...row.keys()].filter((column) => row[column] !== g.zero)));
  const radii = blocks
    .filter(({ length }) => length <= 2)
    .map(([i, j]) => (j === undefined ? K[i][i] : pairRadius(g, K[i][i], K[j][j], g.mul(K[i][j], K[j][i]))));
  const radius = radii.reduce((largest, each) => g.apply("max", largest, each), g.zero);
  const large = blocks.filter(({ length }) => length > 2).flat();
  const rows: Expr[] = [];
  rows[ReproductionRow.Holds] = g.product([
    ...new Set([...conditions, g.apply("lt", radius, g.constant(Number.MAX_VALUE))]),
  ]);
  rows[ReproductionRow.InfectionArrives] = g.sum(healthy(infected.map((state) => g.apply("abs", frozen.rates[state]))));
  rows[ReproductionRow.Notes] = notes;
  rows[ReproductionRow.Radius] = radius;
  return { rows: [...rows, ...large.flatMap((i) => large.map((j) => K[i][j]))], size: large.length };
}

/** Of a non-negative matrix with this diagonal and this product of its other two entries. */
function pairRadius(g: Graph, a: Expr, d: Expr, cycle: Expr): Expr {
  const half = g.constant(0.5);
  const gap = g.mul(half, g.sub(a, d));
  return g.add(g.mul(half, g.add(a, d)), g.apply("sqrt", g.add(g.mul(gap, gap), cycle)));
}
