// One period of a model without infection, and how a trace of infection grows in it. The time runs from 0 to 1,
// so that cells with different periods can share a run, and an event on the boundary counts at the end.

import { differentiate } from "../../model/graph/derive.ts";
import { type Event, exprsOf, mapEvents } from "../../model/graph/equations.ts";
import { type Expr, hasState, hasTime, postorder, statesIn, Uses } from "../../model/graph/expr.ts";
import type { Graph } from "../../model/graph/graph.ts";
import { withInfectedReturned } from "../equilibrium/frozen.ts";
import { sharesOf, thinned } from "../equilibrium/shares.ts";
import { type Problem, renumber } from "../problem.ts";
import { countIn, repeatsIn } from "./forcing.ts";

/** States 0 up to `size` are the uninfected, with the parameters that events change. A trace of the infected follows. */
export interface Season {
  readonly size: number;
  readonly rates: readonly Expr[];
  readonly start: readonly Expr[];
  /** For each, whether it is such a parameter. */
  readonly isSetting: readonly boolean[];
  /** F and V times the trace. */
  readonly incidence: readonly Expr[];
  readonly removal: readonly Expr[];
  /** What they do to the trace is linear in it. */
  readonly events: readonly Event[];
  /** How many infected arrive where there are none: as a rate, and in each event. */
  readonly arrivals: readonly [rate: Expr, ...inEvents: Expr[]];
  /** Where the model is taken in shares, the growth rate of its total. */
  readonly drift: Expr;
  /** Whether it has no size of its own to rest at, and yet is taken in head counts. */
  readonly canVanish: boolean;
  /** Not zero in a cell that has its period. */
  readonly repeats: Expr;
}

/** The share of its interval within which an event is on the boundary of the period. */
const ON_BOUNDARY = 1e-9;

/** Those that can fire while nobody is infected. */
function withoutTriggered(events: readonly Event[], healthy: (exprs: readonly Expr[]) => Expr[]): Event[] {
  let live: Event[] = [];
  const canFire = ({ kind, trigger }: Event): boolean =>
    kind !== "when" ||
    postorder(healthy(trigger)).some(
      (leaf) => hasState(leaf) || hasTime(leaf) || live.some(({ values }) => values.has(leaf)),
    );
  for (let more = events.filter(canFire); more.length > live.length; more = events.filter(canFire)) live = more;
  return live;
}

/** The states that `roots` depend on, at once or in the course of time. */
function behind(
  g: Graph,
  roots: readonly Expr[],
  rateOf: (state: number) => Expr,
  events: readonly Event[],
): Set<number> {
  const found = new Set(statesIn(roots));
  for (const state of found) {
    const jumps = events.flatMap(({ trigger, values }) => {
      const value = values.get(g.state(state));
      return value ? [value, ...trigger] : [];
    });
    for (const other of statesIn([rateOf(state), ...jumps])) found.add(other);
  }
  return found;
}

function inPeriods(g: Graph, event: Event, period: Expr): Event {
  if (event.kind !== "every") return event;
  const [interval, first] = event.trigger;
  const count = countIn(g, period, interval);
  const margin = g.constant(ON_BOUNDARY);
  const phase = g.sub(g.div(first, interval), g.apply("floor", g.add(g.div(first, interval), margin)));
  return {
    ...event,
    trigger: [g.div(g.one, count), g.div(g.select(g.apply("lt", phase, margin), g.one, phase), count)],
  };
}

export function seasonOf(problem: Problem): Season {
  const { graph: g, flows, equations } = problem;
  const n = equations.rates.length;
  const healthy = (exprs: readonly Expr[]): Expr[] =>
    g.withStates(exprs, (state) => (flows.infected.has(state) ? g.zero : undefined));
  const live = withoutTriggered(equations.events, healthy);
  const settings = [...new Set(live.flatMap(({ values }) => [...values.keys()].filter(({ op }) => op !== "state")))];
  const places = new Map(settings.map((leaf, k) => [leaf, g.state(n + k)]));
  const bound = (exprs: readonly Expr[]): Expr[] =>
    problem.bind(places.size ? g.rewrite(exprs, (expr) => places.get(expr)) : exprs);
  const shape = sharesOf(problem);
  // An event may change the total, which the shares take to be fixed.
  const shares = live.length ? undefined : shape;
  const named = thinned(problem, shares);
  const [rates, incidence, removal] = [named.rates, flows.incidence(), named.removal].map(bound);
  const [period, drift] = bound([equations.period as Expr, shares?.drift ?? g.zero]);

  // The trace of infected state k is state `offset + k`.
  const offset = n + settings.length;
  const linear = (exprs: readonly Expr[]): Expr[] =>
    healthy(
      differentiate(g, exprs, Uses.state, ({ value }) =>
        flows.infected.has(value) ? g.state(offset + value) : undefined,
      ),
    );
  const [F, V, resting] = [linear(incidence), linear(removal), healthy(rates)];
  const infectedIn = (values: Event["values"]): [Expr, Expr][] =>
    [...values].filter(([{ value }]) => flows.infected.has(value));
  const whole = mapEvents(live, bound);
  const events = whole.map(({ kind, trigger, values }): Event => {
    const uninfected = [...values].filter(([{ value }]) => !flows.infected.has(value));
    const pairs = [
      ...uninfected.map(([target, value]) => [target, healthy([value])[0]] as const),
      ...infectedIn(values).map(([target, value]) => [g.state(offset + target.value), linear([value])[0]] as const),
    ];
    return { kind, trigger: healthy(trigger), values: new Map(pairs) };
  });
  const sizeOf = (exprs: readonly Expr[]): Expr => g.sum(healthy(exprs).map((expr) => g.apply("abs", expr)));
  const arrivals = [
    sizeOf([...flows.infected].map((state) => rates[state])),
    ...whole.map(({ values }) => sizeOf(infectedIn(values).map(([, value]) => value))),
  ];

  const rateOf = (state: number): Expr =>
    state < offset ? (resting[state] ?? g.zero) : g.sub(F[state - offset], V[state - offset]);
  const bringing = events.flatMap(({ trigger }, k) => (arrivals[k + 1] === g.zero ? [] : trigger));
  const roots = [
    ...flows.infections.map(({ into }) => g.state(offset + into)),
    ...arrivals,
    ...bringing,
    ...healthy([drift]),
  ];
  const needed = behind(g, roots, rateOf, events);
  const kept = [...needed].sort((a, b) => a - b);
  const [own, traced] = [kept.filter((state) => state < offset), kept.filter((state) => state >= offset)];
  const acting = events.flatMap((event, k) => {
    const values = new Map([...event.values].filter(([{ value }]) => needed.has(value)));
    return values.size || arrivals[k + 1] !== g.zero ? [{ ...event, values, arriving: arrivals[k + 1] }] : [];
  });

  const adapt = (exprs: readonly Expr[]): Expr[] =>
    g.rewrite(renumber(g, exprs, kept), (expr) => (expr === g.time ? g.mul(period, g.time) : undefined), hasTime);
  const perPeriod = (exprs: readonly Expr[]): Expr[] => adapt(exprs).map((rate) => g.mul(period, rate));
  const starts = [...withInfectedReturned(problem, problem.initial), ...problem.bind(settings)];
  return {
    size: own.length,
    rates: perPeriod(own.map(rateOf)),
    start: own.map((state) => starts[state]),
    isSetting: own.map((state) => state >= n),
    incidence: perPeriod(traced.map((state) => F[state - offset])),
    removal: perPeriod(traced.map((state) => V[state - offset])),
    events: mapEvents(acting, adapt).map((event) => inPeriods(g, event, period)),
    arrivals: [adapt([arrivals[0]])[0], ...adapt(acting.map(({ arriving }) => arriving))],
    drift: adapt(healthy([drift]))[0],
    canVanish: shape !== shares,
    repeats: repeatsIn(g, [...kept.map(rateOf), ...acting.flatMap(exprsOf)], acting, period),
  };
}
