import type { Cells } from "../engine/kernel.ts";
import { InputError } from "../model/diagnostic.ts";
import type { Model, Range } from "../model/model.ts";
import { exp, log } from "../model/portable-math.ts";
import { checkLimit } from "./limits.ts";

/** The values of one parameter or initial value: evenly spaced with both ends included, or listed. */
export type Axis =
  | {
      readonly name: string;
      readonly from: number;
      readonly to: number;
      readonly count: number;
      readonly log?: boolean;
    }
  | { readonly name: string; readonly values: readonly number[] };

export interface AxisValues {
  /** A parameter, or an initial value such as `I(0)`. */
  readonly name: string;
  readonly scale: "linear" | "log" | "list";
  /** In the order asked for, so they may fall; a list may be in any order. */
  readonly values: Float64Array;
  /** The model's own value, after `set`. NaN for an array whose elements differ. */
  readonly base: number;
}

export const DEFAULT_COUNT = 200;
/** Tidying goes through decimal text, which on a longer axis would cost more than the cells. */
const LONGEST_TIDIED = 100_000;

export const countOf = (axis: Axis): number => ("values" in axis ? axis.values.length : axis.count);

export function declaredRange({ parameters, states, arrays }: Model, name: string): Range | undefined {
  const array = arrays.find((each) => (each.kind === "state" ? `${each.name}(0)` : each.name) === name);
  return (array ?? parameters.find((each) => each.name === name) ?? states.find((each) => `${each.name}(0)` === name))
    ?.range;
}

/** `name` over the range that the model declares for it. */
export function declaredAxis(model: Model, name: string, count = DEFAULT_COUNT): Axis {
  const range = declaredRange(model, name);
  if (range) return { name, from: range.from, to: range.to, count, ...(range.log && { log: true }) };
  const fix = `give one, as in --vary ${name}=0.5x:2x:100, or add "in [low, high]" to its line in the model`;
  throw new InputError({ code: "no-range", message: `the model declares no range for ${name}`, fix });
}

export function defaultAxes(model: Model): Axis[] {
  if (model.defaultAxes.length) return model.defaultAxes.map((name) => declaredAxis(model, name));
  const fix = `give --vary ${model.parameters[0]?.name ?? "name"}=0.5x:2x:100, or add a sweep: line to the model`;
  throw new InputError({ code: "no-axes", message: "nothing is varied, and the model names no default axes", fix });
}

function checkAxis(axis: Axis): void {
  const refuse = (problem: string, fix?: string): never => {
    throw new InputError({ code: "bad-axis", message: `the axis of ${axis.name} ${problem}`, fix });
  };
  const count = countOf(axis);
  if (!Number.isInteger(count) || count < 1) refuse(`needs a whole number of values, at least 1, not ${count}`);
  checkLimit("axis", count, `give ${axis.name} fewer values`);
  if (!("values" in axis ? axis.values : [axis.to - axis.from]).every(Number.isFinite)) refuse("needs finite numbers");
  if ("values" in axis) return;
  const { name, from, to } = axis;
  if (axis.log && !(from > 0 && to > 0)) refuse(`is a log axis, so both ends must be above 0, not ${from} and ${to}`);
  if (count === 1 && from !== to) refuse("cannot include both its ends in one value", `write ${name}=${from}`);
  if (count > 1 && from === to) refuse(`starts and ends at ${from}`, "give two different ends, or a single value");
}

/** The number of cells, once the axes are found sound. */
export function checkAxes(axes: readonly Axis[]): number {
  const cells = axes.reduce((product, axis) => product * countOf(axis), 1);
  checkLimit("cells", cells, "give the axes fewer values");
  axes.forEach(checkAxis);
  return cells;
}

/** 0.3 rather than 0.30000000000000004. */
export const tidied = (value: number): number => Number(value.toPrecision(15));

/** Two digits, as a person would choose the end of a range. */
export const rough = (value: number): number => Number(value.toPrecision(2));

export function valuesOf(axis: Axis): Float64Array {
  if ("values" in axis) return Float64Array.from(axis.values);
  const { from, to, count } = axis;
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  const span = axis.log ? log(to / from) : to - from;
  const values = new Float64Array(count);
  for (let k = 0; k < count; k++) {
    const along = (span * k) / (count - 1);
    values[k] = Math.max(low, Math.min(high, axis.log ? from * exp(along) : from + along));
  }
  // A difference carries the rounding of the larger end, and an exponential that of its argument.
  const scale = Math.max(-low, high);
  const decimals = 14 - Number(scale.toExponential().split("e")[1]);
  const tidy = (value: number): number =>
    Number(axis.log || decimals < 0 || decimals > 100 ? value.toPrecision(13) : value.toFixed(decimals)) + 0;
  if (count <= LONGEST_TIDIED && high - low > 1e-9 * count * scale)
    for (let k = 0; k < count; k++) values[k] = tidy(values[k]);
  values[0] = from;
  values[count - 1] = to;
  return values;
}

export function expandAxes(axes: readonly Axis[], base: ReadonlyMap<string, number>): AxisValues[] {
  return axes.map((axis) => ({
    name: axis.name,
    scale: "values" in axis ? "list" : axis.log ? "log" : "linear",
    values: valuesOf(axis),
    base: base.get(axis.name) as number,
  }));
}

/** Each value `stride` times, over and over, from the place `first` on. */
function fillAlong(column: Float64Array, values: Float64Array, first: number, stride: number): void {
  let index = Math.floor(first / stride) % values.length;
  for (let cell = 0, left = stride - (first % stride); cell < column.length; left = stride) {
    const length = Math.min(column.length - cell, stride === 1 ? values.length - index : left);
    if (stride === 1) column.set(values.subarray(index, index + length), cell);
    else column.fill(values[index], cell, cell + length);
    index = (index + (stride === 1 ? length : 1)) % values.length;
    cell += length;
  }
}

/** `count` cells of a grid from `first` on. The first axis changes fastest. `into` spares fresh memory, which is the cost. */
export function gridCells(
  axes: readonly AxisValues[],
  first: number,
  count: number,
  into?: readonly Float64Array[],
): Cells {
  let stride = 1;
  const columns = axes.map(({ values }, k) => {
    const column = into?.[k].subarray(0, count) ?? new Float64Array(count);
    fillAlong(column, values, first, stride);
    stride *= values.length;
    return column;
  });
  return { count, columns };
}

export const axisCounts = ({ axes }: { readonly axes: readonly Axis[] }): number[] => axes.map(countOf);

/** The indices of the axes that a figure spreads out. One with a single value is a fixed value. */
export const dimensionsOf = (counts: readonly number[]): number[] => [...counts.keys()].filter((i) => counts[i] > 1);
