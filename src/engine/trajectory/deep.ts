import { Role } from "../../../assembly/abi.ts";
import { jacobian } from "../../model/graph/derive.ts";
import type { Expr } from "../../model/graph/expr.ts";
import type { Graph } from "../../model/graph/graph.ts";
import type { System, Variable } from "./system.ts";

/** At e^-230 the equations of the infected are linear to rounding, so any smaller size gives the same growth rate. */
const LOG_OF_TINY = -230;

/**
 * The same system with each group of infected states written as size times shape, x = exp(L) w with Σw = 1.
 * A trough of any depth is then an ordinary stretch in which L falls and rises, and costs few steps.
 */
export function inLogarithms(g: Graph, system: System): System {
  const { variables } = system;
  const groups = strains(g, variables);
  const logarithm = (group: number): Expr => g.state(variables.length + group);
  const groupOf = new Map(groups.flatMap((members, group) => members.map((state) => [state, group])));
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
  for (const [group, members] of groups.entries()) {
    const size = g.apply("exp", g.apply("max", logarithm(group), g.constant(LOG_OF_TINY)));
    const perSize = (pick: (variable: Variable) => Expr): Expr[] =>
      sized(
        members.map((state) => pick(variables[state])),
        (other) => (other === group ? size : trueSize(other)),
      ).map((expr) => g.div(expr, size));
    const slopes = perSize(({ rate }) => rate);
    const incidence = perSize((variable) => variable.incidence);
    // A group that starts empty keeps L = 0, and so stays as it was.
    const start = g.sum(members.map((state) => variables[state].start));
    const unit = g.select(start, start, g.one);
    const growth = g.select(start, g.div(g.sum(slopes), g.sum(members.map((state) => g.state(state)))), g.zero);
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
  return { variables: changed, observed: sized(system.observed, trueSize), watched: sized(system.watched, trueSize) };
}

/** The spreading states, in groups that feed one another while infection is rare. */
function strains(g: Graph, variables: readonly Variable[]): number[][] {
  const spreads = (state: number): boolean => (variables[state].role & Role.Spreading) !== 0;
  const entries = jacobian(
    g,
    variables.map(({ rate }, state) => (spreads(state) ? rate : g.zero)),
  ).filter(({ column }) => spreads(column));
  const whenRare = g.withStates(
    entries.map(({ value }) => value),
    (state) => (spreads(state) ? g.zero : undefined),
  );
  const groups = new Map([...variables.keys()].filter(spreads).map((state) => [state, [state]]));
  for (const [k, { row, column }] of entries.entries()) {
    const [a, b] = [groups.get(row), groups.get(column)] as number[][];
    if (a === b || whenRare[k] === g.zero) continue;
    a.push(...b);
    for (const state of b) groups.set(state, a);
  }
  return [...new Set(groups.values())];
}
