// R0 at a given disease-free state, as straight-line formulas: the spectral radius of F V⁻¹ (van den Driessche and
// Watmough 2002).

import { ReproductionRow } from "../../../../assembly/abi.ts";
import { jacobian } from "../../../model/graph/derive.ts";
import type { Expr } from "../../../model/graph/expr.ts";
import type { Graph } from "../../../model/graph/graph.ts";
import { type Frozen, withoutInfection } from "../frozen.ts";
import { generationRadius } from "../generation.ts";

/** The rows of `ReproductionRow`, and the size of the matrix whose radius is left to the kernel. */
export function reproductionRows(
  g: Graph,
  frozen: Frozen,
  premises: readonly Expr[],
  notes: Expr,
): { rows: Expr[]; size: number } {
  const { infected } = frozen;
  const healthy = (exprs: readonly Expr[]): Expr[] => withoutInfection(g, frozen, exprs);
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
  const { radius, matrix, size } = generationRadius(g, F, A, conditions);
  const rows: Expr[] = [];
  rows[ReproductionRow.Holds] = g.product([
    ...new Set([...conditions, g.apply("lt", radius, g.constant(Number.MAX_VALUE))]),
  ]);
  rows[ReproductionRow.InfectionArrives] = g.sum(healthy(infected.map((state) => g.apply("abs", frozen.rates[state]))));
  rows[ReproductionRow.Notes] = notes;
  rows[ReproductionRow.Radius] = radius;
  return { rows: [...rows, ...matrix], size };
}
