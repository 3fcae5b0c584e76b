// The figure libraries are loaded on first use.

import { FIGURE_FORMATS, type FigureFormat } from "../figure/figure.ts";
import type { FigureOptions } from "../figure/options.ts";
import { badSetting } from "../run/settings.ts";
import { type Figure, kindOf, type Result } from "../studies/kinds.ts";
import { readStudy } from "../studies/study-file.ts";

/** The figure that suits a result. By default with the options that its study holds. */
export async function drawFigure(result: Result, options?: FigureOptions): Promise<Figure> {
  const [{ illustrate }, plotter] = await Promise.all([import("../studies/illustrate.ts"), kindOf(result).plotter()]);
  return illustrate(
    plotter,
    result,
    options ? readStudy({ ...result.study, figure: options }).figure : result.study.figure,
  );
}

/** The bytes of a self-contained file. */
export async function exportFigure(figure: Figure, format: FigureFormat): Promise<Uint8Array> {
  if (!FIGURE_FORMATS.includes(format))
    badSetting(`there is no figure format "${format}"`, `use one of ${FIGURE_FORMATS.join(", ")}`);
  const [exporter, { assets }] = await Promise.all([import("../figure/export.ts"), import("#assets")]);
  return exporter.exportFigure(figure, format, assets);
}
