// The ways that an arrow might take, each with a price for its shape. Lengths are in ems.

import type { Point, Rect } from "../scene/marks.ts";
import { measureLine, offset } from "../scene/shapes.ts";
import { angleOf, centreOf, exitFrom, type Line } from "./geometry.ts";

export interface Route {
  readonly line: Line;
  readonly price: number;
}

/** In ems of length. */
const BEND = 2.5;
const STUB = 1.9;
/** Half the distance between two arrows that join the same boxes. */
const PAIR = 0.4;
/** How far from a box a line may run past it: the far ones clear a stub and its label. */
const LANES = [1.5, 2.3, 3.1, 4.1, 5, 6.5];
/** Where lines meet a side, as shares of it from its middle. */
const PORTS = [0, -0.3, 0.3];

const priced = (line: Line, extra = 0): Route => ({
  line,
  price: measureLine(line).length / 2 + BEND * (line.length - 2) + extra,
});

/** A point of a side that faces along the axis, 0 for x or 1 for y. */
function port(box: Rect, axis: number, side: number, share: number): Point {
  const [x, y] = centreOf(box);
  return axis
    ? [x + share * box.width, y + (side * box.height) / 2]
    : [x + (side * box.width) / 2, y + share * box.height];
}
const moved = (point: Point, axis: number, to: number): Point => (axis ? [point[0], to] : [to, point[1]]);

const SIDES = [1, 0].flatMap((axis) => [-1, 1].map((side) => ({ axis, side })));
const portsOf = (box: Rect): { axis: number; side: number; at: Point; price: number }[] =>
  SIDES.flatMap(({ axis, side }) =>
    PORTS.map((share) => ({ axis, side, at: port(box, axis, side, share), price: Math.abs(share) })),
  );

/** One that is `paired` keeps to its left, and leaves room for the arrow back. */
export function straight(from: Rect, to: Rect, paired: boolean): Route {
  const angle = angleOf(centreOf(from), centreOf(to));
  const [a, b] = [from, to].map((box) => offset(centreOf(box), angle, 0, paired ? -PAIR : 0));
  return priced([exitFrom(from, a, b), exitFrom(to, b, a)]);
}

/** With right angles: one, two, or three where the line must first get clear of its row. */
export function detours(from: Rect, to: Rect): Route[] {
  return portsOf(from).flatMap((a) =>
    portsOf(to).flatMap((b) => {
      const price = a.price + b.price;
      const ahead = (end: typeof a, point: Point): boolean => (point[end.axis] - end.at[end.axis]) * end.side >= 1;
      const fits = (line: Line): boolean => ahead(a, line[1]) && ahead(b, line[line.length - 2]);
      const lines = (): Line[] => {
        if (a.axis !== b.axis) {
          const [x, y] = [a.axis, b.axis];
          const clear = LANES.slice(0, 4).map((lane): Line => {
            const [first, last] = [
              moved(a.at, x, a.at[x] + a.side * lane),
              moved(b.at, y, b.at[y] + b.side * LANES[0]),
            ];
            return [a.at, first, moved(first, y, last[y]), last, b.at];
          });
          return [[a.at, moved(a.at, x, b.at[x]), b.at], ...clear];
        }
        if (Math.abs(a.at[1 - a.axis] - b.at[1 - a.axis]) < 1) return [];
        const start =
          a.side === b.side ? a.side * Math.max(a.side * a.at[a.axis], a.side * b.at[a.axis]) : a.at[a.axis];
        return LANES.map((lane) => [a.at, ...[a, b].map(({ at }) => moved(at, a.axis, start + a.side * lane)), b.at]);
      };
      return lines()
        .filter(fits)
        .map((line) => priced(line, price));
    }),
  );
}

export const loops = (box: Rect): Route[] =>
  SIDES.flatMap(({ axis, side }, k) =>
    LANES.slice(0, 3).map((lane) => {
      const [a, b] = [PORTS[1], PORTS[2]].map((share) => port(box, axis, side, share));
      return priced([a, ...[a, b].map((at) => moved(at, axis, at[axis] + side * lane)), b], k);
    }),
  );

/** In eighths of a turn clockwise from the right, best first: births come from the left or above, and deaths go down. */
const BIRTHS = [4, 6, 2, 5, 3, 7, 1, 0];
const DEATHS = [2, 6, 1, 3, 7, 5, 0, 4];

/** Each runs outwards from the box. */
export const stubs = (box: Rect, isBirth: boolean): Route[] =>
  (isBirth ? BIRTHS : DEATHS).flatMap((eighths, k) =>
    [1, 1.6].map((stretch) => {
      const angle = (eighths * Math.PI) / 4;
      const [x, y] = centreOf(box);
      const [dx, dy] = [Math.cos(angle), Math.sin(angle)].map(Math.round);
      const start: Point = [x + (dx * box.width) / 2, y + (dy * box.height) / 2];
      return { line: [start, offset(start, angle, STUB * stretch)], price: k + 4 * (stretch - 1) };
    }),
  );

/** From a box to the side of an arrow. */
export function pointers(box: Rect, arrow: Line): Route[] {
  const { length, at } = measureLine(arrow);
  // So that the head stops short of the arrow.
  const gap = 0.15;
  return [0.5, 0.3, 0.7].flatMap((share) => {
    const target = at(share * length);
    const angle = angleOf(at((share - 0.01) * length), target);
    const aside = 2 * Math.abs(share - 0.5);
    return [-1, 1].flatMap((side) => {
      const tip = offset(target, angle, 0, side * gap);
      const across = (reach: number): Point => offset(target, angle, 0, side * reach);
      const facing = Math.abs(Math.cos(angle)) > Math.abs(Math.sin(angle)) ? 1 : 0;
      const way = Math.sign(tip[facing] - target[facing]);
      const isAhead = (point: Point): boolean => (point[facing] - tip[facing]) * way >= 1;
      const centre = centreOf(box);
      const slant = Math.sin(angleOf(target, centre) - angle) * side;
      // A line that meets the arrow at less than about 25 degrees would seem to join it.
      const direct = slant > 0.42 ? [priced([exitFrom(box, centre, tip), tip], aside)] : [];
      const bent = portsOf(box).flatMap(({ axis, side: out, at: start, price }) => {
        const isOut = (point: Point): boolean => (point[axis] - start[axis]) * out >= 0.8;
        const turns: Line[] =
          axis === facing
            ? LANES.flatMap((lane) => [start[axis] + out * lane, across(lane)[axis]]).map((level) =>
                [start, tip].map((end) => moved(end, axis, level)),
              )
            : [[moved(start, axis, tip[axis])]];
        return turns
          .filter((corners) => isOut(corners[0]) && isAhead(corners[corners.length - 1]))
          .filter(([first, second]) => !second || Math.abs(first[1 - axis] - second[1 - axis]) > 1)
          .map((corners) => priced([start, ...corners, tip], aside + price + Number(way > 0)));
      });
      return [...direct, ...bent];
    });
  });
}
