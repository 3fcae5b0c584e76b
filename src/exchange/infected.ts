// Proposes the `infected:` line from the equations alone.

import { Problem } from "../engine/problem.ts";
import { infectionMistakes } from "../model/flows/mistakes.ts";
import type { Term } from "../model/flows/terms.ts";
import { statesIn } from "../model/graph/expr.ts";
import type { Model } from "../model/model.ts";

/** A flow between two compartments that is driven by others. */
interface Contact {
  readonly from: number;
  readonly into: number;
  readonly drivers: readonly number[];
}

function reached(starts: Iterable<number>, onward: (state: number) => readonly number[]): Set<number> {
  const found = new Set(starts);
  for (const state of found) for (const next of onward(state)) found.add(next);
  return found;
}

/**
 * An infection is a contact whose drivers stem from those who have had it. The infected are all on the way from it to
 * them. Empty where there is no such loop, or where the equations refute it.
 */
export function proposeInfected(model: Model): string[] {
  const { flows } = new Problem(model, new Map(), []);
  const lost = (state: number, term: Term): number[] =>
    flows.alike(term.flux).flatMap((end) => (end.term.sign < 0 && end.state !== state ? end.state : []));
  const contacts = flows.terms.flatMap((terms, into) =>
    terms.flatMap((term): Contact[] => {
      const all = statesIn(term.over);
      if (term.sign < 0 || !all.length) return [];
      const from = lost(into, term).find((state) => all.includes(state));
      const drivers = all.filter((state) => state !== from);
      // In beta*I*(N - I), the susceptible have no equation.
      const isImplied = term.over.some(({ op }) => op === "sub");
      return drivers.length && (from !== undefined || isImplied) ? [{ from: from ?? -1, into, drivers }] : [];
    }),
  );
  const feeders = flows.terms.map((terms) =>
    statesIn(terms.flatMap(({ sign, over }) => (sign > 0 && over.length === 1 ? over : []))),
  );
  const susceptible = new Set(contacts.map(({ from }) => from));
  // The exposed may be infected again, and stay infected.
  for (const { into } of contacts) susceptible.delete(into);
  const sick = (states: readonly number[]): number[] => states.filter((state) => !susceptible.has(state));
  const fed = (state: number): number[] => sick([...feeders.keys()].filter((other) => feeders[other].includes(state)));
  const after = reached(
    contacts.map(({ into }) => into),
    fed,
  );
  const before = reached(
    sick(
      contacts.flatMap(({ from, drivers }) =>
        from < 0
          ? drivers.filter(
              (state) => contacts.some(({ into }) => into === state) || (feeders[state].length && fed(state).length),
            )
          : drivers,
      ),
    ),
    (state) => sick(feeders[state]),
  );
  const infected = model.states.flatMap(({ name }, state) => (after.has(state) && before.has(state) ? name : []));
  if (!infected.length) return [];
  const tried = new Problem({ ...model, infected }, new Map(), []);
  const isZero = (coefficient: Term["coefficient"]): boolean => tried.bind([coefficient])[0] === tried.graph.zero;
  return infectionMistakes(tried.flows, isZero).length ? [] : infected;
}
