import { settableValues } from "../model/evaluate.ts";
import type { Model } from "../model/model.ts";
import { checkAxes, expandAxes, gridCells } from "./axes.ts";
import type { AxisValues } from "./result.ts";
import { badSetting, checkSet, checkVaried } from "./settings.ts";
import type { Axis, SweepStudy, Table } from "./study.ts";
import { type Design, prepareWork, type Work } from "./work.ts";

export const DEFAULT_METRICS: readonly string[] = ["r0", "endemic"];

export interface SweepPlan extends Work {
  readonly study: SweepStudy;
  readonly axes: readonly AxisValues[];
}

export interface Grid extends Design {
  readonly axes: readonly AxisValues[];
}

export function gridOf(model: Model, axes: readonly Axis[], set: ReadonlyMap<string, number>): Grid {
  const cells = checkAxes(axes);
  const expanded = expandAxes(axes, settableValues(model, set));
  const varied = axes.map(({ name }) => name);
  return { axes: expanded, varied, cells, cellsOf: (first, count) => gridCells(expanded, first, count) };
}

function rowsOf({ columns, labels }: Table): Grid {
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

/** Checks a sweep. The plan's study has every name in its spelled form. */
export function planSweep(model: Model, asked: SweepStudy): SweepPlan {
  if (asked.table && asked.axes.length)
    badSetting("--table gives the cells, so --vary cannot go with it", "add a column to the table");
  const set = checkSet(model, asked.set);
  const axes = checkVaried(model, asked.axes);
  const table = asked.table && { ...asked.table, columns: checkVaried(model, asked.table.columns) };
  const study = { ...asked, set: Object.fromEntries(set), axes, ...(table && { table }) };
  const grid = table ? rowsOf(table) : gridOf(model, axes, set);
  return { ...prepareWork(model, study, study.metrics, grid), study, axes: grid.axes };
}
