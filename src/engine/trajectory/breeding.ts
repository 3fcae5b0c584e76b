// States that are not infected and yet can grow back from a trace: hosts, predators, immune cells, a behaviour that is
// copied. When they return depends on how deep they fell, so they are followed relative to their own size.

import { Role } from "../../../assembly/abi.ts";
import type { Term } from "../../model/flows/terms.ts";
import { components } from "../../model/graph/components.ts";
import { type Expr, hasTime, isSteady, postorder, statesIn } from "../../model/graph/expr.ts";
import type { Graph } from "../../model/graph/graph.ts";
import type { Problem } from "../problem.ts";
import type { System, Variable } from "./system.ts";

/** For each such state its `Role`, with `Spreading` if nothing from outside its own kind can bring it back. */
export function breedingRoles({ flows, graph: g, rates }: Problem): Map<number, number> {
  const mayGain = (term: Term): boolean =>
    flows.mayGain(term) || hasTime(term.coefficient) || term.coefficient.op === "sub";
  const gains = flows.terms.map((terms, state) => (flows.infected.has(state) ? [] : terms.filter(mayGain)));
  // Without an infected line states may have either sign, and only one that is a factor of its own rate keeps its sign.
  const feeders = gains.map((terms, state) =>
    statesIn(terms.flatMap(({ over }) => over)).filter((other) => flows.infected.size || other === state),
  );
  const roles = new Map<number, number>();
  for (const members of components(feeders)) {
    const isBirth = (state: number, term: Term): boolean =>
      statesIn(term.over).some((parent) => members.includes(parent)) &&
      !flows.sources(state, term).some((from) => members.includes(from));
    const isSupplied = members.some((state) => gains[state].some(({ flux }) => flux === g.one));
    if (isSupplied || !members.some((state) => gains[state].some((term) => isBirth(state, term)))) continue;
    const whenGone = g.withStates(
      members.map((state) => rates[state]),
      (state) => (members.includes(state) ? g.zero : undefined),
    );
    const isAlone = whenGone.every((rate) => rate === g.zero);
    if (isAlone || flows.infected.size)
      for (const state of members) roles.set(state, Role.Renewing | (isAlone ? Role.Spreading : 0));
  }
  return roles;
}

/**
 * A share with x' = x (1 - x) h has a trough at 1 too, where x itself has no digits left for it.
 * So 1 - x becomes a state of its own.
 */
export function withComplements(g: Graph, system: System): System {
  const variables = [...system.variables];
  const complements = new Map<Expr, Expr>();
  for (const [state, { name, rate, start, role }] of system.variables.entries()) {
    const isRest = ({ op, args }: Expr): boolean => op === "sub" && args[1] === g.state(state) && isSteady(args[0]);
    const stops = (rest: Expr): boolean =>
      g.rewrite([rate], (expr) => (expr === rest ? g.zero : undefined))[0] === g.zero;
    const rest = role & Role.Renewing ? postorder([rate]).filter(isRest).find(stops) : undefined;
    // A jump in either would leave the other behind.
    if (!rest || postorder([rest]).some((leaf) => system.events.some(({ values }) => values.has(leaf)))) continue;
    complements.set(rest, g.state(variables.length));
    const opposite = g.neg(rate);
    variables.push({
      name: `what is left beside ${name}`,
      rate: opposite,
      incidence: opposite,
      start: g.sub(rest.args[0], start),
      role: Role.Renewing | Role.Spreading,
    });
  }
  if (!complements.size) return system;
  const using = (exprs: readonly Expr[]): Expr[] => g.rewrite(exprs, (expr) => complements.get(expr));
  const changed = variables.map((variable): Variable => {
    const [rate, incidence] = using([variable.rate, variable.incidence]);
    return { ...variable, rate, incidence };
  });
  return { ...system, variables: changed, observed: using(system.observed), watched: using(system.watched) };
}
