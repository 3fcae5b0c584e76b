import { GARBLED_TEXT, looksGarbled } from "../model/decode.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import { lazy } from "../model/lazy.ts";
import type { Model } from "../model/model.ts";
import { MAX_PIXELS } from "./check.ts";
import type { Drawing } from "./figure.ts";
import { roomFor } from "./layout/grid.ts";
import { countOfPanels, layOut } from "./layout/page.ts";
import type { Plot } from "./layout/panel.ts";
import type { FigureOptions } from "./options.ts";
import type { Mark, Scene } from "./scene/marks.ts";
import { rounded } from "./scene/shapes.ts";
import { writeSvg } from "./scene/svg.ts";
import { JOURNALS, type Page, POINTS_PER_MM } from "./style.ts";
import { valuesLabel } from "./text/labels.ts";
import { label, missingCharacters, plainText, tidy } from "./text/runs.ts";
import { userText } from "./text/symbols.ts";

function fontWarnings(marks: readonly Mark[]): Diagnostic[] {
  const missing = missingCharacters(marks.map((mark) => (mark.kind === "text" ? plainText(mark.label) : "")).join(""));
  if (!missing.length) return [];
  const message = `the figure's font has no ${missing.join(" ")}: only an SVG can show them, in the viewer's own fonts`;
  return [{ code: "missing-glyph", message, fix: "use Latin, Greek or Cyrillic letters in titles and labels" }];
}

function garbledOptions({ title, xLabel, yLabel, colorLabel }: FigureOptions): Diagnostic[] {
  return looksGarbled([title, xLabel, yLabel, colorLabel].join(" ")) ? [GARBLED_TEXT] : [];
}

/** `height` is in mm, and `dpi` is the resolution that the figure gets. */
function sizeWarnings(height: number, dpi: number, page: Page, { journal }: FigureOptions): Diagnostic[] {
  const tallest = journal && JOURNALS[journal].tallest;
  const tall = {
    code: "figure-too-tall",
    message: `the figure is ${Math.round(height)} mm tall, and --journal ${journal} allows ${tallest} mm`,
    fix: "draw fewer panels, or give a smaller --size",
  };
  const coarse = {
    code: "resolution-lowered",
    message: `at ${page.dpi} dpi the figure would pass the limit of ${MAX_PIXELS / 1e6} million pixels, so it has ${dpi} dpi`,
  };
  return [...(tallest && rounded(height) > tallest ? [tall] : []), ...(dpi < page.dpi ? [coarse] : [])];
}

/** Pure: the same arguments give the same text on every host. */
export function drawPlot<S extends object>(
  plot: Plot,
  result: { readonly study: S; readonly model: Model },
  options: FigureOptions,
): Drawing<S> {
  const panels = plot.blocks.flatMap((block) => block.panels);
  const page = roomFor(countOfPanels(plot), options);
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
    scriptSize: page.scriptSize,
    title: plainText(title) || tidy(result.model.title ?? "Figure"),
    marks: layout.marks,
  };
  return drawingOf(scene, page, options, {
    study: { ...result.study, figure: options },
    panels: layout.panels.map((panel) => ({ ...panel, fixed: [...panel.fixed, ...fixed] })),
    warnings: [],
  });
}

/** A finished scene as a figure, with the warnings that any figure may need after its own. */
export function drawingOf<S>(
  scene: Scene,
  page: Page,
  options: FigureOptions,
  { study, panels, warnings }: Pick<Drawing<S>, "study" | "panels" | "warnings">,
): Drawing<S> {
  // The height is known only now, so the check before the run may have let too many pixels pass.
  const dpi = Math.min(page.dpi, Math.floor(72 * Math.sqrt(MAX_PIXELS / (scene.width * scene.height))));
  const svg = lazy(() => writeSvg(scene));
  return {
    // A file in another format has no use for it.
    get svg() {
      return svg();
    },
    width: rounded(scene.width / POINTS_PER_MM),
    height: rounded(scene.height / POINTS_PER_MM),
    dpi,
    study,
    panels,
    warnings: [
      ...warnings,
      ...fontWarnings(scene.marks),
      ...garbledOptions(options),
      ...sizeWarnings(scene.height / POINTS_PER_MM, dpi, page, options),
    ],
    scene,
  };
}
