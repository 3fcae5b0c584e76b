// The figure libraries are loaded on first use.

import type { Diagram } from "../figure/diagram/diagram.ts";
import { FIGURE_FORMATS, type FigureFormat } from "../figure/figure.ts";
import type { FigureOptions } from "../figure/options.ts";
import type { Model } from "../model/model.ts";
import { badSetting, checkCall } from "../run/settings.ts";
import { type Figure, kindOf, type Result } from "../studies/kinds.ts";
import { studyHeader } from "../studies/study.ts";
import { readDiagramStudy, readStudy } from "../studies/study-file.ts";

/** The figure that suits a result. By default with the options that its study holds. */
export async function drawFigure(result: Result, options?: FigureOptions): Promise<Figure> {
  const [{ illustrate }, plotter] = await Promise.all([import("../studies/illustrate.ts"), kindOf(result).plotter()]);
  return illustrate(
    plotter,
    result,
    options ? readStudy({ ...result.study, figure: options }).figure : result.study.figure,
  );
}

export interface DiagramOptions
  extends Pick<FigureOptions, "journal" | "columns" | "width" | "height" | "dpi" | "title"> {
  /** Values that replace the model's own. */
  readonly set?: Readonly<Record<string, number>>;
}

/** The flow diagram of a model, from its equations. */
export async function diagram(model: Model, { set, ...figure }: DiagramOptions = {}): Promise<Diagram> {
  checkCall(model);
  const study = readDiagramStudy({ ...studyHeader(model), kind: "diagram", set, figure });
  return (await import("../figure/diagram/diagram.ts")).drawDiagram(model, { ...study.figure, set: study.set });
}

/** The bytes of a self-contained file. */
export async function exportFigure(figure: Figure | Diagram, format: FigureFormat): Promise<Uint8Array> {
  if (!FIGURE_FORMATS.includes(format))
    badSetting(`there is no figure format "${format}"`, `use one of ${FIGURE_FORMATS.join(", ")}`);
  const [exporter, { assets }] = await Promise.all([import("../figure/export.ts"), import("#assets")]);
  return exporter.exportFigure(figure, format, assets);
}
