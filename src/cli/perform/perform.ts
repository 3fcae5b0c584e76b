// Runs a study to its outputs, whether it came from flags or from a file.

import { badValue } from "../../io/option-values.ts";
import type { Model } from "../../model/model.ts";
import type { Study } from "../../studies/kinds.ts";
import { isTiled, kindOf, planOf } from "../../studies/kinds.ts";
import type { PerformFlags } from "../flags.ts";
import type { Inputs } from "./deliver.ts";
import { deliver, runOptions, writeOutputs } from "./deliver.ts";

export async function perform(model: Model, study: Study, flags: PerformFlags, inputs: Inputs): Promise<void> {
  const run = runOptions(flags);
  const isBatch = [flags.checkpoint, flags.shard, flags.slurm, flags.sbatch, flags.printScript].some(
    (given) => given !== undefined,
  );
  const plan = await planOf(model, study);
  if (!isBatch) return writeOutputs(plan.study, flags, inputs, (outputs) => deliver(plan, outputs, run));
  if (!isTiled(plan))
    badValue(
      `checkpoints, shards and Slurm are for sweeps and sensitivity analyses, and this is ${kindOf(study).noun}`,
    );
  return (await import("./batch.ts")).performBatch(plan, flags, inputs);
}
