// Runs a study to its outputs, whether it came from flags or from a file.
import { csvPieces, csvSink } from "../io/csv.ts";
import { jsonSink, simulationJson } from "../io/json.ts";
import { readNumber } from "../io/option-values.ts";
import type { Sink } from "../io/sink.ts";
import type { Model } from "../model/model.ts";
import { withCommas } from "../sweep/limits.ts";
import { planSweep, type SweepPlan } from "../sweep/plan.ts";
import type { SimulationStudy, Study, SweepStudy } from "../sweep/study.ts";
import { Collector, sweepResult } from "../sweep/sweep.ts";
import { describeCell, Tally } from "../sweep/tally.ts";
import { computeTiles, type RunOptions } from "../sweep/tiles.ts";
import type { OutputFlags, RunningFlags } from "./flags.ts";
import { isFigure, type Output, withOutputs } from "./outputs.ts";
import { flag } from "./settings.ts";
import { clearProgress, counted, duration, progressLine, tell, warn } from "./terminal.ts";

export interface PerformFlags extends OutputFlags, RunningFlags {}

/** `inputs` are the paths that the study was read from. */
export async function perform(
  model: Model,
  study: Study,
  flags: PerformFlags,
  inputs: readonly (string | undefined)[],
): Promise<void> {
  const run = { workers: flag("workers", flags.workers, readNumber), onProgress: progressLine() };
  let what = "";
  const written = await withOutputs(flags, inputs, async (outputs) => {
    for (const { format, to } of outputs)
      if (format === "study") await to.write((await import("../io/study-file.ts")).studyText(study));
    what = await (study.kind === "sweep"
      ? performSweep(model, study, outputs, run)
      : performSimulation(model, study, outputs, run));
  });
  clearProgress();
  if (written.length) tell(`${what} in ${duration(performance.now() / 1000)}; wrote ${written.join(", ")}`);
}

async function figureSink(plan: SweepPlan, outputs: readonly Output[], { workers }: RunOptions): Promise<Sink> {
  const { checkDrawable, illustrate, writeFigure } = await import("./figures.ts");
  const options = plan.study.figure ?? {};
  checkDrawable(plan.study, plan.model, options);
  const collector = new Collector(plan);
  return {
    write: async (tile) => collector.add(tile),
    end: async (tally) =>
      writeFigure(
        await illustrate(sweepResult(plan, collector, tally), options, { workers }),
        outputs.filter(isFigure),
      ),
  };
}

async function performSweep(
  model: Model,
  study: SweepStudy,
  outputs: readonly Output[],
  run: RunOptions,
): Promise<string> {
  const plan = planSweep(model, study);
  const sinks: Sink[] = outputs.some(isFigure) ? [await figureSink(plan, outputs, run)] : [];
  for (const { format, to } of outputs) {
    if (format === "csv") sinks.push(csvSink(plan, to));
    if (format === "json") sinks.push(jsonSink(plan, plan.study, to));
  }
  warn(plan.warnings);
  const tally = new Tally(plan);
  const csv = !plan.labels && outputs.some(({ format }) => format === "csv");
  for await (const tile of computeTiles(plan, { ...run, csv })) {
    tally.add(tile);
    for (const sink of sinks) await sink.write(tile);
  }
  for (const sink of sinks) await sink.end(tally);
  warn(tally.warnings().slice(plan.warnings.length));
  const flagged = tally.flagged();
  const total = flagged.reduce((sum, [, count]) => sum + count, 0);
  if (total)
    tell(
      `${counted(total, "cell")} of ${withCommas(plan.cells)} flagged: ${flagged.map(([status, count]) => `${withCommas(count)} ${status}`).join(", ")}`,
    );
  if (tally.best)
    tell(`best fit: misfit ${Number(tally.best.misfit.toPrecision(6))} at ${describeCell(plan, tally.best.cell)}`);
  return counted(plan.cells, "cell");
}

async function performSimulation(
  model: Model,
  asked: SimulationStudy,
  outputs: readonly Output[],
  run: RunOptions,
): Promise<string> {
  const { checkSimulation, runSimulation } = await import("../sweep/simulate.ts");
  const study = checkSimulation(model, asked);
  const figures = outputs.some(isFigure) ? await import("./figures.ts") : undefined;
  figures?.checkDrawable(study, model, study.figure ?? {});
  const result = await runSimulation(model, study, run);
  for (const { format, to } of outputs) {
    const pieces = format === "csv" ? csvPieces(result) : format === "json" ? simulationJson(result) : [];
    for (const piece of pieces) await to.write(piece);
  }
  await figures?.writeFigure(await figures.illustrate(result, study.figure), outputs.filter(isFigure));
  warn(result.warnings);
  return counted(result.curves.length, "curve");
}
