// From an arrangement in ems to marks in points.

import { type Mark, type Point, path, text } from "../scene/marks.ts";
import { between, distance, linePath, offset, polygonPath } from "../scene/shapes.ts";
import { INK, STROKE } from "../style.ts";
import { LEADING, MIDDLE } from "../text/runs.ts";
import type { Fitted } from "./fit.ts";
import { angleOf, centreOf, cornersOf, type Line, withRoundCorners } from "./geometry.ts";

/** In ems. */
const HEAD = { length: 0.62, halfWidth: 0.22 };
const RADIUS = { box: 0.3, arrow: 0.7, dash: 1.1 };
/** In points. */
const DASH = [2.2, 1.6];

/** `origin` is where the top left corner of its bounds goes. */
export function paint(fitted: Fitted, origin: Point, em: number): Mark[] {
  const { bounds, wording } = fitted;
  const onPage = ([x, y]: Point): Point => [origin[0] + (x - bounds.x) * em, origin[1] + (y - bounds.y) * em];
  const arrow = (line: Line, isDashed: boolean): Mark[] => {
    const [before, tip] = line.slice(-2);
    const [size, ink] = isDashed ? [0.8, INK.guide] : [1, INK.text];
    const base = between(tip, before, (size * HEAD.length) / distance(tip, before));
    const wings = [-1, 1].map((side) => offset(base, angleOf(before, tip), 0, side * size * HEAD.halfWidth));
    const shaft = withRoundCorners([...line.slice(0, -1), base], isDashed ? RADIUS.dash : RADIUS.arrow).map(onPage);
    return [
      // From the head, so that the dashes of lines that merge fall together.
      isDashed
        ? path(linePath(shaft.toReversed()), { stroke: ink, width: STROKE.axis, dash: DASH }, "cause")
        : path(linePath(shaft), { stroke: ink, width: STROKE.contour }, "flow"),
      path(polygonPath([tip, ...wings].map(onPage)), { fill: ink }, "head"),
    ];
  };
  return [
    ...fitted.dashes.flatMap((line) => arrow(line, true)),
    ...fitted.arrows.flatMap((line) => arrow(line, false)),
    ...fitted.boxes.flatMap((box, k) => {
      const { label, isInfected } = wording.boxes[k];
      const [corners, [x, y]] = [cornersOf(box), centreOf(box)];
      const outline = withRoundCorners([corners[3], ...corners, corners[0]], RADIUS.box).slice(1, -1);
      const look = { fill: isInfected ? INK.infected : INK.paper, stroke: INK.text, width: STROKE.contour };
      return [
        path(polygonPath(outline.map(onPage)), look, "compartment"),
        text(label, onPage([x, y + MIDDLE]), "middle"),
      ];
    }),
    ...fitted.labels.flatMap(({ lines, rect }) =>
      // A little above the middle, for the subscripts.
      lines.map((line, n) => text(line, onPage([centreOf(rect)[0], rect.y + (n + 0.45) * LEADING + MIDDLE]), "middle")),
    ),
  ];
}
