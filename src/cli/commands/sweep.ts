import { readInput } from "../../io/files.node.ts";
import { defaultAxes } from "../../sweep/axes.ts";
import { DEFAULT_METRICS } from "../../sweep/plan.ts";
import type { SweepStudy } from "../../sweep/study.ts";
import { type PerformFlags, perform } from "../perform/perform.ts";
import { axesOf, openModel, type StudyFlags, splitAtCommas, studyBase } from "../settings.ts";

interface SweepFlags extends StudyFlags, PerformFlags {
  readonly vary?: readonly string[];
  readonly table?: string;
  readonly metric?: readonly string[];
}

export async function sweep(name: string, flags: SweepFlags): Promise<void> {
  const model = openModel(name);
  const base = await studyBase(model, flags);
  const path = flags.table;
  const table =
    path === undefined ? undefined : (await import("../../io/table.ts")).readTable(model, readInput(path), path);
  const axes = flags.vary ? axesOf(model, flags.vary, base.set) : table ? [] : defaultAxes(model);
  const study: SweepStudy = {
    ...base,
    kind: "sweep",
    axes,
    ...(table && { table }),
    metrics: flags.metric ? splitAtCommas(flags.metric) : DEFAULT_METRICS,
  };
  await perform(model, study, flags, [name, flags.data, path]);
}
