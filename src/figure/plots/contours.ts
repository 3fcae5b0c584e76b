import { range } from "d3-array";
import type { Frame } from "../layout/panel.ts";
import { type Mark, type Paint, type Point, path, text } from "../scene/marks.ts";
import { between, distance, linePath, measureLine, offset, polygonPath } from "../scene/shapes.ts";
import { INK, STROKE } from "../style.ts";
import { type Label, MIDDLE, textWidth } from "../text/runs.ts";

export interface Contour {
  readonly lines: readonly (readonly Point[])[];
  readonly label: Label;
  readonly paint: Paint;
  /** Edged in white, to show on any colour. */
  readonly cased?: boolean;
  readonly role: string;
}

/** Somewhere a label could go. */
interface Spot {
  readonly centre: Point;
  readonly angle: number;
  /** Next to the line. Otherwise it lies on it, over a ground of its own. */
  readonly beside: boolean;
  readonly cost: number;
}

/** In ems: half the height of a label's ground. */
const HALF = 0.62;

/** A ground with round ends, for a text that reaches `half` points either side of the centre. */
function outlineOf({ centre, angle }: Spot, half: number, em: number): Point[] {
  const end = (sign: number): Point => offset(centre, angle, sign * (half - 0.3 * em));
  return [1, -1].flatMap((sign) =>
    range(-4, 5).map((k) => offset(end(sign), angle + (k * Math.PI) / 8, sign * HALF * em)),
  );
}

/** Straight and central stretches cost least, and a label beside the line hides nothing. */
function spotsAlong(lines: Contour["lines"], half: number, em: number): Spot[] {
  const long = lines.map(measureLine).filter(({ length }) => length > 4 * half + 2 * em);
  return long.slice(0, 10).flatMap((line) =>
    range(2, 39).flatMap((k) => {
      const [from, on, to] = [-half, 0, half].map((shift) => line.at((k / 40) * line.length + shift));
      // Never upside down, and upwards where it is upright.
      const angle = to[0] === from[0] ? -Math.PI / 2 : Math.atan((to[1] - from[1]) / (to[0] - from[0]));
      const bend = (distance(between(from, to, 0.5), on) + 2 * half - distance(from, to)) / em;
      return (bend < 1 ? [0, -1, 1, -1.3, 1.3] : []).map((side) => ({
        centre: offset(on, angle, 0, side * em),
        angle,
        beside: side !== 0,
        cost: bend + Math.abs(k / 40 - 0.5) + (side ? Math.abs(side) : 3),
      }));
    }),
  );
}

/** Each level is labelled once where there is room, clear of `markers`. `isBlank` finds ground that needs no cover. */
export function drawContours(
  contours: readonly Contour[],
  { rect, page: { em } }: Frame,
  markers: readonly Point[],
  isBlank: (point: Point) => boolean,
): Mark[] {
  const taken = [...markers];
  const inside = ([x, y]: Point): boolean =>
    x > rect.x + 1 && x < rect.x + rect.width - 1 && y > rect.y + 1 && y < rect.y + rect.height - 1;
  const labels = contours.flatMap(({ lines, label }): Mark[] => {
    if (!label.length) return [];
    const half = (textWidth(label) * em) / 2;
    const free = (spot: Spot): boolean => {
      if (spot.beside && !isBlank(spot.centre)) return false;
      const spine = range(-2, 3).map((k) => offset(spot.centre, spot.angle, (k * half) / 2));
      const crowded = taken.some((point) => spine.some((other) => distance(point, other) < 1.5 * em));
      return !crowded && outlineOf(spot, half, em).every((point) => inside(point) && (!spot.beside || isBlank(point)));
    };
    const spot = spotsAlong(lines, half, em)
      .sort((a, b) => a.cost - b.cost)
      .find(free);
    if (!spot) return [];
    const outline = outlineOf(spot, half, em);
    taken.push(spot.centre, ...outline);
    return [
      path(spot.beside ? "" : polygonPath(outline), { fill: INK.paper }),
      text(label, offset(spot.centre, spot.angle, 0, (MIDDLE - 0.03) * em), "middle", (spot.angle * 180) / Math.PI),
    ];
  });
  const strokes = contours.flatMap(({ lines, paint, cased, role }) => {
    const d = lines.map((line) => linePath(line)).join("");
    return [path(cased ? d : "", { stroke: INK.paper, width: 2 * STROKE.contour }), path(d, paint, role)];
  });
  return [...strokes, ...labels];
}
