import { lab } from "d3-color";
import { type Mark, type Point, path, type Rect } from "../scene/marks.ts";
import { linePath, polygonPath } from "../scene/shapes.ts";
import { type Axis, scaleOf } from "./axis.ts";
import { AXIS_LINE, guideFor } from "./guide.ts";

export interface ColorScale {
  readonly axis: Axis;
  /** Red, green and blue of 256 entries. */
  readonly palette: Uint8Array;
  /** The palette entry of a value. */
  shade(value: number): number;
  /** Whether there are values below and above the axis, which a pointed end then says. */
  readonly beyond: readonly [boolean, boolean];
  /** Values that have a contour line. */
  readonly levels: readonly number[];
}

export function colorOf({ palette, shade }: ColorScale, value: number): string {
  const entry = palette.subarray(3 * shade(value), 3 * shade(value) + 3);
  return `#${Array.from(entry, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

/** From 0 for black to 100 for white. */
export const lightnessOf = (colors: ColorScale, value: number): number => lab(colorOf(colors, value)).l;

/** In ems. */
const GAP = 0.8;
const WIDTH = 0.95;

function ramp(colors: ColorScale, rect: Rect): Mark {
  const [width, height] = [16, 512];
  const [low, high] = colors.axis.domain;
  const pixels = new Uint8Array(width * height);
  for (let row = 0; row < height; row++) {
    const share = 1 - (row + 0.5) / height;
    const value = colors.axis.scale === "log" ? low ** (1 - share) * high ** share : low + share * (high - low);
    pixels.fill(colors.shade(value), row * width, (row + 1) * width);
  }
  return { kind: "image", bitmap: { width, height, pixels, palette: colors.palette }, rect, clip: rect };
}

/** A bar `length` points tall, to stand at the right of a plot area. */
export function colorbarFor(
  colors: ColorScale,
  length: number,
  em: number,
): { depth: number; draw(beside: Rect): Mark[] } {
  const [below, above] = colors.beyond.map((pointed) => (pointed ? WIDTH * em : 0));
  const guide = guideFor(colors.axis, "right", length - below - above, em);
  const draw = (beside: Rect): Mark[] => {
    const rect = {
      x: beside.x + beside.width + GAP * em,
      y: beside.y + above,
      width: WIDTH * em,
      height: length - below - above,
    };
    const [left, right, bottom] = [rect.x, rect.x + rect.width, rect.y + rect.height];
    const y = scaleOf(colors.axis, bottom, rect.y);
    const across = (level: number): Point[] => [
      [left, level],
      [right, level],
    ];
    const end = (level: number, tip: number): Point[] => [
      [left, level],
      [(left + right) / 2, level + tip],
      [right, level],
    ];
    const ends = [end(bottom, below), end(rect.y, -above)];
    const levels = colors.levels.map(y).filter((level) => level > rect.y && level < bottom);
    return [
      ramp(colors, rect),
      ...ends.map((points, i) =>
        path(colors.beyond[i] ? polygonPath(points) : "", { fill: colorOf(colors, colors.axis.domain[i]) }),
      ),
      path(polygonPath([...ends[0], ...ends[1].toReversed()]) + linePath(...levels.map(across)), AXIS_LINE),
      ...guide.draw(rect),
    ];
  };
  return { depth: (GAP + WIDTH) * em + guide.depth, draw };
}
