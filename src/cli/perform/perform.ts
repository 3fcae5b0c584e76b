// Runs a study to its outputs, whether it came from flags or from a file.

import { host } from "#host";
import { badValue } from "../../io/option-values.ts";
import type { Model } from "../../model/model.ts";
import type { Pool } from "../../run/pool.ts";
import { checkWorkers, type RunOptions } from "../../run/tiles.ts";
import { isTiled, kindOf, planOf, type Study } from "../../studies/kinds.ts";
import type { PerformFlags } from "../flags.ts";
import { deliver, type Inputs, runOptions, writeOutputs } from "./deliver.ts";

/** Workers that are asked for by number start while the study is still being planned, one for each core at most. */
async function earlyWorkers({ workers }: RunOptions): Promise<Pool | undefined> {
  if (workers === undefined) return undefined;
  checkWorkers(workers);
  const pool = new (await import("../../run/pool.ts")).Pool(host, workers);
  pool.warmUp(host.cores());
  return pool;
}

export async function perform(model: Model, study: Study, flags: PerformFlags, inputs: Inputs): Promise<void> {
  const run = runOptions(flags);
  const isBatch = [flags.checkpoint, flags.shard, flags.slurm, flags.sbatch, flags.printScript].some(
    (given) => given !== undefined,
  );
  if (!isBatch) {
    const pool = kindOf(study).tiles && (await earlyWorkers(run));
    try {
      const plan = await planOf(model, study);
      return await writeOutputs(plan.study, flags, inputs, (outputs) => deliver(plan, outputs, { ...run, pool }));
    } finally {
      pool?.close();
    }
  }
  const plan = await planOf(model, study);
  if (!isTiled(plan))
    badValue(
      `checkpoints, shards and Slurm are for sweeps and sensitivity analyses, and this is ${kindOf(study).noun}`,
    );
  return (await import("./batch.ts")).performBatch(plan, flags, inputs);
}
