// Finds a spacing at which a diagram fits its page and nothing clashes. In ems.

import { greatest } from "d3-array";
import type { Chart } from "../../model/flows/chart.ts";
import type { Model } from "../../model/model.ts";
import type { Rect } from "../scene/marks.ts";
import { widest } from "../text/runs.ts";
import { type Arrangement, arrange } from "./arrange.ts";
import { around, boundsOf, cornersOf } from "./geometry.ts";
import { cellsOf } from "./grid.ts";
import { type Wording, wordingOf } from "./wording.ts";

export interface Fitted extends Arrangement {
  readonly wording: Wording;
  readonly bounds: Rect;
}

const BOX = { width: 3.2, height: 2.4, padding: 1.2 };
/** Between boxes: the least, that which looks best where there is room, and what a label leaves free. */
const GAP = { least: 3.4, liked: 6, label: 1.4, rows: 4.8 };
/** For the stubs at the left and the right. */
const SIDES = 4.5;
/** The widest label and the stretch of the gaps, in the order tried. */
const ATTEMPTS = [
  [7, 1],
  [7, 1.3],
  [4.5, 1],
  [4.5, 1.3],
  [2.5, 1],
  [2.5, 1.5],
  [2.5, 2.2],
] as const;

/** The diagram in `room` ems of width. It is wider only where nothing else avoids a clash. With `unfolded`, none if it would have to fold. */
export function fitTo(model: Model, chart: Chart, room: number, unfolded = false): Fitted | undefined {
  const tried: Fitted[] = [];
  for (const [longest, stretch] of unfolded ? ATTEMPTS.slice(0, 1) : ATTEMPTS) {
    const wording = wordingOf(model, chart, longest);
    const width = Math.max(BOX.width, widest(wording.boxes.map(({ label }) => label)) + BOX.padding);
    const moves = wording.edges.filter(({ from, to }) => from !== undefined && to !== undefined);
    const least = Math.max(GAP.least, widest(moves.flatMap(({ lines }) => lines)) + GAP.label);
    const most = Math.max(2, Math.floor((room - SIDES + least) / (width + least)));
    const cells = cellsOf(wording, unfolded ? Number.MAX_SAFE_INTEGER : most);
    const columns = 1 + Math.max(...cells.map(([x]) => x));
    if (columns > most) return undefined;
    const spare = (room - 2 * SIDES - columns * width) / Math.max(1, columns - 1);
    const gap = Math.max(least, Math.min(spare, Math.max(GAP.liked, least) * stretch));
    const pitch = width + (stretch > 1.4 ? Math.max(gap, least * stretch) : gap);
    const boxes = cells.map(([x, y]) => around([x * pitch, y * (BOX.height + GAP.rows * stretch)], width, BOX.height));
    const laid = arrange(wording, boxes);
    const rects = [...boxes, ...laid.labels.map(({ rect }) => rect)];
    const bounds = boundsOf([...rects.flatMap(cornersOf), ...laid.arrows.flat(), ...laid.dashes.flat()]);
    if (!laid.clashes && bounds.width <= room) return { ...laid, wording, bounds };
    tried.push({ ...laid, wording, bounds });
  }
  return unfolded ? undefined : greatest(tried, (a, b) => b.clashes - a.clashes || b.bounds.width - a.bounds.width);
}
