// One step of the classical Runge-Kutta method of order 4.

import { ROW } from "../abi";
import { get, panel, Reals } from "../memory";
import { rates } from "../model";
import { cell, error, h, lowest, n, next, now, RATES, TIME, width } from "./block";
import { compartmentMask, evaluate, Stages } from "./stages";

const HALF = changetype<Reals>(memory.data<f64>([0.5]));
const WHOLE = changetype<Reals>(memory.data<f64>([1]));
const WEIGHTS = changetype<Reals>(memory.data<f64>([1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6]));

let k2: usize = 0;
let stage: usize = 0;

export function setUpClassical(): void {
  k2 = panel(3 * n);
  stage = panel(n);
}

export function stepClassical(): void {
  const gap = RATES;
  Stages.combine(1, stage, HALF, now + RATES, 0, 0);
  evaluate(stage, k2, 0.5);
  Stages.combine(1, stage, HALF, k2, 0, 0);
  evaluate(stage, k2 + gap, 0.5);
  Stages.combine(1, stage, WHOLE, k2 + gap, 0, 0);
  rates(stage, k2 + 2 * gap, next + TIME, cell, width);
  Stages.combine(4, next, WEIGHTS, now + RATES, k2, gap);
  rates(next, next + RATES, next + TIME, cell, width);
  inspect();
}

/** There is no error to control, but `error` turns to NaN when a state stops being finite. */
function inspect(): void {
  for (let state = 0; state < n; state++) {
    const mask = compartmentMask(state);
    for (let at: usize = 0; at < <usize>width; at += 16) {
      const y1 = v128.load(next + state * ROW + at);
      v128.store(error + at, f64x2.add(v128.load(error + at), f64x2.sub(y1, y1)));
      v128.store(lowest + at, f64x2.pmin(v128.load(lowest + at), v128.and(y1, mask)));
    }
  }
}

/** The cubic through both ends and their slopes. */
export function interpolateClassical(at: usize, state: i32, powers: Reals): void {
  const step = get(h + at, 0);
  const rise = get(next + at, state) - get(now + at, state);
  const first = step * get(now + RATES + at, state);
  const last = step * get(next + RATES + at, state);
  powers[0] = first;
  powers[1] = 3 * rise - 2 * first - last;
  powers[2] = first + last - 2 * rise;
  powers[3] = 0;
}

/** Whether the step differs by over 1% from the third-order one that uses the slope at its end in the place of k4. */
export function isCoarse(at: usize): bool {
  const step = get(h + at, 0);
  let difference: f64 = 0;
  let size: f64 = 0;
  for (let state = 0; state < n; state++) {
    difference += abs(get(k2 + at, 2 * n + state) - get(next + RATES + at, state));
    size += abs(get(next + at, state));
  }
  return (step * difference) / 6 > 0.01 * size;
}
