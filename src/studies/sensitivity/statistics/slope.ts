// Derivatives from difference quotients over steps of every size, by Richardson extrapolation.
import { RATIO } from "../design/ladders.ts";

export interface Slope {
  readonly value: number;
  /** A bound, to within a small factor. Infinite where nothing is known. */
  readonly error: number;
}

const MOST_TERMS = 6;
/** Bounds are taken this many times over before two slopes count as different. */
const LEEWAY = 4;

export const agree = (a: Slope, b: Slope): boolean => Math.abs(a.value - b.value) <= LEEWAY * (a.error + b.error);

/**
 * The limit of `quotients` as their `steps`, which grow, go to zero. Their errors are series in the step, or in its square
 * if `central`, and the values behind them err by `noise`. Long steps drown the noise, so it climbs from the shortest for
 * as long as the quotients behave like a smooth function's: that never takes it past a threshold or a jump.
 */
export function extrapolate(
  steps: readonly number[],
  quotients: readonly number[],
  noise: number,
  central: boolean,
): Slope {
  let best: Slope = { value: 0, error: Number.POSITIVE_INFINITY };
  let before: number[] = [];
  for (const [rung, quotient] of quotients.entries()) {
    if (!Number.isFinite(quotient)) break;
    // Entry j extrapolates this quotient and the j before it.
    const row = [quotient];
    const candidates: Slope[] = [];
    for (let j = 1, weight = 1; j <= Math.min(rung, MOST_TERMS); j++) {
      weight *= central ? RATIO * RATIO : RATIO;
      const change = before[j - 1] - row[j - 1];
      row.push(before[j - 1] + change / (weight - 1));
      const [rounding, truncation] = [(4 * noise) / Math.abs(steps[rung - j]), Math.abs(change)];
      const isSmooth = truncation <= Math.max(10 * rounding, 1e-2 * Math.abs(row[j]));
      if (isSmooth) candidates.push({ value: row[j], error: rounding + truncation });
    }
    before = row;
    const [finest] = candidates.sort((a, b) => a.error - b.error);
    if (finest ? !agree(finest, best) : rung > 2) break;
    if (finest && finest.error < best.error) best = finest;
  }
  return best;
}

/** How far values at the shortest steps are from lying on a line. */
export function scatterOf(values: ArrayLike<number>): number {
  let most = 0;
  for (let k = 0; k < 3; k++) {
    const bend = Math.abs(values[k + 2] - values[k + 1] - RATIO * (values[k + 1] - values[k])) / (RATIO + 1);
    if (bend > most) most = bend;
  }
  return most;
}
