import { COLOR_MAPS, colorMap } from "./colormaps.ts";
import { gridFor, type PanelCount, roomFor } from "./layout/grid.ts";
import type { FigureOptions } from "./options.ts";
import { badOption } from "./refuse.ts";
import { JOURNALS, type Page, POINTS_PER_MM } from "./style.ts";

/** Of a chart with a row for each scenario or input. */
export const MAX_ROWS = 60;
const MAX_CONTOURS = 30;
/** The rasterizer holds a picture several times over in its 4 GB. */
export const MAX_PIXELS = 100e6;

function checkBetween(what: string, value: number | undefined, low: number, high: number, unit: string): void {
  if (value !== undefined && !(value >= low && value <= high))
    badOption(`${what} must be from ${low} to ${high} ${unit}, not ${value}`);
}

export function checkSize({ journal, columns, width, height, dpi }: FigureOptions): void {
  if (journal !== undefined && !Object.hasOwn(JOURNALS, journal)) {
    badOption(`there is no journal preset '${journal}'`, `use one of ${Object.keys(JOURNALS).join(", ")}`);
  }
  if (columns !== undefined && columns !== 1 && columns !== 2) badOption(`--columns must be 1 or 2, not ${columns}`);
  checkBetween("a figure's width", width, 30, 2000, "mm");
  checkBetween("a figure's height", height, 30, 2000, "mm");
  checkBetween("the resolution", dpi, 36, 2400, "dpi");
  if (journal === "plos") {
    checkBetween("the width of a PLOS figure", width, 66.8, 190.5, "mm");
    checkBetween("the resolution of a PLOS figure", dpi, 300, 600, "dpi");
  }
}

export function checkPixels({ width, height = width, dpi }: Page): void {
  const pixels = width * height * (dpi / 72) ** 2;
  if (pixels <= MAX_PIXELS) return;
  badOption(
    `a figure ${Math.round(width / POINTS_PER_MM)} mm wide at ${dpi} dpi has about ${Math.round(pixels / 1e6)} million pixels, and the limit is ${MAX_PIXELS / 1e6} million`,
    "lower --dpi or --size",
  );
}

function checkColors({ colorMap: name, colorRange, logColor, contours = [] }: FigureOptions): void {
  if (name !== undefined && !colorMap(name)) {
    badOption(`there is no colour map '${name}'`, `use one of ${COLOR_MAPS.join(", ")}, with or without -reversed`);
  }
  if (colorRange) {
    const [low, high] = colorRange;
    if (!(low < high && Number.isFinite(high - low)))
      badOption(`the colour range ${low}:${high} must run from a number to a larger one`);
    if (logColor && low <= 0) badOption(`a logarithmic colour range must start above 0, not at ${low}`);
  }
  if (!contours.every(Number.isFinite)) badOption("every contour level must be a finite number");
  if (contours.length > MAX_CONTOURS)
    badOption(`a figure takes at most ${MAX_CONTOURS} contour levels, not ${contours.length}`);
}

/** Throws an `InputError` that says why, if the panels that `countPanels` finds could not be drawn with these options. */
export function checkOptions(options: FigureOptions, countPanels: () => PanelCount): void {
  checkSize(options);
  checkColors(options);
  const count = countPanels();
  const page = roomFor(count, options);
  checkPixels(page);
  gridFor(count, page);
}
