import { host } from "#host";
import { RunField } from "../../../assembly/abi.ts";
import { type Finding, Findings, mergeFindings } from "../../engine/findings.ts";
import { settingsOf } from "../../engine/integration.ts";
import { statusOfRun } from "../../engine/outcome.ts";
import { hasValue, STATUSES, statusCode } from "../../engine/status.ts";
import { buildSystem } from "../../engine/trajectory/system.ts";
import { type Runs, Trajectories } from "../../engine/trajectory/trajectories.ts";
import { jsonClosing, jsonOpening } from "../../io/json.ts";
import { counted } from "../../model/limits.ts";
import type { Model } from "../../model/model.ts";
import { type Design, runsOf } from "../../run/design.ts";
import { wordFindings } from "../../run/tally.ts";
import type { RunOptions } from "../../run/tiles.ts";
import type { Runner } from "../kind.ts";
import { planSimulation, type SimulationPlan } from "./plan.ts";
import { isRt, RT, risingIn, rtAlong } from "./shown.ts";
import type { Curve, Simulation, SimulationStudy } from "./study.ts";

/** Values of trace that the kernel holds at once, if more than one curve fits. */
const TRACE_ROOM = 2 ** 22;

const MOST_EVENTS = 10_000;

function eventTimes(runs: Runs, cell: number, findings: Findings): number[] {
  const { times, isWhole } = runs.log(cell);
  if (!isWhole) findings.remark(cell, "many-events", MOST_EVENTS);
  return [...new Set(times)];
}

/** Hands over a curve for each cell of `grid`, and gives what was found on the way. */
async function integrate(
  plan: SimulationPlan,
  grid: Design,
  options: RunOptions,
  take: (curve: Curve) => void,
): Promise<Finding[]> {
  const { study, model, integration, times, names } = plan;
  const problem = plan.problem.running;
  // Rt needs the parameters that events change, whether or not they are shown.
  const hasRt = names.some((name) => isRt(model, name));
  const traced = hasRt ? [...names, ...model.assigned] : names;
  const capacity = Math.max(1, Math.min(32, grid.cells, Math.floor(TRACE_ROOM / (times.length * names.length))));
  // The first row of a trace is the start, from which the first rise counts.
  const settings = settingsOf(
    integration,
    integration.until,
    { times: [study.from ?? 0, ...times], traced: true, observed: [], increases: [] },
    capacity,
  );
  const runtime = await host.runtime();
  const rt = hasRt ? rtAlong(runtime, problem, times) : undefined;
  const observed = traced.map((name) =>
    isRt(model, name) ? problem.graph.zero : problem.quantity(risingIn(name) ?? name),
  );
  const system = buildSystem(problem, { observed, integrated: [], watched: [], logged: "events" }, settings.rtol);
  const logRoom = model.events.length && MOST_EVENTS;
  const trajectories = new Trajectories(runtime, problem, system, integration.solver ?? "auto", {
    ...settings,
    logRoom,
  });

  const found = new Map<string, Finding>();
  for (let first = 0; first < grid.cells; first += capacity) {
    if (first > 0) await host.pause();
    options.signal?.throwIfAborted();
    const cells = grid.cellsOf(first, Math.min(capacity, grid.cells - first));
    const runs = trajectories.run(cells);
    const findings = new Findings();
    for (let cell = 0; cell < cells.count; cell++) {
      let status = statusOfRun(runs, cell, findings);
      const trace = runs.trace(cell);
      const at = cells.columns.map((column) => column[cell]);
      if (hasValue(status) && !trace.subarray(traced.length).every(Number.isFinite)) {
        findings.undefinedValue(cell);
        status = statusCode("failed");
      }
      const finite = (value: number): number => (Number.isFinite(value) ? value : Number.NaN);
      const columns = traced.map((name, k): Float64Array => {
        const valueIn = (row: number): number => trace[(row + 1) * traced.length + k];
        const riseTo = (time: number, row: number): number =>
          time > (study.from ?? 0) ? finite(valueIn(row) - valueIn(row - 1)) : Number.NaN;
        return times.map(risingIn(name) ? riseTo : (_, row) => finite(valueIn(row)));
      });
      if (rt) columns[names.indexOf(RT)] = rt(at, columns.splice(names.length), columns.slice(0, model.states.length));
      if (rt && hasValue(status) && columns[names.indexOf(RT)].some(Number.isNaN))
        findings.remark(cell, "rt-undefined");
      take({
        at,
        columns,
        status: STATUSES[status],
        steps: runs.records[cell * runs.recordLength + RunField.Steps],
        ...(logRoom && { events: eventTimes(runs, cell, findings) }),
      });
    }
    mergeFindings(found, findings.list(), first);
    options.onProgress?.({ done: first + cells.count, total: grid.cells });
  }
  return [...found.values()];
}

async function simulate(plan: SimulationPlan, options: RunOptions): Promise<Simulation> {
  const { study, model, times, grid, sample } = plan;
  const bands = sample && new (await import("./bands.ts")).Bands(plan, sample.count);
  const design = sample ? runsOf(grid, sample) : grid;
  const curves: Curve[] = bands?.curves ?? [];
  const found = await integrate(plan, design, options, (curve) => (bands ? bands.add(curve) : curves.push(curve)));
  const worded = wordFindings(design, found, sample ? "runs" : "curves");
  const warnings = [...plan.warnings, ...worded, ...(bands?.losses.warnings(grid) ?? [])];
  return { kind: "simulate", study, model, times, names: (bands ?? plan).names, axes: grid.axes, curves, warnings };
}

function* json({ study, times, names, axes, curves, warnings }: Simulation): Generator<string> {
  yield `${jsonOpening(study)}"times":${JSON.stringify([...times])},\n"curves":[`;
  for (const [k, { at, columns, status, steps, events }] of curves.entries()) {
    const varied = Object.fromEntries(axes.map(({ name }, axis) => [name, at[axis]]));
    const values = Object.fromEntries(names.map((name, column) => [name, [...columns[column]]]));
    yield `${k ? "," : ""}\n${JSON.stringify({ at: varied, status, steps, events, values })}`;
  }
  yield jsonClosing(warnings);
}

export const runSimulation = async (
  model: Model,
  study: SimulationStudy,
  options: RunOptions = {},
): Promise<Simulation> => simulate(planSimulation(model, study), options);

export const runner: Runner<SimulationStudy, Simulation, SimulationPlan> = {
  plan: planSimulation,
  run: async (plan, options) => ({ result: await simulate(plan, options), made: counted(plan.grid.cells, "curve") }),
  json,
};
