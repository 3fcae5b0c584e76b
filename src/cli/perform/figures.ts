import { setFlagsFromString } from "node:v8";
import { assets } from "#assets";
import { exportFigure } from "../../figure/export.ts";
import type { Drawing, FigureFormat } from "../../figure/figure.ts";
import type { Model } from "../../model/model.ts";
import type { TileOptions } from "../../run/tiles.ts";
import { checkDrawable, illustrate } from "../../studies/illustrate.ts";
import { kindOf, type Result, type Study } from "../../studies/kinds.ts";
import type { Output } from "../outputs.ts";
import { warn } from "../terminal.ts";

/**
 * How long WebAssembly runs before V8 optimises it: fifty times its default. A usual figure is done sooner than the
 * optimised rasterizer would be, and compiling that holds up everything else, the exit included.
 */
const TIERING_BUDGET = 100_000_000;

export const checkFigure = async (study: Study, model: Model): Promise<void> =>
  checkDrawable(await kindOf(study).plotter(), study, model, study.figure ?? {});

export async function writeFigure(
  result: Result,
  outputs: readonly Output<FigureFormat>[],
  run: TileOptions,
): Promise<void> {
  await writeDrawing(await illustrate(await kindOf(result).plotter(), result, result.study.figure, run), outputs);
}

export async function writeDrawing(figure: Drawing, outputs: readonly Output<FigureFormat>[]): Promise<void> {
  warn(figure.warnings);
  setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGET}`);
  for (const { format, to } of outputs) await to.write(await exportFigure(figure, format, assets));
}
