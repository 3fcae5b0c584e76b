import { Coefficient } from "./coefficient.ts";
import { type Monomial, Polynomial, type Variable, variableAt } from "./polynomial.ts";

/** A conserved total: `balance`, a weighted sum of states less its value at the start, is always zero. */
export interface Law {
  /** A state whose equation follows from the others. It has weight 1 here, and none in another law. */
  readonly state: Variable;
  readonly balance: Polynomial;
}

/** The left null space of the rates' coefficients, by Gaussian elimination. */
export function conservationLaws(rates: readonly Polynomial[], start: readonly Coefficient[]): Law[] {
  const pivots: { monomial: Monomial; rate: Polynomial; sum: Polynomial }[] = [];
  const values = new Map(start.map((value, state) => [variableAt(state), value]));
  const laws: Law[] = [];
  for (const [state, own] of rates.entries()) {
    let rate = own;
    let sum = Polynomial.term(variableAt(state));
    for (const pivot of pivots) {
      const entry = rate.terms.get(pivot.monomial);
      if (!entry) continue;
      const multiplier = entry.times(pivot.rate.coefficient(pivot.monomial).inverse()).negated();
      rate = rate.plus(pivot.rate.scaled(multiplier));
      sum = sum.plus(pivot.sum.scaled(multiplier));
    }
    if (rate.size) pivots.push({ monomial: rate.leading, rate, sum });
    else laws.push({ state: variableAt(state), balance: sum.minus(Polynomial.term("", sum.valueAt(values))) });
  }
  return laws;
}

/** The same laws, each solved for a state of `preferred` where it has one. */
export function solvedFor(laws: readonly Law[], preferred: readonly Variable[]): Law[] {
  const solved = [...laws];
  for (const k of solved.keys()) {
    const { balance, state: own } = solved[k];
    const state = preferred.find((variable) => balance.terms.has(variable)) ?? own;
    const unit = balance.scaled(balance.coefficient(state).inverse());
    for (const [j, other] of solved.entries()) {
      const weight = j === k ? Coefficient.zero : other.balance.coefficient(state);
      solved[j] = { ...other, balance: other.balance.minus(unit.scaled(weight)) };
    }
    solved[k] = { state, balance: unit };
  }
  return solved;
}
