// Between places in a picture and the values of a sweep.
import type { PanelGeometry, ScaleGeometry } from "../src/figure/figure.ts";
import type { Axis } from "../src/run/axes.ts";
import { roundest } from "./numbers.ts";
import type { Point } from "./state/session.ts";

/** A place in a panel, as shares of its width from the left and of its height from the bottom. */
export type Shares = readonly [x: number, y: number];

const clamped = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

export function sharesAt({ rect }: PanelGeometry, x: number, y: number): Shares {
  return [(x - rect.x) / rect.width, 1 - (y - rect.y) / rect.height];
}

export const isInside = (shares: Shares): boolean => shares.every((share) => share >= 0 && share <= 1);
export const confined = ([x, y]: Shares): Shares => [clamped(x, 0, 1), clamped(y, 0, 1)];

function valueAt({ scale, domain: [from, to], values }: ScaleGeometry, share: number): number {
  if (scale === "log") return from * (to / from) ** share;
  const along = from + (to - from) * share;
  if (scale === "linear") return along;
  const index = Math.round(along);
  return values ? values[clamped(index, 0, values.length - 1)] : index;
}

function shareOf({ scale, domain: [from, to], values }: ScaleGeometry, value: number): number {
  if (scale === "log") return Math.log(value / from) / Math.log(to / from);
  return ((scale === "index" && values ? values.indexOf(value) : value) - from) / (to - from);
}

/** The point there, or the row where the panel shows a table. */
export function cellAt({ x, y, fixed }: PanelGeometry, shares: Shares, isTable: boolean): Point | number {
  if (isTable) return y ? valueAt(y, shares[1]) : 0;
  const sides = [x, y].flatMap((side, k) => (side?.name ? { name: side.name, value: valueAt(side, shares[k]) } : []));
  return [...sides, ...fixed];
}

/** Where a panel shows a point, if it does. A side that measures a metric has no share. */
export function placeOf({ x, y, fixed }: PanelGeometry, point: Point): (number | undefined)[] | undefined {
  const find = (name?: string): number | undefined => point.find((each) => each.name === name)?.value;
  if (fixed.some(({ name, value }) => find(name) !== value)) return undefined;
  const shares = [x, y].map((side) => {
    const value = find(side?.name);
    return side && value !== undefined ? shareOf(side, value) : undefined;
  });
  const shown = shares.filter((share) => share !== undefined);
  return shown.length && shown.every((share) => share > -1e-9 && share < 1 + 1e-9) ? shares : undefined;
}

/** The axes cut down to a box in a panel, with round ends. Undefined where that would change none. */
export function zoomed(axes: readonly Axis[], panel: PanelGeometry, a: Shares, b: Shares): Axis[] | undefined {
  const next = axes.map((axis): Axis => {
    const k = [panel.x?.name, panel.y?.name].indexOf(axis.name);
    const side = [panel.x, panel.y][k];
    if (!side || side.scale === "index" || "values" in axis) return axis;
    const [low, high] = [Math.min(a[k], b[k]), Math.max(a[k], b[k])];
    const end = (share: number): number => {
      const value = valueAt(side, share);
      const round = roundest(value, Math.abs(valueAt(side, share + (high - low) / 100) - value));
      // A coarse grid's panel reaches half a cell beyond the axis.
      return clamped(round, Math.min(axis.from, axis.to), Math.max(axis.from, axis.to));
    };
    const [from, to] = [end(low), end(high)];
    return from === to ? axis : { ...axis, from, to };
  });
  return next.some((axis, k) => axis !== axes[k]) ? next : undefined;
}
