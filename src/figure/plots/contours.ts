import { range } from "d3-array";
import { type Mark, type Paint, type Point, path, type Rect, text } from "../scene/marks.ts";
import { between, distance, linePath, measureLine, offset, polygonPath } from "../scene/shapes.ts";
import { INK, STROKE } from "../style.ts";
import { type Label, MIDDLE, textWidth } from "../text/runs.ts";

export const THRESHOLD_LINE: Paint = { stroke: INK.text, width: STROKE.contour };
export const LEVEL_LINE: Paint = { stroke: INK.text, width: STROKE.hair };

export interface Contour {
  readonly lines: readonly (readonly Point[])[];
  readonly label: Label;
  readonly paint: Paint;
  readonly role: string;
}

interface Spot {
  readonly centre: Point;
  readonly angle: number;
  readonly outline: readonly Point[];
  readonly cost: number;
}

/** In ems: half the height of a label's ground. */
const HALF = 0.62;

/** A ground with round ends, `half` points either side of the centre. */
function outlineOf(centre: Point, angle: number, half: number, em: number): Point[] {
  return [1, -1].flatMap((end) =>
    range(-4, 5).map((k) =>
      offset(offset(centre, angle, end * (half - 0.3 * em)), angle + (k * Math.PI) / 8, end * HALF * em),
    ),
  );
}

/** The straightest and most central stretch where a label stays inside the panel and clear of `taken`. */
function spotFor({ lines, label }: Contour, rect: Rect, taken: readonly Point[], em: number): Spot | undefined {
  const half = (textWidth(label) * em) / 2;
  const inside = ([x, y]: Point): boolean =>
    x > rect.x + 1 && x < rect.x + rect.width - 1 && y > rect.y + 1 && y < rect.y + rect.height - 1;
  let best: Spot | undefined;
  for (const line of lines
    .map(measureLine)
    .filter(({ length }) => length > 4 * half + 2 * em)
    .slice(0, 20)) {
    for (const share of range(2, 39).map((k) => k / 40)) {
      const [from, centre, to] = [-half, 0, half].map((shift) => line.at(share * line.length + shift));
      const angle = Math.atan((to[1] - from[1]) / (to[0] - from[0] || -1e-9 * Math.sign(to[1] - from[1])));
      const outline = outlineOf(centre, angle, half, em);
      const bend = distance(between(from, to, 0.5), centre) + 2 * half - distance(from, to);
      const cost = bend / em + Math.abs(share - 0.5);
      const near = (point: Point): boolean =>
        range(5).some((k) => distance(point, between(from, to, k / 4)) < 1.5 * em);
      if (bend < em && cost < (best?.cost ?? Infinity) && outline.every(inside) && !taken.some(near))
        best = { centre, angle, outline, cost };
    }
  }
  return best;
}

/** Lines cased in white, to show on any colour, each level labelled once where there is room. */
export function drawContours(contours: readonly Contour[], rect: Rect, markers: readonly Point[], em: number): Mark[] {
  const taken = [...markers];
  const labels = contours.flatMap((contour): Mark[] => {
    const spot = spotFor(contour, rect, taken, em);
    if (!spot) return [];
    const { centre, angle, outline } = spot;
    taken.push(centre, ...outline);
    return [
      path(polygonPath(outline), { fill: INK.paper }),
      text(contour.label, offset(centre, angle, 0, (MIDDLE - 0.03) * em), "middle", (angle * 180) / Math.PI),
    ];
  });
  const strokes = contours.flatMap(({ lines, paint, role }) => {
    const d = lines.map((line) => linePath(line)).join("");
    return [path(d, { stroke: INK.paper, width: (paint.width ?? 0) + 0.7 }), path(d, paint, role)];
  });
  return [...strokes, ...labels];
}
