import type { Diagnostic } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import type { Drawing } from "./figure.ts";
import { layOut } from "./layout/page.ts";
import type { Plot } from "./layout/panel.ts";
import type { FigureOptions } from "./options.ts";
import type { Mark } from "./scene/marks.ts";
import { rounded } from "./scene/shapes.ts";
import { writeSvg } from "./scene/svg.ts";
import { POINTS_PER_MM, pageFor } from "./style.ts";
import { valuesLabel } from "./text/labels.ts";
import { label, missingCharacters, plainText, tidy } from "./text/runs.ts";
import { userText } from "./text/symbols.ts";

function fontWarnings(marks: readonly Mark[]): Diagnostic[] {
  const missing = missingCharacters(marks.map((mark) => (mark.kind === "text" ? plainText(mark.label) : "")).join(""));
  if (!missing.length) return [];
  const message = `the figure's font has no ${missing.join(" ")}: only an SVG can show them, in the viewer's own fonts`;
  return [{ code: "missing-glyph", message, fix: "use Latin, Greek or Cyrillic letters in titles and labels" }];
}

/** Pure: the same arguments give the same text on every host. */
export function drawPlot<S extends object>(
  plot: Plot,
  result: { readonly study: S; readonly model: Model },
  options: FigureOptions,
): Drawing<S> {
  const panels = plot.blocks.flatMap((block) => block.panels);
  const page = pageFor(options, panels.length);
  const fixed = (plot.varied ?? [])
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
