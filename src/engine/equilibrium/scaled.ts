import { Role } from "../../../assembly/abi.ts";
import { signedValue, type Term } from "../../model/flows/terms.ts";
import { type Expr, statesIn } from "../../model/graph/expr.ts";
import type { Problem } from "../problem.ts";
import type { Frozen } from "./frozen.ts";
import { inShares } from "./shares.ts";

/**
 * The rates with a factor on each contact, which `factorOf` gives from the infectious states that make it.
 * Both ends of a flow are scaled alike, so that nobody is made or lost.
 */
export function scaledRates(problem: Problem, frozen: Frozen, factorOf: (sources: number[]) => Expr): Expr[] {
  const { graph: g, flows } = problem;
  const { states, roles } = frozen;
  const fluxes = new Set(flows.infections.map(({ term }) => term.flux));
  const infectedFactors = ({ over }: Term): number =>
    over.filter((factor) => flows.splitter.hasInfected(factor)).length;
  // Reinfection and superinfection are contacts too, though they make no new case.
  const isReinfection = (state: number, term: Term): boolean =>
    infectedFactors(term) > 1 && flows.partners(state, term).length > 0;
  const isContact = (state: number, term: Term): boolean =>
    flows.infected.has(state) ? flows.infectionTerms.has(term) || isReinfection(state, term) : fluxes.has(term.flux);
  const places = new Map(states.map((state, k) => [state, k]));
  const sourcesOf = ({ over }: Term): number[] =>
    statesIn(over)
      .map((state) => places.get(state) as number)
      .filter((k) => roles[k] & Role.Infectious);

  const terms = states.flatMap((state, row) => flows.terms[state].map((term) => ({ state, row, term })));
  const values = frozen.adapt(problem.bind(terms.map(({ term }) => signedValue(g, term))));
  const rates = states.map(() => g.zero);
  for (const [k, { state, row, term }] of terms.entries()) {
    rates[row] = g.add(rates[row], isContact(state, term) ? g.mul(factorOf(sourcesOf(term)), values[k]) : values[k]);
  }
  if (!frozen.shares) return rates;
  const [thinning] = frozen.adapt(problem.bind([frozen.shares.thinning]));
  return inShares(
    g,
    rates,
    thinning,
    frozen.shares.people.map((state) => places.get(state) as number),
  );
}
