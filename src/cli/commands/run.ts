import { extname } from "node:path";
import type { DiagramStudy } from "../../figure/diagram/diagram.ts";
import { readInput } from "../../io/files.node.ts";
import { badValue, within } from "../../io/option-values.ts";
import { parseModel } from "../../model/parse.ts";
import type { Study } from "../../studies/kinds.ts";
import { isDiagram, parseStudy, readStudy, studyOfFigure } from "../../studies/study-file.ts";
import type { Flags, PerformFlags } from "../flags.ts";
import { perform } from "../perform/perform.ts";
import { restyled } from "../settings.ts";

async function studyIn(path: string): Promise<Study | DiagramStudy> {
  const extension = extname(path).toLowerCase();
  if (extension === ".parquet")
    return (await (await import("../../io/parquet/read.node.ts")).openResult(path, readStudy)).study;
  return within(path, () => {
    if (extension === ".json") return parseStudy(readInput(path));
    if (extension === ".svg" || extension === ".png") return studyOfFigure(readInput(path));
    return badValue(
      "only a .json, .parquet, .svg or .png file holds a study",
      extension === ".epi" ? "for a model file, use episweep sweep" : undefined,
    );
  });
}

export async function run(path: string, flags: Flags & PerformFlags): Promise<void> {
  const stored = await studyIn(path);
  if (isDiagram(stored)) return (await import("./diagram.ts")).redraw(stored, path, flags);
  const study = await restyled(stored, flags);
  await perform(parseModel(study.model, `${path} (its model)`), study, flags, [path]);
}
