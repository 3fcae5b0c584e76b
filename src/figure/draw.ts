import type { Diagnostic } from "../model/diagnostic.ts";
import type { FigureOptions } from "../sweep/study.ts";
import { checkDrawable } from "./check.ts";
import type { Drawable, Figure } from "./figure.ts";
import { layOut } from "./layout/page.ts";
import type { Plot } from "./layout/panel.ts";
import type { Overlays } from "./overlays.ts";
import { axisCounts, dimensionsOf } from "./plan.ts";
import { coursePlot } from "./plots/course.ts";
import { heatmapPlot } from "./plots/heatmap.ts";
import { indexPlot } from "./plots/indices.ts";
import { linePlot } from "./plots/lines.ts";
import { phasePlot } from "./plots/phase.ts";
import { scatterPlot } from "./plots/scatter.ts";
import { tablePlot } from "./plots/table.ts";
import type { Mark } from "./scene/marks.ts";
import { rounded } from "./scene/shapes.ts";
import { writeSvg } from "./scene/svg.ts";
import { POINTS_PER_MM, pageFor } from "./style.ts";
import { valuesLabel } from "./text/labels.ts";
import { label, missingCharacters, plainText, tidy } from "./text/runs.ts";
import { userText } from "./text/symbols.ts";

function plotOf(result: Drawable, options: FigureOptions, overlays: Overlays): Plot {
  if (result.kind === "sensitivity") return (options.scatter ? scatterPlot : indexPlot)(result, options);
  if (result.kind === "simulate") {
    const drawn = overlays.dense ?? result;
    return options.phase
      ? phasePlot(drawn, options.phase, options, overlays)
      : coursePlot(drawn, result.study, options);
  }
  if (result.study.table) return tablePlot(result, result.study.table, options);
  return dimensionsOf(axisCounts(result.study)).length > 1
    ? heatmapPlot(result, options, overlays)
    : linePlot(result, options, overlays);
}

function fontWarnings(marks: readonly Mark[]): Diagnostic[] {
  const missing = missingCharacters(marks.map((mark) => (mark.kind === "text" ? plainText(mark.label) : "")).join(""));
  if (!missing.length) return [];
  const message = `the figure's font has no ${missing.join(" ")}: only an SVG can show them, in the viewer's own fonts`;
  return [{ code: "missing-glyph", message, fix: "use Latin, Greek or Cyrillic letters in titles and labels" }];
}

/** The figure that suits a result. Pure: the same arguments give the same text on every host. */
export function drawFigure(result: Drawable, options: FigureOptions = {}, overlays: Overlays = {}): Figure {
  checkDrawable(result.study, result.model, options);
  const plot = plotOf(result, options, overlays);
  const panels = plot.blocks.flatMap((block) => block.panels);
  const page = pageFor(options, panels.length);
  const fixed = (result.kind === "sensitivity" ? [] : result.axes)
    .filter(({ name, values }) => values.length === 1 && name !== panels[0].axes?.x.name)
    .map(({ name, values }) => ({ name, value: values[0] }));
  const legend = fixed.length ? [...plot.legend, { label: label("Fixed: ", valuesLabel(fixed)) }] : plot.legend;
  const title = userText(options.title ?? "");
  const layout = layOut({ ...plot, legend }, title, page);
  const scene = {
    width: page.width,
    height: layout.height,
    em: page.em,
    title: plainText(title) || tidy(result.model.title ?? "Figure"),
    marks: layout.marks,
  };
  return {
    svg: writeSvg(scene),
    width: rounded(scene.width / POINTS_PER_MM),
    height: rounded(scene.height / POINTS_PER_MM),
    dpi: page.dpi,
    study: { ...result.study, figure: options },
    panels: layout.panels.map((panel) => ({ ...panel, fixed: [...panel.fixed, ...fixed] })),
    warnings: fontWarnings(scene.marks),
    scene,
  };
}
