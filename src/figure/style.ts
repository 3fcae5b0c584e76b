import type { FigureOptions } from "./options.ts";
import { SCRIPT } from "./text/runs.ts";

export const POINTS_PER_MM = 72 / 25.4;

/** Every colour that is not data. A page that shows the SVG on a dark ground can restyle these by value. */
export const INK = {
  text: "#111111",
  paper: "#ffffff",
  guide: "#666666",
  grid: "#dddddd",
  diseaseFree: "#e9e9e9",
  /** In no colour map, since it lies beside them. */
  outbreak: "#d8cbe8",
  /** The infected boxes of a diagram. It prints as a light grey. */
  infected: "#f9dcd2",
  missing: "#c4c4c4",
} as const;

/** Line widths in points; print needs a quarter of a point or more. */
export const STROKE = { hair: 0.35, axis: 0.5, contour: 0.8, curve: 1.1 } as const;

/** In ems: the clear border of a figure. */
export const MARGIN = 0.3;

interface Preset {
  /** In mm, for one column and for two. */
  readonly widths: readonly [number, number];
  /** In points. */
  readonly type: number;
  readonly dpi: number;
  /** The journal's own limits: in mm, and in points with subscripts included. */
  readonly tallest?: number;
  readonly smallest?: number;
}

export const JOURNALS: Readonly<Record<NonNullable<FigureOptions["journal"]>, Preset>> = {
  nature: { widths: [89, 183], type: 7, dpi: 450, tallest: 170, smallest: 5 },
  elsevier: { widths: [90, 190], type: 7, dpi: 500, smallest: 6 },
  springer: { widths: [84, 174], type: 8, dpi: 600 },
  plos: { widths: [132, 190.5], type: 9, dpi: 600, tallest: 222.3, smallest: 8 },
};
const PLAIN: Preset = { widths: [90, 180], type: 8, dpi: 300 };

/** In mm: a figure left to find its own height stays on one page. */
const TALLEST = 220;

/** In points, but for `dpi`. */
export interface Page {
  readonly width: number;
  /** Absent where the panels decide it. */
  readonly height?: number;
  readonly maxHeight: number;
  /** The type size, which all spacing follows. */
  readonly em: number;
  /** In ems. */
  readonly scriptSize: number;
  readonly dpi: number;
}

/** With `anyHeight`, the journal's limit on the height is set aside. */
export function pageFor(options: FigureOptions, panels: number, anyHeight = false): Page {
  const preset = options.journal ? JOURNALS[options.journal] : PLAIN;
  const width = options.width ?? preset.widths[(options.columns ?? (panels > 1 ? 2 : 1)) - 1];
  return {
    width: width * POINTS_PER_MM,
    height: options.height === undefined ? undefined : options.height * POINTS_PER_MM,
    maxHeight:
      (options.height ??
        Math.min(Math.max(TALLEST, width), (!anyHeight && preset.tallest) || Number.POSITIVE_INFINITY)) * POINTS_PER_MM,
    em: preset.type,
    scriptSize: Math.max(SCRIPT.size, Math.ceil((100 * (preset.smallest ?? 0)) / preset.type) / 100),
    dpi: options.dpi ?? preset.dpi,
  };
}
