// The figure libraries are loaded on first use.
import { type Drawable, FIGURE_FORMATS, type Figure, type FigureFormat } from "../figure/figure.ts";
import { badSetting } from "../sweep/settings.ts";
import type { FigureOptions } from "../sweep/study.ts";

/** The figure that suits a result. By default with the options that its study holds. */
export async function drawFigure(result: Drawable, options?: FigureOptions): Promise<Figure> {
  const [{ illustrate }, { readStudy }] = await Promise.all([
    import("../figure/illustrate.ts"),
    import("../io/study-file.ts"),
  ]);
  return illustrate(result, options ? readStudy({ ...result.study, figure: options }).figure : result.study.figure);
}

/** The bytes of a self-contained file. */
export async function exportFigure(figure: Figure, format: FigureFormat): Promise<Uint8Array> {
  if (!FIGURE_FORMATS.includes(format))
    badSetting(`there is no figure format "${format}"`, `use one of ${FIGURE_FORMATS.join(", ")}`);
  const [exporter, { assets }] = await Promise.all([import("../figure/export.ts"), import("#assets")]);
  return exporter.exportFigure(figure, format, assets);
}
