import { drawSample } from "../../analysis/statistics/sample.ts";
import type { Model } from "../../model/model.ts";
import { resized } from "../../model/parse.ts";
import type { AxisValues } from "../../run/axes.ts";
import { gridOf, rowsOf } from "../../run/design.ts";
import { badSetting, checkSet, checkVaried } from "../../run/settings.ts";
import { prepareWork, type Work } from "../../run/work.ts";
import type { SweepStudy } from "./study.ts";

export interface SweepPlan extends Work {
  readonly study: SweepStudy;
  readonly axes: readonly AxisValues[];
}

/** Checks a sweep. The plan's study has every name in its spelled form. */
export function planSweep(written: Model, asked: SweepStudy): SweepPlan {
  const model = resized(written, Object.entries(asked.set));
  if (asked.table && asked.axes.length)
    badSetting("--table gives the cells, so --vary cannot go with it", "add a column to the table");
  const set = checkSet(model, asked.set);
  const axes = checkVaried(model, asked.axes);
  const table = asked.table && { ...asked.table, columns: checkVaried(model, asked.table.columns) };
  const grid = table ? rowsOf(table) : gridOf(model, axes, set);
  const { settings, sample, warnings } = drawSample(model, asked, grid.varied);
  const study = { ...asked, ...settings, set: Object.fromEntries(set), axes, ...(table && { table }) };
  const work = prepareWork(model, study, study.metrics, grid, sample);
  return { ...work, warnings: [...work.warnings, ...warnings], study, axes: grid.axes };
}
