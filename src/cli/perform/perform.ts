// Runs a study to its outputs, whether it came from flags or from a file.
import { badValue, readNumber } from "../../io/option-values.ts";
import type { Model } from "../../model/model.ts";
import type { Study } from "../../sweep/study.ts";
import { computeTiles, type RunOptions } from "../../sweep/tiles.ts";
import type { OutputFlags, RunningFlags } from "../flags.ts";
import { type Output, withOutputs } from "../outputs.ts";
import { flag } from "../settings.ts";
import { clearProgress, duration, progressLine, tell } from "../terminal.ts";
import { deliver, planOf, type Source } from "./tiled.ts";

export interface PerformFlags extends OutputFlags, RunningFlags {}

/** The paths that a study was read from. */
export type Inputs = readonly (string | undefined)[];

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
  if (flags.saveSamples !== undefined && study.kind !== "sensitivity")
    badValue("--save-samples is for a sensitivity analysis", "use -o");
  let what = "";
  const written = await withOutputs(flags, inputs, async (outputs) => {
    for (const { format, to } of outputs)
      if (format === "study") await to.write((await import("../../io/study-file.ts")).studyText(study));
    what = await produce(outputs);
  });
  clearProgress();
  if (written.length) tell(`${what} in ${duration(performance.now() / 1000)}; wrote ${written.join(", ")}`);
}

export async function perform(model: Model, study: Study, flags: PerformFlags, inputs: Inputs): Promise<void> {
  const run = runOptions(flags);
  const isBatch = [flags.checkpoint, flags.shard, flags.slurm, flags.sbatch, flags.printScript].some(
    (given) => given !== undefined,
  );
  if (study.kind === "simulate") {
    if (isBatch)
      badValue("checkpoints, shards and Slurm are for sweeps and sensitivity analyses, and this is a simulation");
    const { performSimulation } = await import("./simulation.ts");
    return writeOutputs(study, flags, inputs, (outputs) => performSimulation(model, study, outputs, run));
  }
  const plan = await planOf(model, study);
  if (isBatch) return (await import("./batch.ts")).performBatch(plan, flags, inputs);
  const source: Source = (options) => computeTiles(plan, options);
  return writeOutputs(plan.study, flags, inputs, (outputs) => deliver(plan, source, outputs, run));
}
