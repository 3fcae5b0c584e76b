// Marching squares that gives open lines. d3-contour gives polygons, closed along the border and around missing
// cells, and those closures would be drawn as contours that do not exist.
import type { Point } from "../scene/marks.ts";
import type { Plane } from "./plane.ts";

/** A field that equals a level but for this relative error does not cross it. */
export const ROUNDING = 1e-11;

/** Joins directed segments, each from one edge to the next, into the longest chains. */
function chains(next: Map<number, number>): number[][] {
  const ends = new Set(next.values());
  const found: number[][] = [];
  // Open lines first, from their starts; whatever then remains is a loop.
  for (const start of [...[...next.keys()].filter((edge) => !ends.has(edge)), ...next.keys()]) {
    const chain = [start];
    for (let edge = next.get(start); edge !== undefined; edge = next.get(edge)) {
      next.delete(chain[chain.length - 1]);
      chain.push(edge);
    }
    if (chain.length > 1) found.push(chain);
  }
  return found;
}

/** Where the field crosses `level`, in cell numbers: value (i, j) lies at the point (i, j). */
export function isolines(values: Float64Array, { origin, columns, rows }: Plane, level: number): Point[][] {
  const width = columns.length;
  const limit = level + ROUNDING * Math.abs(level);
  const valueAt = (i: number, j: number): number => values[origin + columns[i] + rows[j]];
  // Edge 2n runs right from node n, and edge 2n + 1 up. A segment keeps the higher values on its left.
  const next = new Map<number, number>();
  const cross = (i: number, j: number): void => {
    const corners = [valueAt(i, j), valueAt(i + 1, j), valueAt(i + 1, j + 1), valueAt(i, j + 1)];
    const mean = (corners[0] + corners[1] + corners[2] + corners[3]) / 4;
    if (!Number.isFinite(mean)) return;
    const node = j * width + i;
    const edges = [2 * node, 2 * node + 3, 2 * (node + width), 2 * node + 1];
    const high = (corner: number): boolean => corners[corner % 4] > limit;
    // The direction of search matters only at a saddle, where the mean decides which corners are joined.
    const turn = mean > limit ? 1 : 3;
    for (let from = 0; from < 4; from++) {
      if (!high(from) || high(from + 1)) continue;
      let to = from;
      while (high(to) || !high(to + 1)) to += turn;
      next.set(edges[from], edges[to % 4]);
    }
  };
  for (let j = 0; j + 1 < rows.length; j++) {
    const [lower, upper] = [origin + rows[j], origin + rows[j + 1]];
    let before = 0;
    for (let i = 0; i < width; i++) {
      const above = +(values[lower + columns[i]] > limit) + +(values[upper + columns[i]] > limit);
      if (i > 0 && (before + above) & 3) cross(i - 1, j);
      before = above;
    }
  }
  const pointOn = (edge: number): Point => {
    const [i, j, up] = [(edge >> 1) % width, Math.floor((edge >> 1) / width), edge & 1];
    const share = Math.max(0, Math.min(1, (level - valueAt(i, j)) / (valueAt(i + 1 - up, j + up) - valueAt(i, j))));
    return up ? [i, j + share] : [i + share, j];
  };
  return chains(next).map((chain) => chain.map(pointOn));
}
