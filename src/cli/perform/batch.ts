// Runs that keep their tiles in a folder: resumed, split into shards, or handed to Slurm.

import { Checkpoint, shardOf, shardsOf } from "../../io/checkpoint/checkpoint.node.ts";
import { manifestPath } from "../../io/checkpoint/manifest.node.ts";
import { badValue, readNumber } from "../../io/option-values.ts";
import { counted } from "../../model/limits.ts";
import { checkWorkers } from "../../run/tiles.ts";
import type { Work } from "../../run/work.ts";
import type { Plan, Running } from "../../studies/kind.ts";
import type { Study } from "../../studies/kinds.ts";
import { readStudy } from "../../studies/study-file.ts";
import type { PerformFlags } from "../flags.ts";
import { withOutputs } from "../outputs.ts";
import { flag } from "../settings.ts";
import { duration, tell, warn } from "../terminal.ts";
import { checkFigures, deliver, type Inputs, runOptions, writeOutputs } from "./deliver.ts";

type TiledPlan = Plan<Study> & Work;

const MOST_SHARDS = 100_000;

function readShards(text: string): number {
  const count = readNumber(text);
  return Number.isInteger(count) && count >= 1 && count <= MOST_SHARDS
    ? count
    : badValue(`shards are counted from 1 to ${MOST_SHARDS}`);
}

function readShard(text: string): [shard: number, shards: number] {
  const parts = text.split("/");
  if (parts.length !== 2) badValue("this takes the shard and their number", "as in --shard 2/8");
  const [shard, shards] = parts.map(readShards);
  return shard <= shards ? [shard, shards] : badValue(`there is no shard ${shard} of ${shards}`);
}

function tellResumed({ folder, torn }: Checkpoint, missing: number, all: number): void {
  if (torn) tell(`${counted(torn, "torn tile")} in ${folder} will be computed again`);
  if (missing < all) tell(`resuming from ${folder}: ${all - missing} of ${counted(all, "tile")} done`);
}

async function computeShard(
  plan: TiledPlan,
  folder: string,
  [shard, shards]: [number, number],
  flags: PerformFlags,
  inputs: Inputs,
): Promise<void> {
  if (flags.output || flags.json || flags.saveSamples !== undefined)
    badValue("a shard only stores its tiles, so it takes no output", `afterwards, run episweep merge ${folder} -o ...`);
  const checkpoint = new Checkpoint(folder, plan, readStudy);
  const missing = checkpoint.missing((tile) => shardOf(tile, shards) === shard);
  if (flags.saveStudy !== undefined)
    await writeOutputs(plan.study, flags, [...inputs, manifestPath(folder)], async () => "the study");
  await checkpoint.claim(shards);
  warn(plan.warnings);
  tellResumed(checkpoint, missing.length, Math.ceil((checkpoint.work.tiles - shard + 1) / shards));
  let cells = 0;
  for await (const { count } of checkpoint.compute(missing, runOptions(flags))) cells += count;
  tell(
    `shard ${shard}/${shards}: ${counted(cells, "cell")} in ${duration(performance.now() / 1000)}; stored in ${folder}`,
  );
}

async function submitShards(plan: TiledPlan, shards: number, flags: PerformFlags, inputs: Inputs): Promise<void> {
  if (flags.shard !== undefined) badValue("--slurm chooses the shards itself, so --shard cannot go with it");
  if (!flags.output || flags.json)
    badValue("a Slurm job needs files to write", "give -o result.parquet, and no --json");
  const { checkArraySize, checkSbatchOptions, submit } = await import("./slurm.ts");
  checkSbatchOptions(flags.sbatch);
  if (!flags.printScript) checkArraySize(shards);
  const checkpoint = new Checkpoint(flags.checkpoint ?? `${flags.output[0]}.checkpoint`, plan, readStudy);
  // What the merge job would refuse is refused now.
  await withOutputs(flags, [...inputs, manifestPath(checkpoint.folder)], (outputs) => checkFigures(plan, outputs), {
    rehearsal: true,
  });
  const missing = checkpoint.missing();
  await checkpoint.claim(shards);
  warn(plan.warnings);
  tellResumed(checkpoint, missing.length, checkpoint.work.tiles);
  await submit({ folder: checkpoint.folder, shards, wanted: shardsOf(missing, shards), study: plan.study }, flags);
}

export async function performBatch(plan: TiledPlan, flags: PerformFlags, inputs: Inputs): Promise<void> {
  const run = runOptions(flags);
  checkWorkers(run.workers);
  const shards = flag("slurm", flags.slurm, readShards);
  if (shards) return submitShards(plan, shards, flags, inputs);
  if (flags.sbatch || flags.printScript)
    badValue("--sbatch and --print-script go with --slurm", "add it, as in --slurm 8");
  const folder =
    flags.checkpoint ||
    badValue("a shard needs a folder for its tiles", "add --checkpoint folder, the same for all shards");
  const shard = flag("shard", flags.shard, readShard);
  if (shard) return computeShard(plan, folder, shard, flags, inputs);

  const checkpoint = new Checkpoint(folder, plan, readStudy);
  const missing = checkpoint.missing();
  const source: Running["source"] = async function* (options) {
    await checkpoint.claim();
    tellResumed(checkpoint, missing.length, checkpoint.work.tiles);
    yield* checkpoint.tiles(missing, options);
  };
  return writeOutputs(plan.study, flags, [...inputs, manifestPath(folder)], (outputs) =>
    deliver(plan, outputs, { ...run, source }),
  );
}
