import type { Interval } from "../result.ts";

export interface Moments {
  readonly mean: number;
  readonly sd: number;
}

/** The largest size among the values that are numbers, or 1. Dividing by it keeps squares within the doubles. */
export function unitOf(values: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) if (Math.abs(values[k]) > largest) largest = Math.abs(values[k]);
  return largest || 1;
}

export function momentsOf(values: Float64Array): Moments {
  const [unit, origin] = [unitOf(values), values[0]];
  let [sum, squares] = [0, 0];
  for (let k = 0; k < values.length; k++) sum += (values[k] - origin) / unit;
  const mean = origin + (sum / values.length) * unit;
  for (let k = 0; k < values.length; k++) {
    const away = (values[k] - mean) / unit;
    squares += away * away;
  }
  return { mean, sd: Math.sqrt(squares / Math.max(1, values.length - 1)) * unit };
}

export const intervalAround = (value: number, reach: number, least = Number.NEGATIVE_INFINITY): Interval => [
  Math.max(least, value - reach),
  value + reach,
];
