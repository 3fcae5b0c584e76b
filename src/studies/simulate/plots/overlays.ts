import { host } from "#host";
import { inspect } from "../../../analysis/inspect.ts";
import { Equilibria } from "../../../engine/equilibrium/equilibria.ts";
import { changesWithTime } from "../../../engine/evaluator.ts";
import type { Stability } from "../../../engine/status.ts";
import type { FigureOptions } from "../../../figure/options.ts";
import { SMOOTH_POINTS } from "../../../figure/plots/curves.ts";
import type { TileOptions } from "../../../run/tiles.ts";
import { steadyProblem } from "../../steady.ts";
import { runSimulation } from "../run.ts";
import { INCREASE } from "../shown.ts";
import type { Simulation } from "../study.ts";

/** Samples share this many values, down to the times that still give a fair curve. */
const SAMPLED_VALUES = 4e6;
const FEWEST_POINTS = 100;

export interface MarkedEquilibrium {
  /** Index into the simulation's curves. */
  readonly curve: number;
  /** One value for each state of the model; NaN for a counter. */
  readonly state: readonly number[];
  readonly endemic: boolean;
  readonly stability: Stability;
}

/** What a figure shows beyond its result's own columns. */
export interface Overlays {
  /** For a phase portrait. */
  readonly equilibria?: readonly MarkedEquilibrium[];
  /** The same simulation at closely spaced times, with a column for every observed quantity too. Drawn in its place. */
  readonly dense?: Simulation;
  /** With samples: the rises between the observations, which do not follow from the medians. */
  readonly rises?: Simulation;
}

async function equilibriaOf(result: Simulation): Promise<MarkedEquilibrium[]> {
  const problem = steadyProblem(result);
  if (!problem || changesWithTime(problem)) return [];
  const search = new Equilibria(await host.runtime(), problem, [], 1);
  const whole = (state: readonly number[]): number[] =>
    result.model.states.map((_, k) => state[search.frozen.states.indexOf(k)] ?? Number.NaN);
  return result.curves.flatMap(({ at }, curve) =>
    inspect(search, at).roots.flatMap(({ state, endemic, stability }) =>
      stability ? [{ curve, state: whole(state), endemic, stability }] : [],
    ),
  );
}

export async function overlaysOf(
  result: Simulation,
  options: FigureOptions,
  { signal }: TileOptions,
): Promise<Overlays> {
  const { study, model, times } = result;
  const until = study.until ?? (times[times.length - 1] || 1);
  const { from = 0 } = study;
  const isShown = (time: number): boolean => time >= from && time <= until;
  const observed = study.data?.times.filter(isShown) ?? [];
  const sums = model.arrays.flatMap(({ name, kind }) => (kind === "state" ? name : []));
  const show = [...study.show, ...sums, ...(study.data?.series.map(({ of }) => of) ?? [])];
  const room = SAMPLED_VALUES / ((study.samples ?? 0) * (model.states.length + show.length));
  const points = Math.round(Math.max(FEWEST_POINTS, Math.min(SMOOTH_POINTS, room)));
  const even = Array.from({ length: points }, (_, k) => from + ((until - from) * k) / points);
  // A fast start is over within the first of the evenly spaced times.
  const early = Array.from({ length: 40 }, (_, k) => from + ((k + 1) / 41) ** 3 * (even[4] - from));
  // With both sides of each jump, it is drawn upright and at its full height.
  const jumps = result.curves
    .flatMap(({ events = [] }) => events.flatMap((time) => [time - 1e-9 * until, time]))
    .filter(isShown);
  const at = [
    ...new Set([
      ...even,
      ...early,
      until,
      ...observed,
      ...jumps.slice(0, 10 * points),
      ...(times.length <= 10 * points ? times : []),
    ]),
  ];
  const again = (times: readonly number[], names: readonly string[]): Promise<Simulation> =>
    runSimulation(model, { ...study, until, at: times, every: undefined, above: undefined, show: names }, { signal });
  const rising = study.data?.series.flatMap(({ of, increase }) => (increase ? INCREASE + of : [])) ?? [];
  const rises = study.samples && rising.length && observed.length ? await again(observed, rising) : undefined;
  return { dense: await again(at, show), rises, equilibria: options.phase ? await equilibriaOf(result) : undefined };
}
