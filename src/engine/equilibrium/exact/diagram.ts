// The equations for assembly/equilibrium/exact/diagram.ts, and the models that it serves.

import { DiagramRow, Role } from "../../../../assembly/abi.ts";
import { components } from "../../../model/graph/components.ts";
import { type Entry, jacobian } from "../../../model/graph/derive.ts";
import type { Expr } from "../../../model/graph/expr.ts";
import type { Problem } from "../../problem.ts";
import type { Law } from "../algebra/laws.ts";
import type { Parameters } from "../algebra/parameters.ts";
import type { Frozen } from "../frozen.ts";
import { scaledRates } from "../scaled.ts";
import { FaceEquations } from "./linearise.ts";

/** Whether each infectious state leads to every other while infection is rare. */
export function isOneInfection({ graph: g }: Problem, { roles, infected }: Frozen, slopes: readonly Entry[]): boolean {
  const among = slopes.filter(({ row, column }) => infected.includes(row) && infected.includes(column));
  const whenRare = g.withStates(
    among.map(({ value }) => value),
    (state) => (infected.includes(state) ? g.zero : undefined),
  );
  const feeders = roles.map((): number[] => []);
  for (const [k, { row, column }] of among.entries()) if (whenRare[k] !== g.zero) feeders[row].push(column);
  return components(feeders).filter((states) => states.some((state) => roles[state] & Role.Infectious)).length === 1;
}

/** Newton's equations for the members and κ, with a second right side that gives the slopes along the curve. */
export function diagramEquations(
  problem: Problem,
  frozen: Frozen,
  parameters: Parameters,
  laws: readonly Law[],
  members: readonly number[],
): Expr[] {
  const g = problem.graph;
  const n = frozen.states.length;
  const [scale, target, pinsScale] = [DiagramRow.Scale, DiagramRow.Target, DiagramRow.PinsScale].map((row) =>
    g.state(n + row),
  );
  const scaled = scaledRates(problem, frozen, () => scale);
  const infectious = g.sum(
    members.filter((state) => frozen.roles[state] & Role.Infectious).map((state) => g.state(state)),
  );
  const pinned = g.mul(g.select(pinsScale, scale, g.one), infectious);
  // Each row is divided by its state, which for this one is κ.
  const rates = [...scaled, g.mul(scale, g.sub(g.div(pinned, target), g.one))];
  const dynamics = { among: [...rates.keys()], rates, jacobian: jacobian(g, rates), laws };
  const rows = new FaceEquations(g, parameters, dynamics, [...members, n]).newton(frozen.entered);
  return rows.flatMap((row, k) => [...row, k === members.length ? g.one : g.zero]);
}
