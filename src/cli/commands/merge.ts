import { Checkpoint, shardsOf } from "../../io/checkpoint/checkpoint.node.ts";
import { manifestPath, readManifest } from "../../io/checkpoint/manifest.node.ts";
import { identityOf, readInput } from "../../io/files.node.ts";
import { shellWord } from "../../io/shell.ts";
import { InputError } from "../../model/diagnostic.ts";
import { counted } from "../../model/limits.ts";
import { parseModel } from "../../model/parse.ts";
import { listed } from "../../model/settable.ts";
import { isTiled, planOf } from "../../studies/kinds.ts";
import { parseStudy, readStudy } from "../../studies/study-file.ts";
import type { Flags, OutputFlags } from "../flags.ts";
import { deliver, writeOutputs } from "../perform/deliver.ts";
import { restyled } from "../settings.ts";

function incomplete({ folder, manifest: { shards }, work, torn }: Checkpoint, missing: readonly number[]): InputError {
  const tiles = `${missing.length} of ${counted(work.tiles, "tile")}${torn ? `, ${torn} of them torn` : ""}`;
  const owners = shards ? shardsOf(missing, shards).map((shard) => `${shard}/${shards}`) : [];
  const rest = ["episweep", "run", manifestPath(folder), "--checkpoint", folder].map(shellWord).join(" ");
  return new InputError({
    code: "missing-shards",
    file: folder,
    message: shards
      ? `${owners.length > 1 ? `shards ${listed(owners)} are` : `shard ${owners[0]} is`} missing or unfinished (${tiles})`
      : `the run is unfinished: it lacks ${tiles}`,
    fix: `run ${shards ? "what is missing" : "it"} again, or finish it here with ${rest} -o ...`,
  });
}

export async function merge(
  folder: string,
  flags: Flags & OutputFlags & { readonly figureOf?: string },
): Promise<void> {
  const found = readManifest(folder, readStudy)?.study;
  const stored = found && flags.figureOf ? { ...found, figure: parseStudy(readInput(flags.figureOf)).figure } : found;
  const plan =
    stored && (await planOf(parseModel(stored.model, `${folder} (its model)`), await restyled(stored, flags)));
  if (!plan || !isTiled(plan)) {
    const message = identityOf(folder)
      ? "this is not a checkpoint folder: it has no whole manifest"
      : "there is no such folder";
    throw new InputError({
      code: "bad-checkpoint",
      file: folder,
      message,
      fix: "give the folder that --checkpoint named, once a shard has run",
    });
  }
  const checkpoint = new Checkpoint(folder, plan, readStudy);
  const missing = checkpoint.missing();
  if (missing.length) throw incomplete(checkpoint, missing);
  await writeOutputs(plan.study, flags, [manifestPath(folder)], (outputs) =>
    deliver(plan, outputs, { source: () => checkpoint.tiles([]) }),
  );
}
