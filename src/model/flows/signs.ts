import { type Diagnostic, place } from "../diagnostic.ts";
import { printExpr } from "../graph/to-syntax.ts";
import type { Flows } from "./flows.ts";
import { monomialsOf, netOf } from "./monomials.ts";
import { type Term, termValue } from "./terms.ts";

/** Warns where a compartment gains the very flow that should leave it, so that both its ends gain. */
export function signWarnings(flows: Flows): Diagnostic[] {
  const { equations, infected, counters } = flows;
  return flows.terms.flatMap((terms, state) =>
    terms.flatMap((term): Diagnostic[] => {
      if (term.sign < 0 || !term.over.includes(equations.graph.state(state))) return [];
      const ends = flows.alike(term.flux);
      if (ends.some((end) => end.term.sign < 0 && flows.partners(state, term).includes(end.state))) return [];
      const isContact = term.over.length > 1 && !infected.has(state) && flows.splitter.hasInfected(term.flux);
      const own = [...monomialsOf(term.coefficient).keys()];
      const twins = ends.filter((end) => end.state !== state && end.term.sign > 0);
      const gained = netOf(twins.map((end) => end.term));
      const isSame = [...gained.keys()].some((key) => key !== "" && own.includes(key));
      // Growth that feeds another state at the same rate is also how stem cells divide, and births are counted.
      const mustLeave = (to: number): boolean =>
        isContact
          ? infected.has(to)
          : term.over.length === 1 &&
            (infected.has(state) ||
              (flows.susceptible.has(state) && !counters.has(to) && !isBirth(flows, state, term)));
      const twin = twins.find((end) => mustLeave(end.state));
      if (!twin || !(isSame || twin.term.coefficient === term.coefficient) || flows.infectionTerms.has(term)) return [];
      const [name, text] = [flows.name(state), printExpr(equations, termValue(equations.graph, term))];
      return [
        {
          code: "missing-minus",
          message: `${name} gains ${text}, and so does ${flows.name(twin.state)}: no compartment loses this flow`,
          fix: `if it goes from ${name} to ${flows.name(twin.state)}, give it a minus sign in the equation of ${name}`,
          ...place(equations.model, equations.model.states[state].span),
        },
      ];
    }),
  );
}

/** Births come at the same rate from other compartments too, as in b*(S + I + R). */
const isBirth = ({ terms }: Flows, state: number, term: Term): boolean =>
  terms[state].some((other) => other !== term && other.sign > 0 && other.coefficient === term.coefficient);
