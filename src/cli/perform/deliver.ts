// Takes any kind of study to its outputs.

import { csvPieces, csvSink } from "../../io/csv.ts";
import { jsonSink } from "../../io/json.ts";
import { badValue, readNumber } from "../../io/option-values.ts";
import type { Sink } from "../../run/collect.ts";
import type { RunOptions } from "../../run/tiles.ts";
import type { Work } from "../../run/work.ts";
import type { Plan, Runner, Running } from "../../studies/kind.ts";
import { isTiled, kindOf, type Result, type Study } from "../../studies/kinds.ts";
import type { OutputFlags, RunningFlags } from "../flags.ts";
import { formatsOf, isFigure, type Output, withOutputs } from "../outputs.ts";
import { flag } from "../settings.ts";
import { clearProgress, duration, progressLine, tell, warn } from "../terminal.ts";

/** The paths that a study was read from. */
export type Inputs = readonly string[];

export const runOptions = ({ workers }: RunningFlags): RunOptions => ({
  workers: flag("workers", workers, readNumber),
  onProgress: progressLine(),
});

/** `produce` says what it made, as in "40,000 cells". */
export async function writeOutputs(
  study: Study,
  flags: OutputFlags,
  inputs: Inputs,
  produce: (outputs: readonly Output[]) => Promise<string>,
): Promise<void> {
  if (flags.saveSamples !== undefined && kindOf(study).tiles !== "samples")
    badValue("--save-samples is for a sensitivity analysis", "use -o");
  if (flags.latex && !kindOf(study).writesLatex)
    badValue(`--latex is for an optimal control, and this is ${kindOf(study).noun}`);
  if (flags.latex && flags.json) badValue("--json and --latex cannot go together");
  let what = "";
  const written = await withOutputs(
    flags,
    inputs,
    async (outputs) => {
      for (const { format, to } of outputs)
        if (format === "study") await to.write((await import("../../studies/study-file.ts")).studyText(study));
      what = await produce(outputs);
    },
    { formats: formatsOf(kindOf(study)) },
  );
  clearProgress();
  if (written.length) tell(`${what} in ${duration(performance.now() / 1000)}; wrote ${written.join(", ")}`);
}

export async function checkFigures({ study, model }: Plan<Study>, outputs: readonly Output[]): Promise<void> {
  if (outputs.some(isFigure)) await (await import("./figures.ts")).checkFigure(study, model);
}

async function sinkFor(plan: Plan<Study> & Work, { format, to }: Output): Promise<Sink[]> {
  if (format === "csv") return [csvSink(plan, to)];
  if (format === "json") return [jsonSink(plan, plan.study, to)];
  return format === "parquet" ? [(await import("../../io/parquet/write.ts")).parquetSink(plan, plan.study, to)] : [];
}

async function writeResult(
  result: Result,
  runner: Runner<Study, Result>,
  { format, to, isStandard }: Output,
): Promise<void> {
  if (format === "epi" && runner.modelText) return to.write(runner.modelText(result));
  if (format === "tex" && runner.blocks) {
    const { latexFragment } = await import("../../io/document/latex.ts");
    return to.write(`${latexFragment(await runner.blocks(result))}\n`);
  }
  const table = kindOf(result).table(result);
  // On a terminal the report stands in for the CSV, which would only repeat it.
  const isReported = runner.report && isStandard && process.stdout.isTTY && process.stderr.isTTY;
  const pieces = format === "json" ? runner.json?.(result) : format === "csv" && !isReported ? csvPieces(table) : [];
  for (const piece of pieces ?? []) await to.write(piece);
  if (format !== "parquet" || !("fields" in table)) return;
  const { writeParquet } = await import("../../io/parquet/write.ts");
  await writeParquet(table, { ...result, assessment: runner.summary?.of(result) }, to);
}

/** Says what it delivered. Tiles stream to their outputs as they come. With a `summary` from a file, nothing is run. */
export async function deliver(
  plan: Plan<Study>,
  outputs: readonly Output[],
  run: Running,
  summary?: object,
): Promise<string> {
  const kind = kindOf(plan.study);
  const [runner] = await Promise.all([kind.runner(), checkFigures(plan, outputs)]);
  const streams = ({ isSamples }: Output): boolean => kind.tiles === (isSamples ? "samples" : "result");
  const sinks = isTiled(plan) ? await Promise.all(outputs.filter(streams).map((output) => sinkFor(plan, output))) : [];
  const figures = outputs.filter(isFigure);
  warn(plan.warnings);
  const {
    result,
    made,
    remarks = [],
  } = (summary && runner.summary?.restore(plan, summary)) ??
  (await runner.run(plan, { ...run, sinks: sinks.flat(), keep: figures.length ? "figure" : "nothing" }));
  for (const output of outputs) if (!streams(output)) await writeResult(result, runner, output);
  if (figures.length)
    await (await import("./figures.ts")).writeFigure(result, figures, { workers: run.workers, pool: run.pool });
  if (runner.report && !outputs.some(({ format, isStandard }) => format === "json" && isStandard))
    tell(runner.report(result));
  warn(result.warnings.slice(plan.warnings.length));
  for (const remark of remarks) tell(remark);
  return made;
}
