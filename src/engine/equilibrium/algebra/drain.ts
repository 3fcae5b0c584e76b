// A proof that no equilibrium has infection, as in a closed epidemic. Where a sum of states can only fall, each of
// its outflows is zero at an equilibrium; an outflow in proportion to one state then shows that state to be empty.

import type { Expr } from "../../../model/graph/expr.ts";
import type { Graph } from "../../../model/graph/graph.ts";
import type { Parameters } from "./parameters.ts";
import { type Monomial, Polynomial, variableAt } from "./polynomial.ts";
import type { Ring } from "./rational.ts";

/** The conditions under which a cell has no endemic equilibrium, or undefined if no such proof is found. */
export function drainConditions(
  g: Graph,
  parameters: Parameters,
  ring: Ring,
  allRates: readonly Polynomial[],
  infected: readonly number[],
): Expr[] | undefined {
  let rates = allRates;
  const conditions: Expr[] = [];
  const occupied = new Set(infected.map(variableAt));
  for (let progress = true; progress && occupied.size; ) {
    progress = false;
    for (const state of rates.keys()) {
      const fall = fallingSum(ring, rates, state);
      const emptied = [...(fall?.terms.keys() ?? [])].filter((monomial) => isOneState(ring, monomial, rates.length));
      if (!fall || !emptied.length) continue;
      for (const [monomial, coefficient] of fall.terms) {
        const strict = emptied.includes(monomial);
        conditions.push(
          strict ? parameters.surely(coefficient, -1) : g.apply("le", parameters.valueOf(coefficient), g.zero),
        );
      }
      for (const [variable] of emptied) {
        rates = rates.map((rate) => rate.substitute(variable, Polynomial.zero, Polynomial.one));
        occupied.delete(variable);
      }
      progress = true;
      if (!occupied.size) break;
    }
  }
  return occupied.size ? undefined : conditions;
}

/** A power of one state, times factors that are never zero. States come first in a monomial. */
function isOneState(ring: Ring, monomial: Monomial, states: number): boolean {
  const [first] = monomial;
  return first < variableAt(states) && [...monomial].every((each) => each === first || ring.nonzero.includes(each));
}

/** The rate of `first` and of all states upstream of it, if that has no inflow. */
function fallingSum(ring: Ring, rates: readonly Polynomial[], first: number): Polynomial | undefined {
  const members = new Set([first]);
  let sum = rates[first];
  for (;;) {
    const isSigned = (monomial: Monomial): boolean => [...ring.signed].some((variable) => monomial.includes(variable));
    const inflow = [...sum.terms].find(([monomial, { typical }]) => !(typical < 0) || isSigned(monomial));
    if (!inflow) return sum;
    const [monomial, { typical }] = inflow;
    const source = rates.findIndex(
      (rate, state) => !members.has(state) && rate.coefficient(monomial).typical * typical < 0,
    );
    if (source < 0) return undefined;
    members.add(source);
    sum = sum.plus(rates[source]);
  }
}
