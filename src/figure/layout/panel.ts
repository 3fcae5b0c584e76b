import type { AxisValues } from "../../run/axes.ts";
import type { PanelGeometry } from "../figure.ts";
import type { Mark, Rect } from "../scene/marks.ts";
import type { Page } from "../style.ts";
import type { Label } from "../text/runs.ts";
import type { Axis, Scale } from "./axis.ts";
import type { ColorScale } from "./colorbar.ts";
import type { LegendEntry } from "./legend.ts";

/** Where the layout has put a panel. */
export interface Frame {
  readonly rect: Rect;
  readonly x: Scale;
  readonly y: Scale;
  readonly page: Page;
}

export interface Panel extends Partial<Pick<PanelGeometry, "metric" | "fixed">> {
  /** Absent where the panel draws its own. */
  readonly axes?: { readonly x: Axis; readonly y: Axis };
  readonly heading?: Label;
  draw(frame: Frame): Mark[];
}

/** Panels with the same axes and colours: one, or the facets of one metric. */
export interface Block {
  readonly panels: readonly Panel[];
  readonly colors?: ColorScale;
}

/** What a kind of figure hands to the layout. */
export interface Plot {
  /** All with the same number of panels. */
  readonly blocks: readonly Block[];
  /** Repeated entries are shown once. */
  readonly legend: readonly LegendEntry[];
  /** The height that suits a panel, over its width. */
  readonly aspect: number;
  /** In ems: the height that a panel needs, where that does not follow from its width. */
  readonly height?: number;
  /** The blocks have one y axis, which only the first column numbers. */
  readonly sharedY?: boolean;
  /** The first blocks belong together two by two, so rows should not part them. */
  readonly paired?: boolean;
  /** The study's axes. The legend names those with one value that the panels do not show. */
  readonly varied?: readonly AxisValues[];
}
