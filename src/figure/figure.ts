import type { Diagnostic } from "../model/diagnostic.ts";
import type { Rect, Scene } from "./scene/marks.ts";

/** How values lie along one side of a panel. */
export interface ScaleGeometry {
  /** A parameter, a metric, a state or `t`. Absent where several quantities share the axis. */
  readonly name?: string;
  /** On an `index` scale, entry i of a list is centred on i. */
  readonly scale: "linear" | "log" | "index";
  /** At the left and right edges, or at the bottom and top ones. It may fall. */
  readonly domain: readonly [number, number];
  /** For a heatmap: the cells' values, in the order drawn. */
  readonly values?: readonly number[];
}

export interface PanelGeometry {
  /** The plot area in the SVG's units, which are points from the top left corner. */
  readonly rect: Rect;
  /** Absent for a three-dimensional phase portrait. */
  readonly x?: ScaleGeometry;
  readonly y?: ScaleGeometry;
  readonly metric?: string;
  /** The values of the sweep's other axes in this panel. */
  readonly fixed: readonly { readonly name: string; readonly value: number }[];
}

/** A figure, with the study that it shows. */
export interface Drawing<S = object> {
  /** Names its font without carrying it: `exportFigure` gives the self-contained file. */
  readonly svg: string;
  /** In mm. */
  readonly width: number;
  readonly height: number;
  readonly dpi: number;
  /** The result's study, with the options that drew it under `figure`. */
  readonly study: S;
  /** @internal */
  readonly panels: readonly PanelGeometry[];
  /** What the figure could not show as asked. */
  readonly warnings: readonly Diagnostic[];
  /** @internal The drawing that every format is written from. */
  readonly scene: Scene;
}

export const FIGURE_FORMATS = ["svg", "pdf", "png", "tiff"] as const;
export type FigureFormat = (typeof FIGURE_FORMATS)[number];

/** Loads the files that exporting needs, each only when a format asks for it. */
export interface FigureAssets {
  /** A file of `dist/fonts`, such as `italic.ttf`. */
  font(file: string): Promise<Uint8Array>;
  /** `@resvg/resvg-wasm/index_bg.wasm`. */
  rasterizer(): Promise<Uint8Array>;
}
