import { sharesOf } from "../engine/equilibrium/shares.ts";
import type { Problem } from "../engine/problem.ts";
import { signedValue } from "../model/flows/terms.ts";
import { jacobian } from "../model/graph/derive.ts";
import type { Expr } from "../model/graph/expr.ts";
import { toSyntax } from "../model/graph/to-syntax.ts";
import type { Syntax } from "../model/syntax.ts";

/** Undefined stands for an expression too long to read. */
export type Symbolic = readonly (readonly (Syntax | undefined)[])[];

/** Each is made when it is asked for. */
export interface Formulas {
  /** A term of new infections, by its place. */
  infection(place: number): Syntax | undefined;
  /** Over the infected compartments that are not counters. The states in them are at their disease-free values. */
  F(): Symbolic;
  V(): Symbolic;
}

/** The next-generation matrices in the model's own names. */
export function formulasOf(problem: Problem): Formulas {
  const { graph: g, flows, equations } = problem;
  const growth = sharesOf(problem)?.growth ?? g.zero;
  const infected = [...flows.infected].filter((state) => !flows.counters.has(state));
  const healthy = (exprs: readonly Expr[]): Expr[] =>
    g.withStates(exprs, (state) => (flows.infected.has(state) ? g.zero : undefined));
  const matrix = (rates: readonly Expr[]): (Syntax | undefined)[][] => {
    const rows = infected.map(() => new Map<number, Expr>());
    const entries = jacobian(
      g,
      infected.map((state) => rates[state]),
    );
    for (const [k, value] of healthy(entries.map((entry) => entry.value)).entries())
      rows[entries[k].row].set(entries[k].column, value);
    return rows.map((row) => infected.map((state) => toSyntax(equations, row.get(state) ?? g.zero)));
  };
  return {
    infection: (place) => toSyntax(equations, signedValue(g, flows.infections[place].term)),
    F: () => matrix(flows.incidence()),
    V: () => matrix(flows.removal().map((rate, state) => g.add(rate, g.mul(growth, g.state(state))))),
  };
}
