import { Role } from "../../../assembly/abi.ts";
import { signedValue } from "../../model/flows/terms.ts";
import type { Expr } from "../../model/graph/expr.ts";
import { type Problem, renumber } from "../problem.ts";

/** A model as its equilibria see it: at t = 0 and without counters. Arrays run over `states`. */
export interface Frozen {
  /** Indices into the model's states. */
  readonly states: readonly number[];
  /** Indices into `states`. */
  readonly infected: readonly number[];
  readonly roles: readonly number[];
  readonly rates: readonly Expr[];
  /** For the infected, `rates = incidence - removal`: F and V of the next-generation matrix. Zero for the others. */
  readonly incidence: readonly Expr[];
  readonly removal: readonly Expr[];
  /** `incidence`, with the other ends of its flows: those into state i are weighted by state `states.length + i`. */
  readonly transmission: readonly Expr[];
  /** The initial state with the infected returned to where they came from. */
  readonly start: readonly Expr[];
  readonly immuneCounters: Expr;
  /** Brings other bound expressions into the same terms. */
  adapt(exprs: readonly Expr[]): Expr[];
}

export function freeze(problem: Problem): Frozen {
  const { graph: g, flows, initial } = problem;
  const states = [...problem.rates.keys()].filter((state) => !flows.counters.has(state));
  const adapt = (exprs: readonly Expr[]): Expr[] =>
    renumber(
      g,
      g.rewrite(exprs, (expr) => (expr === g.time ? g.zero : undefined)),
      states,
    );
  const pick = (exprs: readonly Expr[]): Expr[] => adapt(states.map((state) => exprs[state]));

  const immune = flows.immune();
  const role = (state: number): number =>
    (flows.infected.has(state) ? Role.Infected : 0) |
    (flows.susceptible.has(state) ? Role.Susceptible : 0) |
    (immune.includes(state) ? Role.Immune : 0);
  const incidence = pick(problem.bind(flows.incidence()));
  const entered = new Map(flows.infections.map(({ into, term }) => [term.flux, states.indexOf(into)]));
  const drain = (state: number): Expr => {
    const terms = flows.terms[state].filter(({ flux }) => (entered.get(flux) ?? -1) >= 0);
    const values = adapt(problem.bind(terms.map((term) => signedValue(g, term))));
    return g.sum(terms.map(({ flux }, k) => g.mul(values[k], g.state(states.length + (entered.get(flux) as number)))));
  };
  return {
    states,
    infected: [...states.keys()].filter((k) => flows.infected.has(states[k])),
    roles: states.map(role),
    rates: pick(problem.rates),
    incidence,
    transmission: states.map((state, k) => (flows.infected.has(state) ? incidence[k] : drain(state))),
    removal: pick(problem.bind(flows.removal())),
    start: pick(withInfectedReturned(problem)),
    immuneCounters: g.sum(immune.filter((state) => flows.counters.has(state)).map((state) => initial[state])),
    adapt,
  };
}

function withInfectedReturned({ graph: g, flows, initial }: Problem): Expr[] {
  const start = initial.map((value, state) => (flows.infected.has(state) ? g.zero : value));
  for (const [state, homes] of flows.homes().entries()) {
    const all = g.sum(homes.map((home) => initial[home]));
    for (const home of homes) {
      const evenly = g.constant(1 / homes.length);
      const share = homes.length === 1 ? g.one : g.select(all, g.div(initial[home], all), evenly);
      start[home] = g.add(start[home], g.mul(share, initial[state]));
    }
  }
  return start;
}
