import { host } from "#host";
import { aligned, short } from "../../analysis/text.ts";
import type { Candidate } from "../../engine/control/candidate.ts";
import { Controller } from "../../engine/control/controller.ts";
import type { Replayed } from "../../engine/control/replay.ts";
import { resampled } from "../../engine/control/schedule.ts";
import { Findings } from "../../engine/findings.ts";
import { STATUSES } from "../../engine/status.ts";
import { storedWarnings } from "../../io/json.ts";
import { type Diagnostic, InputError, place } from "../../model/diagnostic.ts";
import { counted } from "../../model/limits.ts";
import { printSyntax } from "../../model/print.ts";
import { canonical } from "../../run/canonical.ts";
import type { RunOptions } from "../../run/tiles.ts";
import type { Runner } from "../kind.ts";
import { type ControlPlan, planControl } from "./plan.ts";
import { ranked } from "./strategies.ts";
import {
  type ByName,
  type ControlledCourse,
  type ControlResult,
  type ControlStudy,
  type Strategy,
  strategyName,
} from "./study.ts";

/** Of a step of the pass that gives the adjoints. */
const ADJOINT_ERROR = 1e-8;

function unmet({ model, objective }: ControlPlan, { excesses }: Candidate): InputError {
  const missed = objective.budgets.flatMap(({ syntax, written }, k) => {
    const by = syntax.kind === "binary" && syntax.operator === "==" ? Math.abs(excesses[k]) : excesses[k];
    const message = `the budget ${printSyntax(syntax)} cannot be met: the closest schedule that was found misses it by ${short(by, 4)}`;
    return by > 0
      ? {
          code: "budget-unmet",
          message,
          fix: "loosen it, or widen the range of a control",
          ...place(model, written.span),
        }
      : [];
  });
  return new InputError(...missed);
}

/** At the times that are asked for, and at those that a figure needs. */
function coursesOf(
  { model, objective, times: asked, even }: ControlPlan,
  controller: Controller,
  candidate: Candidate,
): ControlledCourse[] {
  const prepared = controller.prepare([]);
  const times = Float64Array.from(new Set([...candidate.schedule.times, ...even, ...asked])).sort();
  const [schedule, constant] = [candidate.schedule, controller.constant(prepared)].map((each) =>
    resampled(each, times),
  );
  const [controlled, uncontrolled] = [schedule, constant].map(
    (each) => controller.replay.run([], prepared.start, each)?.course,
  );
  const adjoints = candidate.run(schedule, ADJOINT_ERROR, true) ? controller.passes.adjoints : undefined;
  const places = new Map([...times].map((time, node) => [time, node]));
  const states = model.states.map(({ name }) => name);
  return [asked, [...times]].map((wanted) => {
    const byName = (names: readonly string[], valueAt: (node: number, k: number) => number | undefined): ByName =>
      Object.fromEntries(
        names.map((name, k) => [
          name,
          wanted.map((time) => (valueAt(places.get(time) as number, k) ?? Number.NaN) + 0),
        ]),
      );
    return {
      times: wanted,
      controls: byName(objective.controls, (node, k) => schedule.values[node * objective.controls.length + k]),
      states: byName(states, (node, k) => controlled?.[node][k]),
      adjoints: byName(states, (node, k) => adjoints?.[node * (states.length + 1) + k]),
      uncontrolled: byName(states, (node, k) => uncontrolled?.[node][k]),
    };
  });
}

async function compare(
  { model, objective }: ControlPlan,
  controller: Controller,
  baseline: Replayed | undefined,
  warnings: Diagnostic[],
  { signal, onProgress }: RunOptions,
): Promise<Strategy[]> {
  const { controls } = objective;
  const subsets = Array.from({ length: 2 ** controls.length }, (_, bits) =>
    [...controls.keys()].filter((k) => (bits >> k) & 1),
  );
  const rows: Omit<Strategy, "icer" | "dominated">[] = [];
  for (const free of subsets.sort((a, b) => a.length - b.length)) {
    await host.pause();
    signal?.throwIfAborted();
    const findings = new Findings();
    const { status, replayed } = controller.solve([], findings, 0, free);
    const own = free.length ? replayed : replayed && baseline;
    const averted = own && baseline && model.infected.length ? baseline.infections - own.infections : null;
    const row = {
      controls: free.map((k) => controls[k]),
      status: STATUSES[status],
      cost: own?.cost ?? null,
      spending: own?.spending ?? null,
      averted,
    };
    if (free.length < controls.length)
      warnings.push(...findings.warnings(`with ${free.length ? `only ${row.controls.join(", ")}` : "no control"}, `));
    rows.push(row);
    onProgress?.({ done: rows.length, total: subsets.length });
  }
  return ranked(rows);
}

async function optimise(plan: ControlPlan, options: RunOptions): Promise<ControlResult> {
  const { study, model, objective } = plan;
  options.signal?.throwIfAborted();
  const controller = new Controller(await host.runtime(), plan.problem, plan.until);
  const findings = new Findings();
  const { status, candidate, replayed, optimality } = controller.solve([], findings, 0);
  if (!candidate) throw new InputError(...findings.warnings());
  if (!replayed || !optimality) throw unmet(plan, candidate);
  const budgets = objective.budgets.map(({ syntax }, k) => ({
    budget: printSyntax(syntax),
    slack: -replayed.excesses[k],
    price: candidate.prices[k],
  }));
  const [course, dense] = coursesOf(plan, controller, candidate);
  const prepared = controller.prepare([]);
  const baseline = controller.replay.run([], prepared.start, controller.constant(prepared));
  const warnings = [...plan.warnings, ...findings.warnings()];
  const strategies = study.strategies
    ? { strategies: await compare(plan, controller, baseline, warnings, options) }
    : {};
  const costs = { status: STATUSES[status], cost: replayed.cost, baseline: baseline?.cost ?? null };
  return { kind: "control", study, model, ...costs, optimality, budgets, ...strategies, ...course, dense, warnings };
}

function report({ model, status, cost, baseline, optimality, budgets, strategies }: ControlResult): string {
  const { gap, discrepancy, intervals, starts } = optimality;
  const number = (value: number | null): string => (value === null ? "" : short(value));
  const rows = strategies?.map((each) => [
    strategyName(each),
    ...[each.cost, each.spending, each.averted, each.icer].map(number),
    [
      each.dominated && each.dominated !== "no" ? `${each.dominated} dominated` : "",
      each.status === "ok" ? "" : each.status,
    ]
      .join(" ")
      .trim(),
  ]);
  return [
    ...(model.title ? [model.title, ""] : []),
    `${status === "doubtful" ? "NOT CONVERGED. Best cost found" : "Least cost"}: ${short(cost, 8)}${baseline === null ? "" : `, against ${short(baseline, 8)} with constant controls`}`,
    ...budgets.map(
      ({ budget, slack, price }) =>
        `Budget ${budget}: ${price ? `binding, and a unit of it is worth ${short(Math.abs(price), 4)}` : `${short(slack, 4)} is left`}`,
    ),
    `This is a local optimum, the best of ${starts} starts, on ${intervals} intervals.`,
    `The optimality conditions hold to ${short(gap, 2)} of the cost, and an adaptive run confirms the cost to ${short(discrepancy, 2)}.`,
    ...(rows ? ["", ...aligned([["strategy", "cost", "spending", "averted", "ICER", ""], ...rows])] : []),
    "",
  ].join("\n");
}

const stored = ({ kind, study, model, dense, warnings, ...rest }: ControlResult): object => ({
  ...rest,
  warnings: storedWarnings(warnings),
});

export const runner: Runner<ControlStudy, ControlResult, ControlPlan> = {
  plan: planControl,
  run: async (plan, options) => ({
    result: await optimise(plan, options),
    made: counted(plan.objective.controls.length, "control"),
  }),
  json: (result) => [
    `${JSON.stringify({ format: "episweep-result", version: 1, ...stored(result), study: canonical(result.study) })}\n`,
  ],
  report,
  blocks: async (result) => (await import("./chapter.ts")).controlBlocks(result),
};
