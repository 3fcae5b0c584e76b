import { assets } from "#assets";
import { exportFigure } from "../figure/export.ts";
import type { Figure, FigureFormat } from "../figure/figure.ts";
import type { Output } from "./outputs.ts";
import { warn } from "./terminal.ts";

export { checkDrawable } from "../figure/check.ts";
export { illustrate } from "../figure/illustrate.ts";

export async function writeFigure(figure: Figure, outputs: readonly Output<FigureFormat>[]): Promise<void> {
  warn(figure.warnings);
  for (const { format, to } of outputs) await to.write(await exportFigure(figure, format, assets));
}
