import { extname } from "node:path";
import { readEmbeddedStudy } from "../../figure/embedded.ts";
import { readInput } from "../../io/files.node.ts";
import { badValue, within } from "../../io/option-values.ts";
import { parseStudy, readStudy } from "../../io/study-file.ts";
import { parseModel } from "../../model/parse.ts";
import { present } from "../../sweep/settings.ts";
import type { Study } from "../../sweep/study.ts";
import type { FigureFlags } from "../flags.ts";
import { type PerformFlags, perform } from "../perform.ts";
import { figureOf } from "../settings.ts";

function studyIn(path: string): Study {
  const extension = extname(path).toLowerCase();
  if (extension === ".json") return parseStudy(readInput(path));
  if (extension === ".svg" || extension === ".png") return readStudy(readEmbeddedStudy(readInput(path)));
  return badValue(
    "only a .json, .svg or .png file holds a study",
    extension === ".epi" ? "for a model file, use episweep sweep" : undefined,
  );
}

export async function run(path: string, flags: FigureFlags & PerformFlags): Promise<void> {
  const stored = within(path, () => studyIn(path));
  const study = present({ ...stored, figure: figureOf(flags, stored.figure) });
  await perform(parseModel(study.model, `${path} (its model)`), study, flags, [path]);
}
