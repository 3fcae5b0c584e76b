import { host } from "#host";
import { inspect } from "../../../analysis/inspect.ts";
import { Equilibria } from "../../../engine/equilibrium/equilibria.ts";
import { isFrozen } from "../../../engine/evaluator.ts";
import { reads } from "../../../engine/metric.ts";
import type { Problem } from "../../../engine/problem.ts";
import type { Stability } from "../../../engine/status.ts";
import type { FigureOptions } from "../../../figure/options.ts";
import { SMOOTH_POINTS } from "../../../figure/plots/curves.ts";
import { isInfected } from "../../../model/elements.ts";
import { LARGE_MODEL } from "../../../model/limits.ts";
import type { MetricColumn } from "../../../run/collect.ts";
import type { TileOptions } from "../../../run/tiles.ts";
import { steadyProblem } from "../../steady.ts";
import { planSweep } from "../plan.ts";
import { runSweep } from "../run.ts";
import type { SweepResult } from "../study.ts";
import type { Orbit } from "./orbits.ts";
import { type Statistics, statisticsOf } from "./statistics.ts";

export interface BranchPoint {
  /** The value on the sweep's one axis. */
  readonly at: number;
  /** Every equilibrium there: the disease-free one first, then the most infected first. */
  readonly equilibria: readonly { readonly value: number; readonly endemic: boolean; readonly stability: Stability }[];
}

/** What a figure shows beyond its result's own columns. */
export interface Overlays {
  /** R0 in every cell, for the R0 = 1 line over a sweep that did not ask for `r0`. */
  readonly r0?: Float64Array;
  /** The same with its spread, where there are samples. */
  readonly ofR0?: Statistics;
  /** The regime in every cell, where an endemic level may hide an outbreak. */
  readonly regime?: Float64Array;
  /** For a one-axis sweep: the bifurcation diagram of each `endemic` metric, by the metric's name. */
  readonly branches?: ReadonlyMap<string, readonly BranchPoint[]>;
  /** The same of each `cycle` metric, where the model has a period. */
  readonly orbits?: ReadonlyMap<string, readonly Orbit[]>;
}

const FEWEST_POINTS = 30;

async function branchesOf(result: SweepResult, problem: Problem): Promise<Overlays["branches"]> {
  const levels = result.metrics.filter(reads("level"));
  const [along, ...others] = result.axes.filter(({ values }) => values.length > 1);
  if (!levels.length || !along || others.length) return undefined;
  const search = new Equilibria(
    await host.runtime(),
    problem,
    levels.map(({ of }) => problem.quantity(of)),
    1,
  );
  // Each point takes the eigenvalues of two dense matrices, on one thread.
  const room = Math.max(FEWEST_POINTS, SMOOTH_POINTS * Math.min(1, (LARGE_MODEL / problem.rates.length) ** 3));
  const stride = Math.ceil(along.values.length / room);
  const points = [...along.values.filter((_, k) => k % stride === 0 || k === along.values.length - 1)].map((at) => ({
    at,
    roots: inspect(
      search,
      result.axes.map((axis) => (axis === along ? at : axis.values[0])),
    ).roots,
  }));
  const branch = (k: number): BranchPoint[] =>
    points.map(({ at, roots }) => ({
      at,
      equilibria: roots.flatMap(({ observed, endemic, stability }) =>
        stability ? [{ value: observed[k], endemic, stability }] : [],
      ),
    }));
  return new Map(levels.map(({ name }, k) => [name, branch(k)]));
}

export async function overlaysOf(result: SweepResult, _: FigureOptions, run: TileOptions): Promise<Overlays> {
  if (result.study.uncertain?.length) return sampledOverlays(result, run);
  const isLine = result.axes.filter(({ values }) => values.length > 1).length === 1;
  const orbits = new Map<string, Orbit[]>();
  for (const metric of isLine && result.model.period ? result.metrics.filter(reads("cycle")) : [])
    orbits.set(metric.name, await (await import("./orbits.ts")).orbitsOf(result, metric, run.signal));
  return { ...(await steadyOverlays(result, run)), ...(orbits.size && { orbits }) };
}

async function alsoSwept(
  { model, study, axes: kept }: SweepResult,
  metric: string,
  run: TileOptions,
): Promise<SweepResult> {
  // A reduced result has fewer values than its study.
  const axes = kept.map(({ name, values }) => ({ name, values: [...values] }));
  return runSweep(planSweep(model, { ...study, axes, metrics: [metric], from: undefined, above: undefined }), run);
}

/** Branches, orbits and regimes are those of one set of values, so samples have none. */
async function sampledOverlays(result: SweepResult, run: TileOptions): Promise<Overlays> {
  const problem = result.axes.length && !result.metrics.some(reads("r0")) ? steadyProblem(result) : undefined;
  if (!problem || isFrozen(problem)) return {};
  const [ofR0] = statisticsOf(await alsoSwept(result, "r0", run));
  return { r0: ofR0.median.values, ofR0 };
}

async function steadyOverlays(result: SweepResult, run: TileOptions): Promise<Overlays> {
  const problem = result.axes.length ? steadyProblem(result) : undefined;
  if (!problem) return {};
  const branches = await branchesOf(result, problem);
  const column = async (metric: "r0" | "regime"): Promise<Float64Array> =>
    (result.metrics.find(reads(metric)) ?? (await alsoSwept(result, metric, run)).metrics[0]).values;
  // Where rates change with time, R0 at t = 0 says little about a trajectory.
  if (isFrozen(problem) && !result.metrics.some(reads("r0"))) return { branches };
  const r0 = await column("r0");
  const mayHide = ({ of, values }: MetricColumn): boolean =>
    of === undefined || isInfected(result.model, of) ? values.some((value, cell) => value === 0 && r0[cell] > 1) : true;
  const isNeeded = !branches && result.metrics.filter(reads("level")).some(mayHide);
  return { branches, r0, regime: isNeeded ? await column("regime") : undefined };
}
