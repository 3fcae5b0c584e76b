// What the arrows of a large model say of its equilibria: which states stay occupied, and which totals are conserved.
// States are numbered as in `Frozen`.

import { Role } from "../../../../assembly/abi.ts";
import type { Term } from "../../../model/flows/terms.ts";
import { components } from "../../../model/graph/components.ts";
import { estimate } from "../../../model/graph/estimate.ts";
import { type Expr, statesIn, Table } from "../../../model/graph/expr.ts";
import type { Problem } from "../../problem.ts";
import type { Frozen } from "../frozen.ts";

interface Arrow {
  readonly term: Term;
  /** Bound, and not zero in every cell. */
  readonly coefficient: Expr;
  /** For each factor that needs some of them, the states of which one must be occupied. */
  readonly needs: readonly (readonly number[])[];
}

/** The share of their sum below which gains and losses are equal. */
const ROUNDING = 1e-12;

export class Network {
  private readonly arrows: readonly (readonly Arrow[])[];
  private readonly places: ReadonlyMap<number, number>;
  private readonly generic = new Table<number>();

  constructor(
    private readonly problem: Problem,
    private readonly frozen: Frozen,
  ) {
    const { flows, graph: g } = problem;
    const { splitter } = flows;
    this.places = new Map(frozen.states.map((state, k) => [state, k]));
    const known = new Table<number[][]>();
    const needsOf = (factor: Expr): number[][] => {
      const isCaused = splitter.needsInfected(factor);
      const states =
        isCaused || splitter.isAmount(factor)
          ? [statesIn(factor).filter((state) => !isCaused || flows.infected.has(state))]
          : [];
      return states.map((some) => some.map((state) => this.places.get(state) as number));
    };
    const remembered = (factor: Expr): number[][] => {
      known.set(factor, known.get(factor) ?? needsOf(factor));
      return known.get(factor) as number[][];
    };
    const terms = frozen.states.flatMap((state) => flows.terms[state]);
    const coefficients = frozen.adapt(problem.bind(terms.map(({ coefficient }) => coefficient))).values();
    this.arrows = frozen.states.map((state) =>
      flows.terms[state]
        .map((term) => ({ term, coefficient: coefficients.next().value as Expr, needs: term.over.flatMap(remembered) }))
        .filter(({ coefficient }) => coefficient !== g.zero),
    );
  }

  /** These states and all that come to be occupied from them. With `contacts`, an infection needs no infected. */
  reachedFrom(states: Iterable<number>, contacts: boolean): Set<number> {
    const { flows } = this.problem;
    const reached = new Set(states);
    const feeds = (arrow: Arrow): boolean =>
      this.flowsOn(arrow, reached, contacts && flows.infectionTerms.has(arrow.term));
    for (let before = -1; reached.size > before; ) {
      before = reached.size;
      // A loss that needs nothing of its own state overdraws it.
      for (const [state, arrows] of this.arrows.entries())
        if (!reached.has(state) && arrows.some(feeds)) reached.add(state);
    }
    return reached;
  }

  /** Those of `occupied` that are fed for good. */
  sustained(occupied: ReadonlySet<number>): Set<number> {
    const left = new Set(occupied);
    const feeds = (arrow: Arrow): boolean => this.problem.flows.mayGain(arrow.term) && this.flowsOn(arrow, left);
    for (let before = -1; left.size !== before; ) {
      before = left.size;
      for (const state of left) {
        const arrows = this.arrows[state];
        if (!arrows.some(feeds) && arrows.some((arrow) => this.flowsOn(arrow, left))) left.delete(state);
      }
    }
    return left;
  }

  /** Whether any state outside these could keep itself going among them, once it was let in. */
  isOpen(reached: ReadonlySet<number>): boolean {
    const isFed = (state: number): boolean => this.arrows[state].some(({ term }) => this.problem.flows.mayGain(term));
    return [...this.sustained(new Set(this.arrows.keys()))].some((state) => !reached.has(state) && isFed(state));
  }

  /**
   * The sets of `members` whose head count is conserved, each with first a state that all the others flow to.
   * What a cell must meet for that is added to `conditions`.
   */
  laws(members: ReadonlySet<number>, conditions: Expr[]): number[][] {
    const onward = this.arrows.map((): number[] => []);
    const links = this.arrows.map((): number[] => []);
    for (const state of members) {
      for (const from of this.sourcesOf(state, members)) {
        onward[from].push(state);
        links[from].push(state);
        links[state].push(from);
      }
    }
    const depth: number[] = [];
    for (const [k, loop] of components(onward).entries()) for (const state of loop) depth[state] = k;
    const people = this.frozen.shares?.people
      .map((state) => this.places.get(state) as number)
      .filter((state) => members.has(state));
    const groups = components(links).filter((group) => members.has(group[0]) && !people?.includes(group[0]));
    const conserved = groups.filter((group) => this.balances(group, members, "abs", conditions));
    return [...(people ? [people] : []), ...conserved].map((group) => group.toSorted((a, b) => depth[a] - depth[b]));
  }

  /**
   * Whether no equilibrium has infection: the susceptible and all that flows to them can only fall, so at rest nobody
   * is infected. What a cell must meet for that is added to `conditions`.
   */
  drains(conditions: Expr[]): boolean {
    const { flows } = this.problem;
    const { roles } = this.frozen;
    const all = new Set(roles.keys());
    const supply = new Set([...all].filter((state) => roles[state] & Role.Susceptible));
    for (const state of supply) for (const from of this.sourcesOf(state, all)) supply.add(from);
    const isPlain = (state: number): boolean =>
      !(roles[state] & Role.Infected) && this.arrows[state].every(({ term }) => term.sign > 0 || !flows.mayGain(term));
    const takesFromSupply = flows.infections.every(({ into, term }) =>
      flows.partners(into, term).some((from) => flows.susceptible.has(from)),
    );
    return (
      !this.frozen.shares &&
      takesFromSupply &&
      [...supply].every(isPlain) &&
      this.balances([...supply], all, "rise", conditions)
    );
  }

  private flowsOn({ needs }: Arrow, occupied: ReadonlySet<number>, anyInfected = false): boolean {
    const isThere = (state: number): boolean =>
      occupied.has(state) || (anyInfected && (this.frozen.roles[state] & Role.Infected) !== 0);
    return needs.every((some) => some.some(isThere));
  }

  private sourcesOf(state: number, members: ReadonlySet<number>): number[] {
    const gains = this.arrows[state].filter((arrow) => arrow.term.sign > 0 && this.flowsOn(arrow, members));
    const partners = gains.flatMap(({ term }) => this.problem.flows.partners(this.frozen.states[state], term));
    return partners.map((other) => this.places.get(other) as number).filter((other) => members.has(other));
  }

  /** Whether no flux changes the group's total, or none makes it rise. A value that no model would choose tells. */
  private balances(
    group: readonly number[],
    members: ReadonlySet<number>,
    what: "abs" | "rise",
    conditions: Expr[],
  ): boolean {
    const g = this.problem.graph;
    const totals = new Map<Expr, [gains: Expr, losses: Expr]>();
    for (const arrow of group.flatMap((state) => this.arrows[state])) {
      if (!this.flowsOn(arrow, members)) continue;
      const total = totals.get(arrow.term.flux) ?? [g.zero, g.zero];
      const side = Number(arrow.term.sign < 0);
      total[side] = g.add(total[side], arrow.coefficient);
      totals.set(arrow.term.flux, total);
    }
    const checks = [...totals.values()].flatMap(([gains, losses]) => {
      if (gains === losses) return what === "abs" ? [] : g.apply("le", g.zero, losses);
      const net = g.sub(gains, losses);
      return g.apply(
        "le",
        what === "abs" ? g.apply("abs", net) : net,
        g.mul(g.constant(ROUNDING), g.apply("abs", losses)),
      );
    });
    if (!checks.every((check) => estimate(check, () => 1, 0, this.generic))) return false;
    for (const check of checks) conditions.push(check);
    return true;
  }
}
