// Proposes the `infected:` line from the equations alone. The infected are states that stay empty once they all are,
// and that bring one another about while they are rare, with the help of a compartment that they use up.

import { Problem } from "../engine/problem.ts";
import { settableValues } from "../model/evaluate.ts";
import { infectionMistakes } from "../model/flows/mistakes.ts";
import { type Term, termValue } from "../model/flows/terms.ts";
import { components } from "../model/graph/components.ts";
import { jacobian } from "../model/graph/derive.ts";
import { type Expr, statesIn } from "../model/graph/expr.ts";
import { LARGE_MODEL } from "../model/limits.ts";
import type { Model } from "../model/model.ts";

/** The work grows with the cube of the states. */
const MOST_STATES = 5 * LARGE_MODEL;

/** The largest set of states without the `present` ones that stays empty. */
function absentBeside({ graph: g, rates }: Problem, present: ReadonlySet<number>): Set<number> {
  const absent = new Set([...rates.keys()].filter((state) => !present.has(state)));
  for (let before = -1; absent.size !== before; ) {
    before = absent.size;
    const emptied = g.withStates(rates, (state) => (absent.has(state) ? g.zero : undefined));
    // 0/0 is the infection in an empty population.
    for (const state of absent)
      if (emptied[state] !== g.zero && !Number.isNaN(emptied[state].value)) absent.delete(state);
  }
  return absent;
}

/** The groups of absent states that multiply while they are rare, by some term that `counts`. */
function invaders(
  problem: Problem,
  present: ReadonlySet<number>,
  counts: (term: Term, absent: Set<number>) => boolean,
): number[] {
  const { graph: g, flows } = problem;
  const absent = absentBeside(problem, present);
  const causesOf = (term: Term): number[] => {
    const entries = jacobian(g, problem.bind([termValue(g, term)])).filter(({ column }) => absent.has(column));
    const slopes = g.withStates(
      entries.map(({ value }) => value),
      (state) => (absent.has(state) ? g.zero : undefined),
    );
    return entries.flatMap(({ column }, k) => (slopes[k] === g.zero ? [] : column));
  };
  const gains = flows.terms.map((terms, state) =>
    terms.flatMap((term) => (absent.has(state) && term.sign > 0 ? [{ term, causes: causesOf(term) }] : [])),
  );
  const multiplies = (loop: readonly number[]): boolean =>
    loop.some((state) =>
      gains[state].some(({ term, causes }) => counts(term, absent) && causes.some((cause) => loop.includes(cause))),
    );
  return components(gains.map((each) => each.flatMap(({ causes }) => causes)))
    .filter(multiplies)
    .flat();
}

/** Empty where there are none, or where the equations refute the proposal. */
export function proposeInfected(model: Model): string[] {
  if (model.states.length > MOST_STATES) return [];
  const problem = new Problem(model, new Map(), []);
  const { flows, graph: g } = problem;
  const values = settableValues(model, new Map());
  const startOf = (state: number): number => values.get(`${flows.name(state)}(0)`) as number;
  const meetsOthers = (state: number): boolean =>
    flows.terms[state].some(({ sign, over }) => sign < 0 && over.includes(g.state(state)) && statesIn(over).length > 1);
  const meetsPresent = ({ over }: Term, absent: Set<number>): boolean =>
    over.some(({ op, value }) => op === "state" && !absent.has(value));

  // A virus is used up too, so the largest are taken as susceptible first.
  const present = new Set<number>();
  let found: number[] = [];
  for (const state of [...flows.terms.keys()].filter(meetsOthers).sort((a, b) => startOf(b) - startOf(a))) {
    if (found.includes(state)) continue;
    const more = invaders(problem, new Set([...present, state]), meetsPresent);
    if (!found.every((each) => more.includes(each))) continue;
    present.add(state);
    found = more;
  }
  // In beta*I*(N - I), the susceptible have no equation.
  const isLimited = flows.terms.flat().some(({ sign, over }) => sign < 0 && over.length > 1);
  if (!found.length && isLimited) found = invaders(problem, new Set(), () => true);
  const infected = model.states.flatMap(({ name }, state) => (found.includes(state) ? name : []));
  if (!infected.length) return [];
  const tried = new Problem({ ...model, infected, infectedSpan: model.states[0].span }, new Map(), []);
  const vanishes = (coefficient: Expr): boolean => tried.bind([coefficient])[0] === tried.graph.zero;
  return infectionMistakes(tried.flows, vanishes).length ? [] : infected;
}
