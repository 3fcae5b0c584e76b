import type { Term } from "../../../model/flows/terms.ts";
import type { Expr } from "../../../model/graph/expr.ts";
import type { Problem } from "../../problem.ts";
import type { Frozen } from "../frozen.ts";

/** Linear in the states, with the constant last. */
export type Affine = readonly Expr[];

/**
 * A model that is linear but for contacts with one susceptible state S:
 * rate[i] = linear[i](x) + contacts[i](x) * S / population(x), where contacts[i] holds only infected states.
 */
export interface OneFlux {
  readonly linear: readonly Affine[];
  readonly contacts: readonly Affine[];
  readonly susceptible: number;
  readonly population: Affine;
}

/** Over the states of `frozen`. Undefined where the equations have another shape. */
export function asOneFlux(problem: Problem, frozen: Frozen): OneFlux | undefined {
  const { flows, graph: g } = problem;
  const { states } = frozen;
  const [first] = flows.infectionTerms;
  const source = first?.over.find((factor) => factor.op === "state" && !flows.infected.has(factor.value));
  if (!source || first.under.length > 1) return undefined;

  const isLinear = ({ over, under }: Term): boolean =>
    under.length === 0 && over.length <= 1 && over.every(({ op }) => op === "state");
  const infectedIn = ({ over }: Term): Expr | undefined =>
    over.find((factor) => factor.op === "state" && flows.infected.has(factor.value));
  const isContact = (term: Term): boolean =>
    term.over.length === 2 &&
    term.over.includes(source) &&
    infectedIn(term) !== undefined &&
    term.under.length === first.under.length &&
    term.under[0] === first.under[0];
  const fits = (state: number, term: Term): boolean => {
    if (!flows.infected.has(state)) return isLinear(term) || isContact(term);
    return flows.infectionTerms.has(term) ? isContact(term) : isLinear(term) && infectedIn(term) !== undefined;
  };
  const divisor = first.under.flatMap((factor) => flows.splitter.split(factor));
  if (!divisor.every(isLinear) || !states.every((state) => flows.terms[state].every((term) => fits(state, term))))
    return undefined;

  const gather = (terms: readonly Term[], stateOf: (term: Term) => Expr | undefined): Affine => {
    const row = [...states, 0].map(() => g.zero);
    for (const term of terms) {
      const state = stateOf(term);
      const at = state ? states.indexOf(state.value) : states.length;
      row[at] = g[term.sign > 0 ? "add" : "sub"](row[at], term.coefficient);
    }
    return frozen.adapt(problem.bind(row));
  };
  const only = ({ over }: Term): Expr | undefined => over[0];
  return {
    linear: states.map((state) => gather(flows.terms[state].filter(isLinear), only)),
    contacts: states.map((state) => gather(flows.terms[state].filter(isContact), infectedIn)),
    susceptible: states.indexOf(source.value),
    population: first.under.length ? gather(divisor, only) : [...states.map(() => g.zero), g.one],
  };
}
