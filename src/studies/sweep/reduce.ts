import { traitsOf } from "../../engine/metric.ts";
import { SEVERITY } from "../../engine/status.ts";
import type { AxisValues } from "../../run/axes.ts";
import { Collector, type MetricColumn } from "../../run/collect.ts";
import type { Tile } from "../../run/tiles.ts";
import type { SweepPlan } from "./plan.ts";

/** Far more than any print resolves. */
const MOST_CELLS = 4e6;
const MOST_ALONG = 1e5;

/** How many values each axis keeps. Only the two that span a picture lose any, and a list never does. */
function countsOf(axes: readonly AxisValues[]): number[] {
  const counts = axes.map(({ values }) => values.length);
  const spanning = [...counts.keys()].filter((k) => counts[k] > 1).slice(0, 2);
  const free = spanning.filter((k) => axes[k].scale !== "list").sort((a, b) => counts[a] - counts[b]);
  let room = counts.reduce((left, count, k) => (free.includes(k) ? left : left / count), MOST_CELLS);
  for (const [place, k] of free.entries()) {
    const share = place < free.length - 1 ? Math.sqrt(room) : room;
    counts[k] = Math.min(counts[k], MOST_ALONG, Math.max(2, Math.floor(share)));
    room /= counts[k];
  }
  return counts;
}

/**
 * Gathers as much of a sweep as a figure can show. Each block of cells is stood for by its middle one, unless another has
 * a worse status or a smaller misfit: no flag and no best fit is lost.
 */
export class Reducer {
  readonly cells: number;
  readonly metrics: readonly MetricColumn[];
  private readonly counts: readonly number[];
  private readonly collector: Collector;

  constructor(private readonly plan: SweepPlan) {
    this.counts = countsOf(plan.axes);
    this.cells = plan.axes.length ? this.counts.reduce((a, b) => a * b) : plan.cells;
    this.collector = new Collector({ ...plan, cells: this.cells });
    this.metrics = this.collector.metrics;
    for (const { values } of this.metrics) values.fill(Number.POSITIVE_INFINITY);
  }

  /** With the values that are kept. The block of the cell `exact` takes that cell's own. */
  axes(exact?: number): AxisValues[] {
    let stride = 1;
    return this.plan.axes.map((axis, k) => {
      const ratio = this.ratio(k);
      const values = Float64Array.from(
        { length: this.counts[k] },
        (_, block) => axis.values[Math.round(block * ratio)],
      );
      const index = exact === undefined ? 0 : Math.floor(exact / stride) % axis.values.length;
      values[Math.round(index / ratio)] = axis.values[index];
      stride *= axis.values.length;
      return { ...axis, values };
    });
  }

  add(tile: Tile): void {
    if (this.cells === this.plan.cells) {
      this.collector.add(tile);
      return;
    }
    const { blocks, isMiddle } = this.locate(tile);
    for (const [k, metric] of this.metrics.entries()) {
      const [{ values, status }, { isLoss }] = [metric, traitsOf(metric)];
      const from = tile.columns[k];
      for (let cell = 0; cell < tile.count; cell++) {
        const block = blocks[cell];
        if (SEVERITY[from.status[cell]] < SEVERITY[status[block]]) continue;
        const isChosen = isLoss ? from.values[cell] < values[block] : isMiddle[cell];
        if (!isChosen && from.status[cell] === status[block]) continue;
        values[block] = from.values[cell];
        status[block] = from.status[cell];
      }
    }
  }

  private ratio(axis: number): number {
    return (this.plan.axes[axis].values.length - 1) / (this.counts[axis] - 1) || 1;
  }

  private locate({ first, count }: Tile): { blocks: Int32Array; isMiddle: Uint8Array } {
    const [blocks, isMiddle] = [new Int32Array(count), new Uint8Array(count).fill(1)];
    let [stride, keptStride] = [1, 1];
    for (const [k, { values }] of this.plan.axes.entries()) {
      const ratio = this.ratio(k);
      let index = Math.floor(first / stride) % values.length;
      for (let cell = 0, left = stride - (first % stride); cell < count; left = stride) {
        const block = Math.round(index / ratio);
        const middle = Number(Math.round(block * ratio) === index);
        for (const end = Math.min(count, cell + left); cell < end; cell++) {
          blocks[cell] += block * keptStride;
          isMiddle[cell] &= middle;
        }
        if (++index === values.length) index = 0;
      }
      stride *= values.length;
      keptStride *= this.counts[k];
    }
    return { blocks, isMiddle };
  }
}
