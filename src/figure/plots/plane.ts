// A sweep's cells as a heatmap lays them out.
import { range } from "d3-array";
import type { AxisValues } from "../../run/axes.ts";
import { type Axis, indexAxis, isConstant } from "../layout/axis.ts";
import { distinctLabels } from "../text/numbers.ts";
import type { Label } from "../text/runs.ts";

/** Up to here the outer cells are drawn whole. Finer ones are halved, so that the axis is just the range asked for. */
const COARSE = 20;

export interface CellAxis {
  readonly axis: Axis;
  /** For each cell in the order drawn: what it adds to the index into a result's column. */
  readonly offsets: Int32Array;
  /** Where on `axis` a fractional cell number lies. Cell i is centred on i. */
  at(cell: number): number;
  /** Where the model's own value lies on `axis`, if it does. */
  readonly base?: number;
}

/** A list keeps its order if that is rising or falling, and is sorted otherwise. */
function drawingOrder(values: Float64Array): number[] {
  const order = range(values.length);
  return values.every((value, i) => i === 0 || value < values[i - 1])
    ? order
    : order.sort((a, b) => values[a] - values[b]);
}

function placeInList(values: readonly number[], value: number): number | undefined {
  if (values.includes(value)) return values.indexOf(value);
  const i = values.findIndex((each, n) => n > 0 && each < value !== values[n - 1] < value);
  return i < 0 ? undefined : i - (values[i] - value) / (values[i] - values[i - 1]);
}

export function cellAxis({ name, scale, values: given, base }: AxisValues, stride: number, label: Label): CellAxis {
  const order = drawingOrder(given);
  const values = order.map((i) => given[i]);
  const offsets = Int32Array.from(order, (i) => i * stride);
  const [first, last, steps] = [values[0], values[values.length - 1], values.length - 1];
  const [low, high] = [Math.min(first, last), Math.max(first, last)];
  if (scale === "list" || isConstant(low, high)) {
    return {
      axis: { ...indexAxis(distinctLabels(values), label), name, values },
      offsets,
      at: Number,
      base: placeInList(values, base),
    };
  }
  const at = (cell: number): number =>
    scale === "log" ? first * (last / first) ** (cell / steps) : first + ((last - first) * cell) / steps;
  const domain = values.length <= COARSE ? ([at(-0.5), at(steps + 0.5)] as const) : ([first, last] as const);
  return {
    axis: { name, label, scale, domain, values },
    offsets,
    at,
    base: base >= low && base <= high ? base : undefined,
  };
}

/** One facet's cells: cell (i, j) has the index `origin + columns[i] + rows[j]`. */
export interface Plane {
  readonly origin: number;
  readonly columns: Int32Array;
  readonly rows: Int32Array;
}
