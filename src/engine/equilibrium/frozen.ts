import { Note, Role } from "../../../assembly/abi.ts";
import { components } from "../../model/graph/components.ts";
import { type Expr, hasTime, statesIn } from "../../model/graph/expr.ts";
import type { Graph } from "../../model/graph/graph.ts";
import { lazy } from "../../model/lazy.ts";
import { type Problem, renumber } from "../problem.ts";
import { type Shares, sharesOf, thinned } from "./shares.ts";

/** A model as its equilibria see it: at t = 0 and without counters. Arrays run over `states`. */
export interface Frozen {
  /** Indices into the model's states. */
  readonly states: readonly number[];
  /** Indices into `states`. */
  readonly infected: readonly number[];
  /** Those that new infections enter. */
  readonly entered: readonly number[];
  readonly roles: readonly number[];
  readonly rates: readonly Expr[];
  /** For the infected, `rates = incidence - removal`: F and V of the next-generation matrix. Zero for the others. */
  readonly incidence: readonly Expr[];
  readonly removal: readonly Expr[];
  readonly initial: readonly Expr[];
  /** The initial state with the infected returned to where they came from. */
  readonly start: readonly Expr[];
  readonly immuneCounters: Expr;
  /** `rates`, `initial` and `start` with their parameters still named, so that terms can be seen to cancel. */
  readonly named: () => Readonly<Record<"rates" | "initial" | "start", readonly Expr[]>>;
  /** Where the model is taken in shares: the growth rate of its total, and that rate without its rounding. */
  readonly shares?: Shares;
  /** Brings other bound expressions into the same terms. */
  adapt(exprs: readonly Expr[]): Expr[];
}

export function freeze(problem: Problem): Frozen {
  const { graph: g, flows, equations, initial } = problem;
  const states = [...problem.rates.keys()].filter((state) => !flows.counters.has(state));
  const adapt = (exprs: readonly Expr[]): Expr[] =>
    renumber(
      g,
      g.rewrite(exprs, (expr) => (expr === g.time ? g.zero : undefined), hasTime),
      states,
    );
  const pick = (exprs: readonly Expr[]): Expr[] => adapt(states.map((state) => exprs[state]));

  const shares = sharesOf(problem);
  const { rates, removal } = thinned(problem, shares);
  const immune = new Set(flows.immune());
  const infectious = new Set(statesIn(flows.infections.map(({ term }) => term.flux)));
  const entered = new Set(flows.infections.map(({ into }) => into));
  const renewing = renewingStates(problem);
  const role = (state: number): number =>
    (flows.infected.has(state) ? Role.Infected : 0) |
    (flows.infected.has(state) && infectious.has(state) ? Role.Infectious : 0) |
    (renewing.has(state) ? Role.Renewing : 0) |
    (flows.susceptible.has(state) ? Role.Susceptible : 0) |
    (immune.has(state) ? Role.Immune : 0);
  return {
    states,
    infected: [...states.keys()].filter((k) => flows.infected.has(states[k])),
    entered: [...states.keys()].filter((k) => entered.has(states[k])),
    roles: states.map(role),
    rates: pick(problem.bind(rates)),
    incidence: pick(problem.bind(flows.incidence())),
    removal: pick(problem.bind(removal)),
    initial: pick(initial),
    start: pick(withInfectedReturned(problem, initial)),
    immuneCounters: g.sum([...immune].filter((state) => flows.counters.has(state)).map((state) => initial[state])),
    named: lazy(() => ({
      rates: pick(rates),
      initial: pick(equations.initial),
      start: pick(withInfectedReturned(problem, equations.initial)),
    })),
    shares,
    adapt,
  };
}

/** Expressions in the terms of `frozen`, where nobody is infected. */
export const withoutInfection = (g: Graph, { roles }: Frozen, exprs: readonly Expr[]): Expr[] =>
  g.withStates(exprs, (state) => (roles[state] & Role.Infected ? g.zero : undefined));

/** The bits of `Note` for a disease-free state, of which the `conserved` states are in some conserved total. */
export function notesOf(g: Graph, { roles, start, immuneCounters }: Frozen, conserved: readonly number[]): Expr {
  const immune = g.sum([
    conserved.length ? immuneCounters : g.zero,
    ...conserved
      .filter((state) => roles[state] & Role.Immune)
      .map((state) => g.apply("min", start[state], g.state(state))),
  ]);
  const susceptible = [...roles.keys()]
    .filter((state) => roles[state] & Role.Susceptible)
    .map((state) => g.state(state));
  return g.add(
    g.mul(g.constant(Note.StartsImmune), g.apply("lt", g.zero, immune)),
    g.mul(g.constant(susceptible.length && Note.NobodySusceptible), g.apply("eq", g.sum(susceptible), g.zero)),
  );
}

/** The uninfected states on a loop of gains, which may keep themselves going: hosts that breed, predators, immune cells. */
function renewingStates({ flows }: Problem): Set<number> {
  const feeders = flows.terms.map((terms, state) => {
    const gains = terms.filter((term) => flows.mayGain(term));
    return flows.infected.has(state) ? [] : statesIn(gains.flatMap(({ over }) => over));
  });
  const loops = components(feeders).filter(([first, second]) => second !== undefined || feeders[first].includes(first));
  return new Set(loops.flat());
}

export function withInfectedReturned({ graph: g, flows }: Problem, initial: readonly Expr[]): Expr[] {
  const start = initial.map((value, state) => (flows.infected.has(state) ? g.zero : value));
  for (const [state, possible] of flows.homes().entries()) {
    const occupied = possible.filter((home) => initial[home] !== g.zero);
    const homes = occupied.length ? occupied : possible;
    const all = g.sum(homes.map((home) => initial[home]));
    for (const home of homes) {
      const evenly = g.constant(1 / homes.length);
      const share = homes.length === 1 ? g.one : g.select(all, g.div(initial[home], all), evenly);
      start[home] = g.add(start[home], g.mul(share, initial[state]));
    }
  }
  return start;
}
