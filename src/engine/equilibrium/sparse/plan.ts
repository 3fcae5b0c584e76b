// The equations of a large model for assembly/equilibrium/sparse/, in work that grows with the number of its terms.

import { DiagramRow, GenerationRow, HealthyRow, Role } from "../../../../assembly/abi.ts";
import { type Entry, termSizes } from "../../../model/graph/derive.ts";
import { type Expr, isAffine } from "../../../model/graph/expr.ts";
import type { Graph } from "../../../model/graph/graph.ts";
import { type Lifted, liftedJacobian } from "../../../model/graph/lifted.ts";
import { eliminationOrder, valuesOf, withSumDiagonals } from "../../pattern.ts";
import { type Problem, renumber } from "../../problem.ts";
import { type Frozen, notesOf, withoutInfection } from "../frozen.ts";
import { scaledRates } from "../scaled.ts";
import { Generation } from "./generation.ts";
import { Network } from "./network.ts";

/** Equations for some states, which are numbered anew. */
interface Face {
  readonly members: readonly number[];
  /** Each conserved total replaces the equation of its first member. */
  readonly laws: readonly (readonly number[])[];
  readonly entries: readonly Entry[];
  readonly order: readonly number[];
  /** The right sides, and then the entries. */
  readonly rows: readonly Expr[];
}

/** See `EndemicPlan` in assembly/equilibrium/sparse/plan.ts. */
export interface EndemicFace extends Face {
  readonly jacobian: Lifted;
  readonly swapped: number;
}

export interface SparsePlan {
  /** Absent where the uninfected are not linear, so that only a start which is at rest will do. */
  readonly healthy?: Face;
  readonly healthyRows: readonly Expr[];
  readonly generation: Generation;
  readonly generationRows: readonly Expr[];
  readonly endemic?: EndemicFace;
  readonly drains: boolean;
}

/** A start whose rates cancel to this share of their terms is at rest as it is. */
const AT_REST = 1e-14;

/** Over an irregular number, a size of a state at which no rate is zero by chance. */
const SOME = 0.01;

const rising = (states: Iterable<number>): number[] => [...states].sort((a, b) => a - b);

/** Undefined where infection may arrive from outside. */
export function planSparsely(problem: Problem, frozen: Frozen, withLevels: boolean): SparsePlan | undefined {
  const g = problem.graph;
  const { infected, start } = frozen;
  const rates = withoutInfection(g, frozen, frozen.rates);
  if (infected.some((state) => rates[state] !== g.zero)) return undefined;
  const network = new Network(problem, frozen);
  const occupied = network.reachedFrom(
    [...start.keys()].filter((state) => start[state] !== g.zero),
    false,
  );
  const premises: Expr[] = [];
  const laws = network.laws(occupied, premises);
  const members = rising(occupied);
  const own = members.map((state) => rates[state]);
  const healthy = isAffine(own) ? linearFace(g, frozen, members, laws, own) : undefined;
  const atStart = g.withStates([...own, ...termSizes(g, own)], (state) => start[state]);
  const rests = own.map((_, k) =>
    g.apply("le", g.apply("abs", atStart[k]), g.mul(g.constant(AT_REST), atStart[own.length + k])),
  );

  const generation = new Generation(
    g,
    infected,
    infected.map((state) => frozen.incidence[state]),
    infected.map((state) => g.neg(frozen.removal[state])),
  );
  const generationRows: Expr[] = [];
  generationRows[GenerationRow.Notes] = notesOf(g, frozen, laws.flat());

  const conditions: Expr[] = [];
  const drains = withLevels && network.drains(conditions);
  // Where hosts breed, an infection may take them down with it, which only the search can tell.
  const endemic =
    withLevels && !drains && healthy
      ? endemicFace(problem, frozen, network, generation, occupied, conditions)
      : undefined;
  const all = (checks: readonly Expr[]): Expr => g.product([...new Set(checks)]);
  const header: Expr[] = [];
  header[HealthyRow.AtRest] = all(rests);
  header[HealthyRow.Holds] = all(conditions);
  const anywhere = endemic ? g.withStates(frozen.incidence, (state) => g.constant(SOME / (state + Math.PI))) : [];
  header[HealthyRow.NoContacts] = g.apply("eq", g.sum(anywhere.map((rate) => g.apply("abs", rate))), g.zero);
  // A total that is not conserved in some cell leaves that cell no number.
  const sides = healthy?.rows.map((row, k) => (k ? row : g.select(all(premises), row, g.constant(Number.NaN)))) ?? [];
  return {
    healthy,
    healthyRows: [...header, ...sides],
    generation,
    generationRows: [...generationRows, ...generation.values],
    endemic,
    drains,
  };
}

/** The rates of `members` in their own numbering, with each law in the place of its first member's. */
function withLaws(
  g: Graph,
  members: readonly number[],
  laws: Face["laws"],
  rates: readonly Expr[],
  start: readonly Expr[],
): Pick<Face, "laws" | "rows"> {
  const places = new Map(members.map((state, k) => [state, k]));
  const balances = new Map(
    laws.map((law) => [
      law[0],
      g.sub(g.sum(law.map((state) => start[state])), g.sum(law.map((state) => g.state(state)))),
    ]),
  );
  return {
    laws: laws.map((law) => law.map((state) => places.get(state) as number)),
    rows: renumber(
      g,
      members.map((state, k) => balances.get(state) ?? rates[k]),
      members,
    ),
  };
}

function linearFace(
  g: Graph,
  { start }: Frozen,
  members: number[],
  totals: Face["laws"],
  rates: readonly Expr[],
): Face {
  const { laws, rows } = withLaws(g, members, totals, rates, start);
  const lifted = liftedJacobian(g, rows, { first: members.length });
  const entries = withSumDiagonals(g, lifted, members.length);
  const replaced = new Set(laws.map(([first]) => first));
  const order = eliminationOrder(members.length + lifted.sums, entries, (row) => Number(replaced.has(row)));
  const sides = [...g.withStates(rows, () => g.zero), ...Array.from({ length: lifted.sums }, () => g.zero)];
  return { members, laws, entries, order, rows: [...sides, ...valuesOf(entries)] };
}

/** For one infection, where nothing that is absent can come in. See exact/diagram.ts for the equations. */
function endemicFace(
  problem: Problem,
  frozen: Frozen,
  network: Network,
  generation: Generation,
  healthy: ReadonlySet<number>,
  conditions: Expr[],
): EndemicFace | undefined {
  const g = problem.graph;
  const { roles, initial } = frozen;
  const [loop, second] = generation.loops((values) =>
    g.withStates(values, (state) => (healthy.has(state) ? undefined : g.zero)).map((value) => value !== g.zero),
  );
  if (!loop || second) return undefined;
  const started = [...initial.keys()].filter((state) => initial[state] !== g.zero);
  const reached = network.reachedFrom([...healthy, ...started, ...loop], true);
  const present = network.sustained(reached);
  if (!loop.every((state) => present.has(state)) || network.isOpen(reached)) return undefined;
  const members = rising(present);
  const n = members.length;

  // A total takes in those who start in a state that empties, and is solved for a state that is never small.
  const isLarge = (state: number): number => Number(healthy.has(state) && (roles[state] & Role.Susceptible) !== 0);
  const totals = network.laws(reached, conditions).filter((law) => law.some((state) => present.has(state)));
  const start = [...initial];
  const kept = totals.map((law) => {
    const [first, ...others] = law.filter((state) => present.has(state)).sort((a, b) => isLarge(b) - isLarge(a));
    start[first] = g.sum(law.filter((state) => state === first || !present.has(state)).map((state) => initial[state]));
    return [first, ...others];
  });
  // κ is an input while the states are numbered anew.
  const placeholder = g.input(problem.varied.length);
  const scaled = scaledRates(problem, frozen, () => placeholder);
  const { laws, rows: rates } = withLaws(
    g,
    members,
    kept,
    members.map((state) => scaled[state]),
    start,
  );
  const [scale, target, pinsScale, pinsSize] = [
    DiagramRow.Scale,
    DiagramRow.Target,
    DiagramRow.PinsScale,
    DiagramRow.PinsSize,
  ].map((row) => g.state(n + row));
  const infectious = g.sum(members.flatMap((state, k) => (roles[state] & Role.Infectious ? g.state(k) : [])));
  const pinned = g.mul(g.select(pinsScale, scale, g.one), g.select(pinsSize, infectious, g.one));
  const rows = [
    ...g.rewrite(rates, (expr) => (expr === placeholder ? scale : undefined)),
    g.sub(g.div(pinned, target), g.one),
  ];
  const lifted = liftedJacobian(g, rows, { first: n + 1, by: (state) => state <= n });

  // Where an entered state is growing, its equation is taken per head, which removes the root at which it is empty.
  const entered = new Set(frozen.entered);
  const perHead = (entry: Entry): Entry => {
    const { row, column, value } = entry;
    if (row !== column || !entered.has(members[row])) return entry;
    return { row, column, value: g.sub(value, g.apply("max", g.div(rows[row], g.state(row)), g.zero)) };
  };
  const jacobian = { ...lifted, entries: lifted.entries.map(perHead) };
  const replaced = new Set(laws.map(([first]) => first));
  const swapped = members.findIndex((state, k) => entered.has(state) && loop.includes(state) && !replaced.has(k));
  if (swapped < 0) return undefined;
  const entries = withSumDiagonals(g, jacobian, n + 1).map((entry) => {
    const { column } = entry;
    return column === n || column === swapped ? { ...entry, column: n + swapped - column } : entry;
  });
  // The infected alone are singular at any equilibrium, so those whom they infect are eliminated before them.
  const rankOf = (row: number): number => {
    if (row === n || row === swapped) return row === n ? 5 : 4;
    return row > n ? 3 : replaced.has(row) ? 0 : roles[members[row]] & Role.Infected ? 2 : 1;
  };
  const order = eliminationOrder(n + 1 + lifted.sums, entries, rankOf);
  return { members, laws, entries, order, rows: [...rows, ...valuesOf(entries)], jacobian, swapped };
}
