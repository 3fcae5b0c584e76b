// Figures as the page shows them: the same drawing as for print, laid out for the room on the screen.
import type { Drawing, PanelGeometry } from "../../src/figure/figure.ts";
import type { FigureOptions } from "../../src/figure/options.ts";
import { POINTS_PER_MM } from "../../src/figure/style.ts";
import type { Diagnostic } from "../../src/model/diagnostic.ts";

export interface Screen {
  /** In CSS pixels. */
  readonly width: number;
  readonly pixelRatio: number;
}

export interface Picture {
  readonly svg: string;
  /** In the SVG's units, like the panels. */
  readonly width: number;
  readonly height: number;
  /** The width in CSS pixels that it was laid out for. */
  readonly pixels: number;
  readonly panels: readonly PanelGeometry[];
  readonly warnings: readonly Diagnostic[];
}

/** In CSS pixels, so that a figure of one panel does not outgrow the window. */
export const WIDEST_PANEL = 640;
/** CSS pixels to a point: 8-point type comes out at the size of the page's own. */
const MAGNIFICATION = 1.6;
/** The least that a figure takes. Its cells are then one pixel each, which the browser enlarges. */
const HASTY_DPI = 36;

/** A study's figure options without those for print. */
export function onScreen(options: FigureOptions = {}, { width, pixelRatio }: Screen, hasty = false): FigureOptions {
  const { journal, columns, height, ...look } = options;
  const dpi = hasty ? HASTY_DPI : Math.round(72 * MAGNIFICATION * Math.max(1, pixelRatio));
  return { ...look, width: Math.max(60, width / MAGNIFICATION / POINTS_PER_MM), dpi };
}

export const pictureOf = ({ svg, scene: { width, height }, panels, warnings }: Drawing): Picture => ({
  svg,
  width,
  height,
  pixels: width * MAGNIFICATION,
  panels,
  warnings,
});
