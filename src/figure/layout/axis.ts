import { scaleLinear, scaleLog } from "d3-scale";
import type { ScaleGeometry } from "../figure.ts";
import type { Label } from "../text/runs.ts";
import type { Calendar } from "./calendar.ts";

export interface Axis extends ScaleGeometry {
  readonly label: Label;
  /** For an `index` scale: what each entry is called. */
  readonly entries?: readonly Label[];
  /** A value that must have a tick. */
  readonly landmark?: number;
  /** For a time axis whose ticks are dates. */
  readonly calendar?: Calendar;
}

export type Scale = (value: number) => number;

export function scaleOf({ scale, domain }: ScaleGeometry, from: number, to: number): Scale {
  return (scale === "log" ? scaleLog() : scaleLinear()).domain(domain).range([from, to]);
}

export function indexAxis(entries: readonly Label[], label: Label): Axis {
  return { label, entries, scale: "index", domain: [-0.5, entries.length - 0.5] };
}

export interface Extent {
  readonly min: number;
  readonly max: number;
  readonly minPositive: number;
}

/** Of the finite values. Where there are none, `min` exceeds `max`. */
export function extentOf(columns: readonly ArrayLike<number>[]): Extent {
  let min = Infinity;
  let max = -Infinity;
  let minPositive = Infinity;
  for (const values of columns) {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (!Number.isFinite(value)) continue;
      if (value < min) min = value;
      if (value > max) max = value;
      if (value < minPositive && value > 0) minPositive = value;
    }
  }
  return { min, max, minPositive };
}

/** Equilibria are found to 1e-8, so a smaller spread is rounding and must not be magnified into a picture. */
export const isConstant = (min: number, max: number): boolean =>
  max - min <= Math.max(1e-9 * Math.max(Math.abs(min), Math.abs(max)), 1e-300);

/** An axis that holds `columns` with a margin. A log axis falls back to linear where nothing is positive. */
export function valueAxis(columns: readonly ArrayLike<number>[], label: Label, log = false): Axis {
  const MARGIN = 0.04;
  const { min, max, minPositive } = extentOf(columns);
  if (min > max) return { label, scale: "linear", domain: [0, 1] };
  if (log && max > 1e-300) {
    const least = Math.max(minPositive, 1e-300);
    const margin = isConstant(least, max) ? 2 : Math.exp(MARGIN * (Math.log(max) - Math.log(least)));
    return { label, scale: "log", domain: [Math.max(least / margin, 1e-305), Math.min(max * margin, 1e308)] };
  }
  if (isConstant(min, max)) {
    const domain = Math.abs(max) > 1e-290 ? [max - 0.1 * Math.abs(max), max + 0.1 * Math.abs(max)] : [-MARGIN, 1];
    return { label, scale: "linear", domain: [domain[0], domain[1]] };
  }
  const low = min > 0 && min < 0.3 * max ? 0 : min;
  return { label, scale: "linear", domain: [low - MARGIN * (max - low), max + MARGIN * (max - low)] };
}
