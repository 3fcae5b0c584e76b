import { assets } from "#assets";
import { exportFigure } from "../../figure/export.ts";
import type { Figure } from "../../figure/figure.ts";
import { isFigure, type Output } from "../outputs.ts";
import { warn } from "../terminal.ts";

export { checkDrawable } from "../../figure/check.ts";
export { illustrate } from "../../figure/illustrate.ts";

export async function writeFigure(figure: Figure, outputs: readonly Output[]): Promise<void> {
  warn(figure.warnings);
  for (const { format, to } of outputs.filter(isFigure)) await to.write(await exportFigure(figure, format, assets));
}
