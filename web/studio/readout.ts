import { minIndex } from "d3-array";
import type { Metric } from "../../src/engine/metric.ts";
import { STATUSES, type Status } from "../../src/engine/status.ts";
import type { SweepResult } from "../../src/studies/sweep/study.ts";
import type { Point } from "../state/session.ts";

export interface Reading extends Metric {
  readonly value: number;
  readonly status: Status;
  /** Around a median, where 95% of the samples lie. */
  readonly interval?: readonly [low: number, high: number];
}

/** What one cell of a result holds. */
export interface Readout {
  readonly point: Point;
  readonly readings: readonly Reading[];
}

function nearest({ axes }: SweepResult, wanted: Point): { cell: number; point: Point } {
  let [cell, stride] = [0, 1];
  const point = axes.map(({ name, values }) => {
    const target = wanted.find((each) => each.name === name)?.value ?? values[0];
    const index = minIndex(values, (value) => Math.abs(value - target));
    cell += index * stride;
    stride *= values.length;
    return { name, value: values[index] };
  });
  return { cell, point };
}

function row({ study, cells }: SweepResult, wanted: number): { cell: number; point: Point } {
  const cell = Math.min(cells - 1, Math.max(0, wanted));
  return { cell, point: (study.table?.columns ?? []).map(({ name, values }) => ({ name, value: values[cell] })) };
}

/** Of the cell nearest to a point, or of a table's row. */
export function readoutOf(result: SweepResult, where: Point | number): Readout {
  const { cell, point } = typeof where === "number" ? row(result, where) : nearest(result, where);
  const readings = result.metrics.flatMap(({ values, status, ...metric }, k): Reading[] => {
    const reading = { ...metric, value: values[cell], status: STATUSES[status[cell]] };
    if (!metric.statistic) return [reading];
    if (metric.statistic === "median") {
      const [low, high] = result.metrics.slice(k + 1, k + 3).map((column) => column.values[cell]);
      return [{ ...reading, interval: [low, high] }];
    }
    const isTelling = metric.statistic === "above" || (metric.statistic === "missing" && reading.value > 0);
    // The median bears the flag.
    return isTelling ? [{ ...reading, status: "ok" }] : [];
  });
  return { point, readings };
}
