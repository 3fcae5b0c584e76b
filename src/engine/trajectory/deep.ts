import { Role } from "../../../assembly/abi.ts";
import { components } from "../../model/graph/components.ts";
import type { Expr } from "../../model/graph/expr.ts";
import type { Graph } from "../../model/graph/graph.ts";
import { liftedJacobian } from "../../model/graph/lifted.ts";
import type { System, Variable } from "./system.ts";

/** At e^-230 the equations of the infected are linear to rounding, so any smaller size gives the same growth rate. */
const LOG_OF_TINY = -230;
/** Keeps a ratio of sizes finite, so that a group that is empty feeds nothing. */
const LOG_OF_HUGE = 700;

/**
 * The same system with each group of spreading states written as size times shape, x = exp(L) w with Σw = 1.
 * A group that others feed is measured against the size of them all, so that it may start empty.
 * A trough of any depth is then an ordinary stretch in which L falls and rises, and costs few steps.
 */
export function inLogarithms(g: Graph, system: System): System {
  const { variables } = system;
  const groups = strains(g, variables);
  const logarithm = (group: number): Expr => g.state(variables.length + group);
  const groupOf = new Map(groups.flatMap(({ members }, group) => members.map((state) => [state, group])));
  const sized = (exprs: readonly Expr[], size: (group: number) => Expr): Expr[] =>
    g.withStates(exprs, (state) => {
      const group = groupOf.get(state);
      return group === undefined ? undefined : g.mul(size(group), g.state(state));
    });
  const trueSize = (group: number): Expr => g.apply("exp", logarithm(group));

  const rates = sized(
    variables.map(({ rate }) => rate),
    trueSize,
  );
  const changed = variables.map((variable, state) => ({ ...variable, rate: rates[state] }));
  const inTrueSizes = (exprs: readonly Expr[]): Expr[] => sized(exprs, trueSize);
  const jumps = system.events.map(({ values }) => {
    const plain = [...values].filter(([{ op, value }]) => op !== "state" || !groupOf.has(value));
    return new Map(plain.map(([target, value]) => [target, inTrueSizes([value])[0]]));
  });
  for (const [group, { members, sources }] of groups.entries()) {
    const size = g.apply("exp", g.apply("max", logarithm(group), g.constant(LOG_OF_TINY)));
    const inUnits = (other: number): Expr =>
      other === group
        ? g.one
        : g.apply("exp", g.apply("min", g.sub(logarithm(other), logarithm(group)), g.constant(LOG_OF_HUGE)));
    const lineage = [...members, ...sources.flatMap((source) => groups[source].members)];
    const perSize = (pick: (state: number) => Expr): Expr[] =>
      sized(lineage.map(pick), (other) =>
        other === group || sources.includes(other) ? g.mul(size, inUnits(other)) : trueSize(other),
      ).map((expr) => g.div(expr, size));
    for (const [k, { values }] of system.events.entries()) {
      if (!lineage.some((state) => values.has(g.state(state)))) continue;
      const after = (state: number): Expr => values.get(g.state(state)) ?? g.state(state);
      // What arrives from outside has a size of its own. All else is in proportion to the lineage, however small that is.
      const arrivals = g.withStates(lineage.map(after), (state) => (lineage.includes(state) ? g.zero : undefined));
      const isFed = g.sum(inTrueSizes(arrivals));
      const [whole, scaled] = [inTrueSizes(lineage.map(after)), perSize(after)];
      const parts = whole.map((value, m) => g.select(isFed, value, scaled[m]));
      const unit = g.select(g.sum(parts), g.sum(parts), g.one);
      for (const [m, state] of members.entries()) jumps[k].set(g.state(state), g.div(parts[m], unit));
      jumps[k].set(logarithm(group), g.add(g.select(isFed, g.zero, logarithm(group)), g.apply("log", unit)));
    }
    const slopes = perSize((state) => variables[state].rate);
    const incidence = perSize((state) => variables[state].incidence);
    // A lineage that starts empty keeps L = 0, and so stays as it was.
    const start = g.sum(lineage.map((state) => variables[state].start));
    const unit = g.select(start, start, g.one);
    const total = g.sum(
      sized(
        lineage.map((state) => g.state(state)),
        inUnits,
      ),
    );
    const growth = g.select(system.events.length ? total : start, g.div(g.sum(slopes), total), g.zero);
    for (const [k, state] of members.entries()) {
      const rate = g.sub(slopes[k], g.mul(growth, g.state(state)));
      changed[state] = {
        ...variables[state],
        rate,
        start: g.div(variables[state].start, unit),
        incidence: incidence[k],
      };
    }
    const { name } = variables[members[0]];
    changed.push({ name, rate: growth, start: g.apply("log", unit), incidence: g.zero, role: Role.Logarithm });
  }
  const events = system.events.map((event, k) => ({ ...event, trigger: inTrueSizes(event.trigger), values: jumps[k] }));
  return {
    ...system,
    variables: changed,
    observed: inTrueSizes(system.observed),
    watched: inTrueSizes(system.watched),
    events,
  };
}

/** The spreading states, in groups that feed one another while they are rare, each with all the groups that feed it. */
function strains(g: Graph, variables: readonly Variable[]): { members: number[]; sources: number[] }[] {
  const feeders = variables.map(() => new Set<number>());
  // A host is not rare when its infection is, so the two are taken in turn.
  for (const kind of [Role.Infected, Role.Renewing]) {
    const spreads = (state: number): boolean =>
      Boolean(variables[state].role & Role.Spreading && variables[state].role & kind);
    const rates = variables.map(({ rate }, state) => (spreads(state) ? rate : g.zero));
    const at = (state: number): Expr | undefined => (spreads(state) ? g.zero : undefined);
    const { entries } = liftedJacobian(g, rates, { first: variables.length, by: spreads, at });
    const sums: Set<number>[] = [];
    for (const { row, column } of entries) {
      if (row >= variables.length) sums[row] ??= new Set();
      for (const state of sums[column] ?? [column]) (sums[row] ?? feeders[row]).add(state);
    }
  }
  const loops = components(feeders.map((set) => [...set].sort((a, b) => a - b))).filter(
    ([first]) => variables[first].role & Role.Spreading,
  );
  const loopOf = new Map(loops.flatMap((members, k) => members.map((state) => [state, k])));
  const groups: { members: number[]; sources: number[] }[] = [];
  for (const members of loops) {
    const fedBy = new Set(members.flatMap((state) => [...feeders[state]].map((from) => loopOf.get(from))));
    const direct = [...groups.keys()].filter((k) => fedBy.has(k));
    groups.push({ members, sources: [...new Set(direct.flatMap((k) => [k, ...groups[k].sources]))] });
  }
  return groups;
}
