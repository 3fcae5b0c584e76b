import { csvPieces } from "../../io/csv.ts";
import { simulationJson } from "../../io/json.ts";
import type { Model } from "../../model/model.ts";
import { checkSimulation, runSimulation } from "../../sweep/simulate.ts";
import type { SimulationStudy } from "../../sweep/study.ts";
import type { RunOptions } from "../../sweep/tiles.ts";
import { isFigure, type Output } from "../outputs.ts";
import { counted, warn } from "../terminal.ts";

export async function performSimulation(
  model: Model,
  asked: SimulationStudy,
  outputs: readonly Output[],
  run: RunOptions,
): Promise<string> {
  const study = checkSimulation(model, asked);
  const figures = outputs.some(isFigure) ? await import("./figures.ts") : undefined;
  figures?.checkDrawable(study, model, study.figure ?? {});
  const result = await runSimulation(model, study, run);
  for (const { format, to } of outputs) {
    const pieces = format === "csv" ? csvPieces(result) : format === "json" ? simulationJson(result) : [];
    for (const piece of pieces) await to.write(piece);
    if (format === "parquet") await (await import("../../io/parquet/write.ts")).writeSimulation(result, to);
  }
  await figures?.writeFigure(await figures.illustrate(result, study.figure), outputs);
  warn(result.warnings);
  return counted(result.curves.length, "curve");
}
