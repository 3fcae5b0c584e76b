import { METRIC_KINDS, traitsOf } from "../../engine/metric.ts";
import { defaultAxes } from "../../run/axes.ts";
import { gridOf, rowsOf } from "../../run/design.ts";
import type { Kind } from "../kind.ts";
import { dataOption, metricOption } from "../options/shared.ts";
import { UNCERTAINTY } from "../options/uncertainty.ts";
import { axes, columnSchema, fromFile } from "../options/values.ts";
import type { SweepResult, SweepStudy } from "./study.ts";

const AXES = axes();
const listed = (ofWholeModel: boolean): string =>
  METRIC_KINDS.filter((kind) => Boolean(traitsOf({ kind }).ofWholeModel) === ofWholeModel).join(", ");

export const sweep: Kind<SweepStudy, SweepResult> = {
  noun: "a sweep",
  description: "evaluate metrics over a grid or a table of parameter values",
  examples: [
    "sweep seaqir -o plane.png -o plane.csv",
    "sweep sir --vary beta=0.1:1:300 --vary gamma=0.05:0.5:300 --metric peak:I --until 365 -o peak.pdf",
    "sweep seaqir --metric r0 --uncertain eta=normal:0.2:0.04 -o chance.png",
  ],
  options: {
    axes: {
      flag: "--vary <axis>",
      argument: "vary",
      help: "name=lo:hi:n[:log], name=a,b,c, or name for its declared range; 0.8x is 0.8 times the model's value; repeatable, the first is x (default: the model's axes, or those that matter most to R0, 200 by 200)",
      // No flag at all would stand for the model's axes.
      value: { ...AXES, write: (all) => (all.length ? AXES.write(all) : undefined) },
      async fallback(model, { table, set }) {
        if (table || model.defaultAxes.length) return table ? [] : defaultAxes(model);
        const chosen = await (await import("./choose.ts")).chooseAxes(model, set as SweepStudy["set"]);
        return chosen.length ? chosen : defaultAxes(model);
      },
    },
    table: {
      flag: "--table <file.csv>",
      help: "one cell a row, instead of a grid",
      value: fromFile(
        (v) => v.strictObject({ columns: v.array(columnSchema(v)), labels: v.optional(v.array(v.string())) }),
        async () => (await import("../../io/table.ts")).readTable,
      ),
    },
    metrics: metricOption(`${listed(true)}, or ${listed(false)} with an optional :X`),
    data: dataOption("observations, for misfit"),
    ...UNCERTAINTY,
  },
  draws: ["colorMap", "colorRange", "colorLabel", "logColor", "contours"],
  tiles: "result",
  table: ({ study, model, metrics }) => ({
    design: study.table ? rowsOf(study.table) : gridOf(model, study.axes, new Map(Object.entries(study.set))),
    metrics,
  }),
  runner: async () => (await import("./run.ts")).runner,
  plotter: async () => (await import("./plot.ts")).plotter,
};
