import { extname } from "node:path";
import { badValue, within } from "../../io/option-values.ts";
import { openResult } from "../../io/parquet/read.node.ts";
import { parseModel } from "../../model/parse.ts";
import { isTiled, planOf } from "../../studies/kinds.ts";
import { readStudy } from "../../studies/study-file.ts";
import type { Flags, OutputFlags } from "../flags.ts";
import { deliver, writeOutputs } from "../perform/deliver.ts";
import { restyled } from "../settings.ts";

export async function plot(path: string, flags: Flags & OutputFlags): Promise<void> {
  if (extname(path).toLowerCase() !== ".parquet")
    within(path, () =>
      badValue("plot reads a .parquet result", "episweep run draws from a .json, .svg or .png by computing it again"),
    );
  const stored = await openResult(path, readStudy);
  if (!flags.output) badValue("plot needs a file to draw to", "add -o figure.pdf");
  const study = await restyled(stored.study, flags);
  const model = parseModel(study.model, `${path} (its model)`);
  const plan = await planOf(model, study);
  // A result without tiles is run again: smooth curves need closer times than a table has.
  const [known, source] = isTiled(plan) ? [{ ...plan, warnings: stored.warnings }, () => stored.tiles(plan)] : [plan];
  await writeOutputs(study, flags, [path], (outputs) => deliver(known, outputs, { source }, stored.assessment));
}
