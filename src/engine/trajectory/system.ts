import { Role } from "../../../assembly/abi.ts";
import { upstream } from "../../model/graph/derive.ts";
import { type Event, exprsOf, mapEvents } from "../../model/graph/equations.ts";
import { type Expr, hasState, hasTime, isAffine, postorder, statesIn } from "../../model/graph/expr.ts";
import type { Graph } from "../../model/graph/graph.ts";
import { LARGE_MODEL } from "../../model/limits.ts";
import { type Problem, renumber } from "../problem.ts";
import { breedingRoles, withComplements } from "./breeding.ts";
import { conditionOf, gapsOf, type SystemEvent } from "./events.ts";

export interface Variable {
  readonly name: string;
  readonly rate: Expr;
  readonly start: Expr;
  /** What could bring it back from a trace: new infections, or births. */
  readonly incidence: Expr;
  readonly role: number;
}

/** The differential equations that the kernel is to integrate, and what it is to read from them. */
export interface System {
  readonly variables: readonly Variable[];
  readonly observed: readonly Expr[];
  /** Those whose peak is wanted. Of the last `quiet` ones, it is no matter when that comes. */
  readonly watched: readonly Expr[];
  readonly quiet?: number;
  readonly events: readonly SystemEvent[];
  /** Inputs of a cell beyond the problem's own. */
  readonly moreInputs?: number;
}

/** Bound expressions of the model's states. The integrals follow the observed among the observables. */
export interface Wanted extends Pick<System, "observed" | "watched" | "quiet" | "moreInputs"> {
  readonly integrated: readonly Expr[];
  /** What the log is to hold: the model's own events, or else the times of one that changes nothing. */
  readonly logged?: "events" | Pick<Event, "kind" | "trigger">;
}

function eventsOf(problem: Problem, { logged }: Wanted): SystemEvent[] {
  const own = mapEvents(problem.equations.events, (exprs) => problem.bind(exprs));
  if (logged === "events") return own.map((event) => ({ ...event, isLogged: true }));
  return logged ? [...own, { ...logged, values: new Map(), isLogged: true }] : own;
}

/** Step control resolves the states, and so any gap that is linear in them. It must be made to resolve the others. */
function curvedGaps(g: Graph, events: readonly Event[]): Expr[] {
  const { gaps } = gapsOf(
    g,
    events.map((event) => conditionOf(g, event)),
  );
  const isNumber = (gap: Expr): Expr => g.apply("lt", g.apply("abs", gap), g.constant(Number.POSITIVE_INFINITY));
  return gaps.filter((gap) => hasTime(gap) || !isAffine([gap])).map((gap) => g.select(isNumber(gap), gap, g.zero));
}

/** `problem` is as a run sees it. */
export function buildSystem(problem: Problem, wanted: Wanted, rtol: number): System {
  const { graph: g, flows, rates, initial } = problem;
  const isEpidemic = flows.infected.size > 0;
  const incidence = problem.bind(flows.incidence());
  const events = eventsOf(problem, wanted);
  const asked = [...wanted.observed, ...wanted.integrated, ...wanted.watched, ...events.flatMap(exprsOf)];
  const atRisk = isEpidemic ? [...rates.keys()].filter((state) => canBeOverdrawn(problem, state)) : [];
  const needed = upstream(rates, [...asked, ...atRisk.map((state) => g.state(state))]);
  // A large model gets its order of elimination with its Jacobian.
  const kept = needed.length > LARGE_MODEL ? needed : hubsLast(rates, needed);
  const spreading = spreadingStates(problem);
  const breeding = breedingRoles(problem);
  const compartment = isEpidemic ? Role.Compartment : 0;
  const role = (state: number): number =>
    compartment |
    (flows.infected.has(state) ? Role.Infected : 0) |
    (spreading.has(state) ? Role.Spreading : 0) |
    (breeding.get(state) ?? 0);

  const adapt = (exprs: readonly Expr[]): Expr[] => renumber(g, guardRoots(problem, exprs, rtol), kept);
  const keptRates = adapt(kept.map((state) => rates[state]));
  const keptIncidence = adapt(kept.map((state) => (breeding.has(state) ? rates : incidence)[state]));
  const states = kept.map((state, k) => ({
    name: flows.name(state),
    rate: keptRates[k],
    start: initial[state],
    incidence: keptIncidence[k],
    role: role(state),
  }));
  // Integrating a watched quantity that has its own dependence on t makes step control resolve it.
  const resolved = [...wanted.watched.filter(hasTime), ...curvedGaps(g, events)];
  const integrals = adapt([...wanted.integrated, ...resolved]).map((rate) => integral(g, rate));
  const variables = [...states, ...integrals];
  return withComplements(g, {
    variables: variables.length ? variables : [integral(g, g.zero)],
    observed: [...adapt(wanted.observed), ...wanted.integrated.map((_, k) => g.state(states.length + k))],
    watched: adapt(wanted.watched),
    quiet: wanted.quiet,
    events: mapEvents(events, adapt),
    moreInputs: wanted.moreInputs,
  });
}

/** A state linked with more others than this is a hub. */
const HUB = 12;

/** The stiff method eliminates states in their order, and a hub that went early would fill its whole matrix. */
function hubsLast(rates: readonly Expr[], states: readonly number[]): number[] {
  const links = rates.map(() => 0);
  for (const state of states) {
    for (const other of statesIn(rates[state])) {
      links[state]++;
      links[other]++;
    }
  }
  return states.toSorted((a, b) => Math.max(HUB, links[a]) - Math.max(HUB, links[b]));
}

export function integral(g: Graph, rate: Expr): Variable {
  return { name: "an integral", rate, start: g.zero, incidence: g.zero, role: 0 };
}

/** Such a state is integrated even if nothing asked for depends on it, so that its overdraft is reported. */
function canBeOverdrawn(problem: Problem, state: number): boolean {
  const start = problem.initial[state];
  const own = problem.graph.state(state);
  const mayDrain = problem.flows.terms[state].some((term) => {
    if (term.over.includes(own)) return false;
    const [coefficient] = problem.bind([term.coefficient]);
    const plain = term.over.every((factor) => problem.flows.splitter.isAmount(factor));
    const positive = coefficient.op === "const" ? coefficient.value >= 0 : term.coefficient.op === "symbol";
    return term.sign < 0 || !plain || !positive;
  });
  return mayDrain || start.op !== "const" || start.value < 0;
}

/** The infected states from which new infections can follow. */
function spreadingStates({ flows }: Problem): ReadonlySet<number> {
  if (flows.infections.length === 0) return flows.infected;
  const infectedIn = (expr: Expr): number[] => statesIn(expr).filter((state) => flows.infected.has(state));
  const linearly = (state: number): number[] =>
    flows.terms[state].flatMap((term) => (term.sign > 0 ? term.over.flatMap(infectedIn) : []));
  const spreading = new Set(flows.infections.map(({ into }) => into));
  for (const state of spreading) for (const source of linearly(state)) spreading.add(source);
  return spreading;
}

/** Lets a root or a fractional power take an argument that is negative only by the method's own error. */
function guardRoots({ graph: g, flows, initial }: Problem, exprs: readonly Expr[], rtol: number): Expr[] {
  if (!postorder(exprs, hasState).some(({ op }) => op === "sqrt" || op === "pow")) return [...exprs];
  return g.rewrite(exprs, (expr, args) => {
    const [base, power] = args;
    const fractional =
      expr.op === "sqrt" || (expr.op === "pow" && !(power.op === "const" && Number.isInteger(power.value)));
    if (!fractional || !hasState(base)) return undefined;
    const clamp = (state: number): Expr | undefined =>
      flows.infected.size ? g.apply("max", g.state(state), g.zero) : undefined;
    const [clamped] = g.withStates([base], clamp);
    const starts = statesIn(base).map((state) => g.apply("abs", initial[state]));
    const scale = g.select(g.sum(starts), g.apply("min", g.sum(starts), g.one), g.one);
    const close = g.apply("lt", g.mul(g.constant(-rtol), scale), clamped);
    const guarded =
      base.op === "state" && clamped !== base ? clamped : g.select(close, g.apply("max", clamped, g.zero), clamped);
    return g.rebuild(expr, [guarded, ...args.slice(1)]);
  });
}
