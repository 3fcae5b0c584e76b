// Where the cells of a study come from.

import type { Cells } from "../engine/kernel.ts";
import { settableValues } from "../model/evaluate.ts";
import type { Model } from "../model/model.ts";
import { type Axis, type AxisValues, checkAxes, expandAxes, gridCells } from "./axes.ts";
import { badSetting } from "./settings.ts";

/** A grid, a table or a sample. */
export interface Design {
  readonly varied: readonly string[];
  readonly cells: number;
  /** Fresh arrays, which the caller may hand to a worker. */
  cellsOf(first: number, count: number): Cells;
  /** A name for each cell. */
  readonly labels?: readonly string[];
}

/** One cell a row. */
export interface Table {
  /** Parameters and initial values, in their spelled form. */
  readonly columns: readonly { readonly name: string; readonly values: readonly number[] }[];
  /** The `name` column, carried through to the output. */
  readonly labels?: readonly string[];
}

export interface Grid extends Design {
  readonly axes: readonly AxisValues[];
}

/** Values of some names, with which every cell is run. */
export interface Sample extends Cells {
  readonly names: readonly string[];
}

/** Every cell with every sample, which changes fastest. */
export function crossed(cells: Cells, sample: Sample, first: number, count: number, room?: Cells): Cells {
  const columns = [...cells.columns, ...sample.columns].map(
    (_, k) => room?.columns[k].subarray(0, count) ?? new Float64Array(count),
  );
  for (let at = 0; at < count; ) {
    const [cell, from] = [Math.floor((first + at) / sample.count), (first + at) % sample.count];
    const length = Math.min(count - at, sample.count - from);
    for (const [k, column] of cells.columns.entries()) columns[k].fill(column[cell], at, at + length);
    for (const [k, column] of sample.columns.entries())
      columns[cells.columns.length + k].set(column.subarray(from, from + length), at);
    at += length;
  }
  return { count, columns };
}

/** A design whose cells are the runs of another. */
export function runsOf({ varied, cells, cellsOf }: Design, sample: Sample): Design {
  return {
    varied: [...varied, ...sample.names],
    cells: cells * sample.count,
    cellsOf(first, count) {
      const cell = Math.floor(first / sample.count);
      const touched = cellsOf(cell, Math.ceil((first + count) / sample.count) - cell);
      return crossed(touched, sample, first % sample.count, count);
    },
  };
}

export function gridOf(model: Model, axes: readonly Axis[], set: ReadonlyMap<string, number>): Grid {
  const cells = checkAxes(axes);
  const expanded = expandAxes(axes, settableValues(model, set));
  const varied = axes.map(({ name }) => name);
  return { axes: expanded, varied, cells, cellsOf: (first, count) => gridCells(expanded, first, count) };
}

export function rowsOf({ columns, labels }: Table): Grid {
  const cells = labels?.length ?? columns[0]?.values.length ?? 0;
  if (cells === 0) badSetting("the table has no rows");
  for (const { name, values } of columns) {
    if (values.length !== cells) badSetting(`the table has ${cells} rows, but ${values.length} values of ${name}`);
    if (!values.every(Number.isFinite)) badSetting(`the table's column ${name} needs finite numbers`);
  }
  const cellsOf: Design["cellsOf"] = (first, count) => ({
    count,
    columns: columns.map(({ values }) => Float64Array.from(values.slice(first, first + count))),
  });
  return { axes: [], varied: columns.map(({ name }) => name), cells, labels, cellsOf };
}
