import type { Sampling, Settings } from "./trajectory/integrator.ts";
import type { Solver } from "./trajectory/trajectories.ts";

export interface Integration {
  /** Where the window of peaks, totals, means, least values and cycles starts; in a simulation, the output. */
  readonly from?: number;
  readonly until?: number;
  readonly solver?: Solver;
  /** The fixed step of `rk4`. */
  readonly step?: number;
  readonly maxStep?: number;
  readonly rtol?: number;
  readonly atol?: number;
}

export interface Series {
  /** A state or a definition, in its spelled form. */
  readonly of: string;
  /** The values are rises since the row before. */
  readonly increase: boolean;
  /** One for each time; null where nothing was observed. */
  readonly values: readonly (number | null)[];
}

export interface Observations {
  /** Not negative, and never falling. */
  readonly times: readonly number[];
  readonly series: readonly Series[];
  /** Where the file had dates: that of t = 0, as 2020-03-02. */
  readonly start?: string;
}

export const DEFAULT_RTOL = 1e-6;

export function settingsOf(integration: Integration, until: number, sampling: Sampling, capacity: number): Settings {
  const { from, rtol = DEFAULT_RTOL, atol, step, maxStep } = integration;
  const longest = Math.min(step ?? Number.POSITIVE_INFINITY, maxStep ?? Number.POSITIVE_INFINITY);
  return { from, until, rtol, atol, maxStep: longest, sampling, capacity };
}

export function samplingOf({ times, series }: Observations = { times: [], series: [] }): Sampling {
  // A rise in a first row at t = 0 happened before the run, so the model has nothing to set against it.
  const value = ({ increase, values }: Series, row: number): number =>
    increase && row === 0 && times[0] === 0 ? Number.NaN : (values[row] ?? Number.NaN);
  return {
    times,
    traced: false,
    observed: times.flatMap((_, row) => series.map((column) => value(column, row))),
    increases: series.map(({ increase }) => increase),
  };
}
