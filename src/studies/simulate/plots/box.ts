// Three axes as a box seen from above its front corner, in parallel projection.
import { type Axis, scaleOf } from "../../../figure/layout/axis.ts";
import { AXIS_LINE } from "../../../figure/layout/guide.ts";
import { chooseTicks } from "../../../figure/layout/ticks.ts";
import { type Mark, type Point, path, type Rect, text } from "../../../figure/scene/marks.ts";
import { distance, linePath, offset, polygonPath } from "../../../figure/scene/shapes.ts";
import { INK, STROKE } from "../../../figure/style.ts";
import { LEADING, MIDDLE, widest, wrap } from "../../../figure/text/runs.ts";

export interface Box {
  /** The floor, the two far walls and the labels. */
  readonly marks: readonly Mark[];
  project(values: readonly number[]): Point;
}

/** Shares of the box's width and height that the first two axes cover; unequal, so that no diagonal is seen end on. */
const ACROSS = [0.57, 0.43] as const;
const DOWN = [0.17, 0.23] as const;

export function boxFor(axes: readonly Axis[], rect: Rect, em: number): Box {
  // Numbers along a slanting edge stand one above the other, so the edge's drop decides how many fit.
  const lengths = [2.2 * DOWN[0], 2 * DOWN[1], 1 - DOWN[0] - DOWN[1]].map((share) => (0.8 * share * rect.height) / em);
  const ticks = axes.map((axis, i) => chooseTicks(axis, lengths[i], false).filter((tick) => tick.label.length));
  const widths = ticks.map((each) => widest(each.map((tick) => tick.label)) * em);
  const titles = axes.map((axis, i) => wrap(axis.label, ((i < 2 ? 0.42 : 0.6) * rect.width) / em, 2));
  const left = rect.x + Math.max(widths[2], widths[0] - em) + (1.2 + titles[2].length * LEADING) * em;
  const width = Math.max(em, rect.x + rect.width - left - widths[1] - (0.6 + titles[1].length) * em);
  const height = Math.max(
    em,
    rect.height - (1.5 + Math.max(titles[0].length, titles[1].length)) * em - 0.25 * Math.max(widths[0], widths[1]),
  );
  const corner = (u: number, v: number, w: number): Point => [
    left + width * (ACROSS[0] * u + ACROSS[1] * v),
    rect.y + height * (1 - DOWN[0] * (1 - u) - DOWN[1] * v - (1 - DOWN[0] - DOWN[1]) * w),
  ];
  // For each axis: a grid line across the two planes that it runs along, starting at its labelled edge.
  const rulings = [
    (at: number): Point[] => [corner(at, 0, 0), corner(at, 1, 0), corner(at, 1, 1)],
    (at: number): Point[] => [corner(1, at, 0), corner(0, at, 0), corner(0, at, 1)],
    (at: number): Point[] => [corner(0, 0, at), corner(0, 1, at), corner(1, 1, at)],
  ];
  const labelling = rulings.flatMap((ruling, i): Mark[] => {
    const [from, to] = [ruling(0)[0], ruling(1)[0]];
    const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
    const outwards = [0.85 * Math.PI, 0.12 * Math.PI, Math.PI][i];
    const numbers = ticks[i].map(({ at, label }) => {
      const [x, y] = offset(ruling(at)[0], outwards, 0.6 * em);
      return text(label, [x, y + (i < 2 ? 0.7 : MIDDLE) * em], i === 1 ? "start" : "end");
    });
    const clear = widths[i] * Math.abs(Math.sin(angle));
    const title = titles[i].map((line, n) => {
      const out = i < 2 ? clear + (2.4 + n * LEADING) * em : -clear - (1.3 + (titles[i].length - 1 - n) * LEADING) * em;
      return text(line, offset(from, angle, distance(from, to) / 2, out), "middle", (angle * 180) / Math.PI);
    });
    const strokes = ticks[i].map(({ at }) => [ruling(at)[0], offset(ruling(at)[0], outwards, 0.38 * em)]);
    return [path(linePath([from, to], ...strokes), AXIS_LINE), ...numbers, ...title];
  });
  const grid = rulings.flatMap((ruling, i) => ticks[i].map(({ at }) => ruling(at)));
  const outline = polygonPath([
    corner(0, 0, 0),
    corner(0, 0, 1),
    corner(0, 1, 1),
    corner(1, 1, 1),
    corner(1, 1, 0),
    corner(1, 0, 0),
  ]);
  const folds = [corner(0, 0, 0), corner(0, 1, 1), corner(1, 1, 0)].map((end) => [corner(0, 1, 0), end]);
  const [u, v, w] = axes.map((axis) => scaleOf(axis, 0, 1));
  return {
    marks: [
      path(linePath(...grid), { stroke: INK.grid, width: STROKE.hair }),
      path(outline + linePath(...folds), { stroke: INK.missing, width: STROKE.axis }),
      ...labelling,
    ],
    project: (values) => corner(u(values[0]), v(values[1]), w(values[2])),
  };
}
