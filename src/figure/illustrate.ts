// Computes what a figure shows beyond its result's own columns, then draws it.
import { host } from "#host";
import { inspect } from "../analysis/inspect.ts";
import { Equilibria } from "../engine/equilibrium/equilibria.ts";
import { isFrozen } from "../engine/evaluator.ts";
import { Problem } from "../engine/problem.ts";
import { reviewEquilibria } from "../engine/review.ts";
import { InputError } from "../model/diagnostic.ts";
import { planSweep } from "../sweep/plan.ts";
import type { Simulation, SweepResult } from "../sweep/result.ts";
import { runSimulation } from "../sweep/simulate.ts";
import type { FigureOptions } from "../sweep/study.ts";
import { runSweep } from "../sweep/sweep.ts";
import type { TileOptions } from "../sweep/tiles.ts";
import { checkDrawable } from "./check.ts";
import { drawFigure } from "./draw.ts";
import type { Drawable, Figure } from "./figure.ts";
import type { BranchPoint, MarkedEquilibrium, Overlays } from "./overlays.ts";

/** More points than a printed line can show. */
const SMOOTH = 2000;

/** Undefined where R0 and equilibria mean nothing for this result. */
function steadyProblem({ model, study, axes }: SweepResult | Simulation): Problem | undefined {
  const problem = new Problem(
    model,
    new Map(Object.entries(study.set)),
    axes.map(({ name }) => name),
  );
  try {
    reviewEquilibria(problem, []);
    return problem;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

async function branchesOf(result: SweepResult, problem: Problem): Promise<Overlays["branches"]> {
  const levels = result.metrics.filter(({ kind }) => kind === "endemic");
  const [along, ...others] = result.axes.filter(({ values }) => values.length > 1);
  if (!levels.length || !along || others.length) return undefined;
  const search = new Equilibria(
    await host.runtime(),
    problem,
    levels.map(({ of }) => problem.quantity(of)),
    1,
  );
  const stride = Math.ceil(along.values.length / SMOOTH);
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

async function sweepOverlays(result: SweepResult, run: TileOptions): Promise<Overlays> {
  const problem = result.axes.length ? steadyProblem(result) : undefined;
  if (!problem) return {};
  const branches = await branchesOf(result, problem);
  // Where rates change with time, R0 at t = 0 says little about a trajectory.
  if (result.metrics.some(({ kind }) => kind === "r0") || isFrozen(problem)) return { branches };
  // A reduced result has fewer values than its study.
  const axes = result.axes.map(({ name, values }) => ({ name, values: [...values] }));
  const { metrics } = await runSweep(planSweep(result.model, { ...result.study, axes, metrics: ["r0"] }), run);
  return { branches, r0: metrics[0].values };
}

async function equilibriaOf(result: Simulation): Promise<MarkedEquilibrium[]> {
  const problem = steadyProblem(result);
  if (!problem || isFrozen(problem)) return [];
  const search = new Equilibria(await host.runtime(), problem, [], 1);
  const whole = (state: readonly number[]): number[] =>
    result.model.states.map((_, k) => state[search.frozen.states.indexOf(k)] ?? Number.NaN);
  return result.curves.flatMap(({ at }, curve) =>
    inspect(search, at).roots.flatMap(({ state, endemic, stability }) =>
      stability ? [{ curve, state: whole(state), endemic, stability }] : [],
    ),
  );
}

async function simulationOverlays(
  result: Simulation,
  options: FigureOptions,
  { signal }: TileOptions,
): Promise<Overlays> {
  const { study, model, times } = result;
  const until = study.until ?? (times[times.length - 1] || 1);
  const observed = study.data?.times.filter((time) => time <= until) ?? [];
  const even = Array.from({ length: SMOOTH }, (_, k) => (until * k) / SMOOTH);
  // A fast start is over within the first of the evenly spaced times.
  const early = Array.from({ length: 40 }, (_, k) => ((k + 1) / 41) ** 3 * even[4]);
  const at = [...new Set([...even, ...early, until, ...observed, ...(times.length <= 10 * SMOOTH ? times : [])])];
  const show = [...study.show, ...(study.data?.series.map(({ of }) => of) ?? [])];
  const dense = await runSimulation(model, { ...study, until, at, every: undefined, show }, { signal });
  return { dense, equilibria: options.phase ? await equilibriaOf(result) : undefined };
}

export async function illustrate(
  result: Drawable,
  options: FigureOptions = {},
  run: TileOptions = {},
): Promise<Figure> {
  if (result.kind === "sensitivity") return drawFigure(result, options);
  checkDrawable(result.study, result.model, options);
  const overlays =
    result.kind === "sweep" ? await sweepOverlays(result, run) : await simulationOverlays(result, options, run);
  return drawFigure(result, options, overlays);
}
