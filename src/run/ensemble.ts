// From the runs of some cells, each at every sample, to the columns of those cells.

import type { Cells } from "../engine/kernel.ts";
import type { Metric } from "../engine/metric.ts";
import type { Column } from "../engine/outcome.ts";
import { hasValue, SEVERITY, statusCode } from "../engine/status.ts";
import { crossed, type Sample } from "./design.ts";
import { Spread } from "./spread.ts";

export interface Sampling {
  readonly sample: Sample;
  /** For each metric, its columns. */
  readonly statistics: readonly (readonly Metric[])[];
}

const PARTIAL = statusCode("partial");
/** Runs that are held at once, unless one cell has more: they stay in the cache. */
const RUNS = 8192;

export const emptyColumn = (count: number): Column => ({
  values: new Float64Array(count),
  status: new Uint8Array(count),
});

export class Ensemble {
  /** The most cells that it takes at once. */
  readonly capacity: number;
  private readonly inputs: Cells;
  private readonly outputs: readonly Column[];
  private readonly spreads: readonly Spread[];

  constructor(
    private readonly sampling: Sampling,
    varied: number,
  ) {
    const { sample, statistics } = sampling;
    this.capacity = Math.max(1, Math.floor(RUNS / sample.count));
    const count = this.capacity * sample.count;
    this.inputs = { count, columns: Array.from({ length: varied }, () => new Float64Array(count)) };
    this.outputs = statistics.map(() => emptyColumn(count));
    this.spreads = statistics.map(() => new Spread(sample.count));
  }

  /** The runs of `count` cells from `first` on, and where their metrics are to go. */
  runs(cells: Cells, first: number, count: number): [Cells, readonly Column[]] {
    const { sample } = this.sampling;
    return [crossed(cells, sample, first * sample.count, count * sample.count, this.inputs), this.outputs];
  }

  /** Once those runs are done. A cell has the worst status of its samples, or `partial` if only some lack a value. */
  reduce(columns: readonly Column[], first: number, count: number): void {
    const { sample, statistics } = this.sampling;
    let column = 0;
    for (const [k, { values, status }] of this.outputs.entries()) {
      const spread = this.spreads[k];
      for (let cell = 0; cell < count; cell++) {
        const start = cell * sample.count;
        spread.load(values, start);
        let worst = 0;
        for (let run = start; run < start + sample.count; run++)
          if (status[run] !== worst && SEVERITY[status[run]] > SEVERITY[worst]) worst = status[run];
        for (const [n, { statistic = "median", level }] of statistics[k].entries()) {
          columns[column + n].values[first + cell] = spread.get(statistic, level);
          columns[column + n].status[first + cell] = spread.known && !hasValue(worst) ? PARTIAL : worst;
        }
      }
      column += statistics[k].length;
    }
  }
}
