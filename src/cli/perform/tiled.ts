// Takes the tiles of a sweep or of a sensitivity analysis to the outputs, wherever they come from.
import { csvSink } from "../../io/csv.ts";
import { jsonSink } from "../../io/json.ts";
import type { Sink } from "../../io/sink.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { withCommas } from "../../model/limits.ts";
import type { Model } from "../../model/model.ts";
import type { SensitivityPlan } from "../../sensitivity/plan.ts";
import { planSweep, type SweepPlan } from "../../sweep/plan.ts";
import { Reducer } from "../../sweep/reduce.ts";
import type { SensitivityStudy, SweepStudy } from "../../sweep/study.ts";
import { Collector } from "../../sweep/sweep.ts";
import { describeCell, Tally } from "../../sweep/tally.ts";
import type { RunOptions, Tile, TileOptions } from "../../sweep/tiles.ts";
import { isFigure, type Output } from "../outputs.ts";
import { counted, tell, warn } from "../terminal.ts";

export type Plan = SweepPlan | SensitivityPlan;
export type Source = (options: TileOptions) => AsyncIterable<Tile>;

export const planOf = async (model: Model, study: SweepStudy | SensitivityStudy): Promise<Plan> =>
  study.kind === "sweep"
    ? planSweep(model, study)
    : (await import("../../sensitivity/plan.ts")).planSensitivity(model, study);

export async function checkFigures({ study, model }: Plan, outputs: readonly Output[]): Promise<void> {
  if (outputs.some(isFigure)) (await import("./figures.ts")).checkDrawable(study, model, study.figure ?? {});
}

/** Streams every cell to the outputs of `rows`, and to `gather`. */
async function stream(
  plan: Plan,
  source: Source,
  rows: readonly Output[],
  run: RunOptions,
  gather: { add(tile: Tile): void } | undefined,
  warningsOf: (tally: Tally) => Diagnostic[],
): Promise<Tally> {
  const sinks: Sink[] = [];
  for (const { format, to } of rows) {
    if (format === "csv") sinks.push(csvSink(plan, to));
    if (format === "json") sinks.push(jsonSink(plan, plan.study, to));
    if (format === "parquet") sinks.push((await import("../../io/parquet/write.ts")).parquetSink(plan, plan.study, to));
  }
  warn(plan.warnings);
  const tally = new Tally(plan);
  for await (const tile of source({ ...run, csv: !plan.labels && rows.some(({ format }) => format === "csv") })) {
    tally.add(tile);
    gather?.add(tile);
    for (const sink of sinks) await sink.write(tile);
  }
  for (const sink of sinks) await sink.end(warningsOf(tally));
  return tally;
}

async function deliverSweep(
  plan: SweepPlan,
  source: Source,
  outputs: readonly Output[],
  run: RunOptions,
): Promise<string> {
  const reducer = outputs.some(isFigure) ? new Reducer(plan) : undefined;
  const tally = await stream(plan, source, outputs, run, reducer, (all) => all.warnings());
  const warnings = tally.warnings();
  if (reducer) {
    const { illustrate, writeFigure } = await import("./figures.ts");
    const [{ study, model }, { cells, metrics }, axes] = [plan, reducer, reducer.axes(tally.best?.cell)];
    const result = { kind: "sweep", study, model, cells, axes, metrics, warnings } as const;
    await writeFigure(await illustrate(result, study.figure, { workers: run.workers }), outputs);
    if (cells < plan.cells)
      tell(`the figure is reduced to ${axes.map(({ values }) => withCommas(values.length)).join(" by ")} cells`);
  }
  warn(warnings.slice(plan.warnings.length));
  const flagged = tally.flagged();
  const total = flagged.reduce((sum, [, count]) => sum + count, 0);
  const kinds = flagged.map(([status, count]) => `${withCommas(count)} ${status}`).join(", ");
  if (total) tell(`${counted(total, "cell")} of ${withCommas(plan.cells)} flagged: ${kinds}`);
  if (tally.best)
    tell(`best fit: misfit ${Number(tally.best.misfit.toPrecision(6))} at ${describeCell(plan, tally.best.cell)}`);
  return counted(plan.cells, "cell");
}

async function deliverSensitivity(
  plan: SensitivityPlan,
  source: Source,
  outputs: readonly Output[],
  run: RunOptions,
): Promise<string> {
  const [{ assess, remarksOf }, { writeAssessment }] = await Promise.all([
    import("../../sensitivity/assess.ts"),
    import("./assessment.ts"),
  ]);
  const collector = new Collector(plan);
  const samples = outputs.filter(({ isSamples }) => isSamples);
  const tally = await stream(plan, source, samples, run, collector, (all) => remarksOf(plan, all));
  const result = assess(plan, collector.metrics, remarksOf(plan, tally));
  await writeAssessment(
    result,
    outputs.filter(({ isSamples }) => !isSamples),
  );
  warn(result.warnings.slice(plan.warnings.length));
  return counted(plan.cells, "run");
}

/** Says what it delivered. */
export async function deliver(
  plan: Plan,
  source: Source,
  outputs: readonly Output[],
  run: RunOptions,
): Promise<string> {
  await checkFigures(plan, outputs);
  return "layout" in plan ? deliverSensitivity(plan, source, outputs, run) : deliverSweep(plan, source, outputs, run);
}
