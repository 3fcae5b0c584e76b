import { host } from "#host";
import { RunField } from "../../assembly/abi.ts";
import { judgeRun } from "../engine/evaluator.ts";
import { type Finding, Findings, mergeFindings } from "../engine/findings.ts";
import { settingsOf } from "../engine/integration.ts";
import { checkQuantity } from "../engine/metric.ts";
import { Problem } from "../engine/problem.ts";
import { reviewModel, reviewTrajectories } from "../engine/review.ts";
import { hasValue, STATUSES, statusCode } from "../engine/status.ts";
import { Trajectories } from "../engine/trajectory/trajectories.ts";
import type { Model } from "../model/model.ts";
import { tidied } from "./axes.ts";
import { checkLimit } from "./limits.ts";
import { gridOf } from "./plan.ts";
import type { Curve, Simulation } from "./result.ts";
import { badSetting, checkData, checkIntegration, checkSet, checkVaried } from "./settings.ts";
import type { SimulationStudy } from "./study.ts";
import { wordFindings } from "./tally.ts";
import type { RunOptions } from "./tiles.ts";

/** Values of trace that the kernel holds at once, if more than one curve fits. */
const TRACE_ROOM = 2 ** 22;

/** The largest of 1, 2 or 5 times a power of ten that gives 200 intervals or more. */
function defaultSpacing(until: number): number {
  const [digits, exponent] = (until / 200).toExponential(12).split("e");
  return Number(`${[5, 2, 1].find((step) => step <= Number(digits))}e${exponent}`);
}

function outputTimes({ at, every }: SimulationStudy, until: number): Float64Array {
  if (at) {
    if (every !== undefined) badSetting("--at lists the output times, so --every cannot go with it");
    if (!at.length || !at.every((time) => time >= 0)) badSetting("--at needs times from 0 on");
    checkLimit("times", at.length, "list fewer");
    return Float64Array.from(at).sort();
  }
  const spacing = every ?? defaultSpacing(until);
  if (!(spacing > 0 && Number.isFinite(spacing))) badSetting(`--every must be above 0, not ${spacing}`);
  const intervals = Math.ceil((until / spacing) * (1 - 1e-14));
  checkLimit("times", intervals, "give a larger --every");
  return Float64Array.from({ length: intervals + 1 }, (_, k) => (k === intervals ? until : tidied(k * spacing)));
}

function checkShown(model: Model, show: readonly string[]): string[] {
  const states = new Set(model.states.map(({ name }) => name));
  return [...new Set(show.map((name) => checkQuantity(model, name)))].filter((name) => !states.has(name));
}

/** The same study with every name in its spelled form. */
export function checkSimulation(model: Model, asked: SimulationStudy): SimulationStudy {
  const set = Object.fromEntries(checkSet(model, asked.set));
  const data = asked.data && checkData(model, asked.data);
  return {
    ...asked,
    set,
    axes: checkVaried(model, asked.axes),
    show: checkShown(model, asked.show),
    ...(data && { data }),
  };
}

export async function runSimulation(
  model: Model,
  asked: SimulationStudy,
  options: RunOptions = {},
): Promise<Simulation> {
  const study = checkSimulation(model, asked);
  const set = new Map(Object.entries(study.set));
  const latest = study.at?.reduce((a, b) => Math.max(a, b), 0);
  const until = study.until ?? (latest === 0 ? 1 : (latest ?? study.data?.times.at(-1)));
  const integration = checkIntegration({ ...study, until }, latest);
  const times = outputTimes(study, integration.until);
  const grid = gridOf(model, study.axes, set);
  const names = [...model.states.map(({ name }) => name), ...study.show];
  checkLimit(
    "traced",
    grid.cells * times.length * names.length,
    "ask for fewer times or curves, or sweep a metric instead",
  );

  const problem = new Problem(model, set, grid.varied);
  const warnings = [...reviewModel(problem), ...reviewTrajectories(problem, integration)];
  const capacity = Math.max(1, Math.min(32, grid.cells, Math.floor(TRACE_ROOM / (times.length * names.length))));
  const settings = settingsOf(
    integration,
    integration.until,
    { times, traced: true, observed: [], increases: [] },
    capacity,
  );
  const wanted = { observed: names.map((name) => problem.quantity(name)), integrated: [], watched: [] };
  const trajectories = new Trajectories(await host.runtime(), problem, wanted, integration.solver ?? "auto", settings);

  const curves: Curve[] = [];
  const found = new Map<string, Finding>();
  for (let first = 0; first < grid.cells; first += capacity) {
    if (first > 0) await host.pause();
    options.signal?.throwIfAborted();
    const cells = grid.cellsOf(first, Math.min(capacity, grid.cells - first));
    const runs = trajectories.run(cells);
    const findings = new Findings();
    for (let cell = 0; cell < cells.count; cell++) {
      let status = judgeRun(runs, cell, findings);
      const trace = runs.trace(cell);
      if (hasValue(status) && !trace.every(Number.isFinite)) {
        findings.undefinedValue(cell);
        status = statusCode("failed");
      }
      const finite = (value: number): number => (Number.isFinite(value) ? value : Number.NaN);
      curves.push({
        at: cells.columns.map((column) => column[cell]),
        columns: names.map((_, k) => times.map((_time, row) => finite(trace[row * names.length + k]))),
        status: STATUSES[status],
        steps: runs.records[cell * runs.recordLength + RunField.Steps],
      });
    }
    mergeFindings(found, findings.list(), first);
    options.onProgress?.({ done: curves.length, total: grid.cells });
  }
  warnings.push(...wordFindings(grid, found.values(), "curves"));
  return { kind: "simulate", study, model, times, names, axes: grid.axes, curves, warnings };
}
