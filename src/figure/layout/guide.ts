import { type Mark, type Point, path, type Rect, text } from "../scene/marks.ts";
import { linePath } from "../scene/shapes.ts";
import { INK, STROKE } from "../style.ts";
import { LEADING, MIDDLE, textWidth, widest, wrap } from "../text/runs.ts";
import type { Axis } from "./axis.ts";
import { chooseTicks } from "./ticks.ts";

export const AXIS_LINE = { stroke: INK.text, width: STROKE.axis } as const;

/** In ems. */
const TICK = 0.38;
const TICK_LABEL = TICK + 0.25;
const TITLE_GAP = 0.45;

/** An axis's ticks, numbers and title, measured for a given length. */
export interface Guide {
  /** How far it reaches from the plot area, in points. */
  readonly depth: number;
  /** How far its numbers stick out past the two ends of the axis. */
  readonly overhang: readonly [number, number];
  /** `depth` may be more than the guide needs, so that neighbours' titles line up. */
  draw(rect: Rect, depth?: number): Mark[];
}

/** A `bare` guide has ticks alone, for a panel that shares its neighbour's numbers. */
export function guideFor(
  axis: Axis,
  side: "bottom" | "left" | "right",
  length: number,
  em: number,
  bare = false,
): Guide {
  const horizontal = side === "bottom";
  const ticks = chooseTicks(axis, length / em, horizontal);
  const labelled = bare ? [] : ticks.filter((tick) => tick.label.length);
  const title = bare ? [] : wrap(axis.label, length / em + 1);
  const numbers = horizontal ? Math.sign(labelled.length) : widest(labelled.map((tick) => tick.label));
  const titleDepth = title.length ? TITLE_GAP + title.length * LEADING : 0;
  const needed = (TICK_LABEL + numbers + titleDepth) * em;
  const reach = (end: number): number =>
    Math.max(
      0,
      ...labelled.map(({ at, label }) => (horizontal ? textWidth(label) / 2 : 0.7) * em - Math.abs(end - at) * length),
    );

  const draw = (rect: Rect, depth = needed): Mark[] => {
    const point = (at: number, out: number): Point =>
      horizontal
        ? [rect.x + at * rect.width, rect.y + rect.height + out * em]
        : [side === "left" ? rect.x - out * em : rect.x + rect.width + out * em, rect.y + (1 - at) * rect.height];
    const strokes = ticks.map(({ at, label }) => [point(at, 0), point(at, label.length ? TICK : 0.55 * TICK)]);
    const values = labelled.map(({ at, label }) => {
      if (horizontal) return text(label, point(at, TICK_LABEL + 0.85), "middle");
      const [x, y] = point(at, TICK_LABEL);
      return text(label, [x, y + MIDDLE * em], side === "left" ? "end" : "start");
    });
    const lines = title.map((line, i) => {
      // Upright titles read upwards on both sides, so on the left their first line is the outermost.
      const out =
        side === "left" ? depth / em - 0.9 - i * LEADING : depth / em - 0.35 - (title.length - 1 - i) * LEADING;
      return text(line, point(0.5, out), "middle", horizontal ? undefined : -90);
    });
    return [path(linePath(...strokes), AXIS_LINE), ...values, ...lines];
  };
  return { depth: needed, overhang: [reach(0), reach(1)], draw };
}
