// One step of the classical Runge-Kutta method of order 4.

import { ROW, Role } from "../abi";
import { get, panel, Reals } from "../memory";
import { rates, ratesAlong } from "../model";
import { Block, h, next, now, RATES, stageTime, TIME } from "./block";
import { measure } from "./error";
import { Stages, timeStage } from "./stages";
import { System } from "./system";

/** The error of one step, as a share of the states, from which the step is called too long. */
const COARSE = 0.01;

let k2: usize = 0;
let stage: usize = 0;
const half = memory.data(ROW, 16);
/** All ones if any state is a compartment. */
let signs = 0;
/** False where no state of any lane is negative or beyond the numbers after the step. */
export let suspect = false;

export function setUpClassical(): void {
  k2 = panel(3 * System.n);
  stage = panel(System.n);
  for (let state = 0; state < System.n; state++) if (System.roles[state] & Role.Compartment) signs = -1;
}

export function stepClassical(): void {
  const gap = RATES;
  const bytes = Block.width;
  for (let at: usize = 0; at < <usize>bytes; at += 64) {
    v128.store(half + at, f64x2.mul(f64x2.splat(0.5), v128.load(h + at)));
    v128.store(half + at, f64x2.mul(f64x2.splat(0.5), v128.load(h + at, 16)), 16);
    v128.store(half + at, f64x2.mul(f64x2.splat(0.5), v128.load(h + at, 32)), 32);
    v128.store(half + at, f64x2.mul(f64x2.splat(0.5), v128.load(h + at, 48)), 48);
  }
  timeStage(0.5);
  ratesAlong(now, k2, stageTime, Block.cell, bytes, now + RATES, half);
  ratesAlong(now, k2 + gap, stageTime, Block.cell, bytes, k2, half);
  ratesAlong(now, k2 + 2 * gap, next + TIME, Block.cell, bytes, k2 + gap, h);
  conclude();
  rates(next, next + RATES, next + TIME, Block.cell, bytes);
}

/** next = y + h/6 (k1 + 2 (k2 + k3) + k4), eight lanes at a time. */
function conclude(): void {
  const sixth = f64x2.splat(1.0 / 6);
  const y = now;
  const out = next;
  const gap = RATES;
  let bits = f64x2.splat(0);
  let total = bits;
  for (let at: usize = 0; at < <usize>Block.width; at += 64) {
    const h0 = f64x2.mul(sixth, v128.load(h + at));
    const h1 = f64x2.mul(sixth, v128.load(h + at, 16));
    const h2 = f64x2.mul(sixth, v128.load(h + at, 32));
    const h3 = f64x2.mul(sixth, v128.load(h + at, 48));
    let i = at;
    do {
      const a = y + gap + i;
      const b = k2 + i;
      const c = b + gap;
      const d = c + gap;
      const y0 = f64x2.add(
        v128.load(y + i),
        f64x2.mul(h0, Stages.simpson(v128.load(a), v128.load(b), v128.load(c), v128.load(d))),
      );
      v128.store(out + i, y0);
      const y1 = f64x2.add(
        v128.load(y + i, 16),
        f64x2.mul(h1, Stages.simpson(v128.load(a, 16), v128.load(b, 16), v128.load(c, 16), v128.load(d, 16))),
      );
      v128.store(out + i, y1, 16);
      const y2 = f64x2.add(
        v128.load(y + i, 32),
        f64x2.mul(h2, Stages.simpson(v128.load(a, 32), v128.load(b, 32), v128.load(c, 32), v128.load(d, 32))),
      );
      v128.store(out + i, y2, 32);
      const y3 = f64x2.add(
        v128.load(y + i, 48),
        f64x2.mul(h3, Stages.simpson(v128.load(a, 48), v128.load(b, 48), v128.load(c, 48), v128.load(d, 48))),
      );
      v128.store(out + i, y3, 48);
      bits = v128.or(bits, v128.or(v128.or(y0, y1), v128.or(y2, y3)));
      total = f64x2.add(total, f64x2.add(f64x2.add(y0, y1), f64x2.add(y2, y3)));
      i += ROW;
    } while (i < gap);
  }
  suspect = (i64x2.bitmask(bits) & signs) !== 0 || !i64x2.all_true(f64x2.lt(f64x2.abs(total), f64x2.splat(Infinity)));
}

/** There is no error to control, but a zero times a state that is not finite makes it NaN. */
export function inspect(): void {
  for (let at: usize = 0; at < RATES; at += 16) v128.store(stage + at, f64x2.mul(v128.load(next + at), f64x2.splat(0)));
  measure(stage, 1, h);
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

/** Whether the step differs by over `COARSE` from the third-order one that uses the slope at its end in the place of k4. */
export function isCoarse(at: usize): bool {
  const step = get(h + at, 0);
  let difference: f64 = 0;
  let size: f64 = 0;
  for (let state = 0; state < System.n; state++) {
    difference += abs(get(k2 + at, 2 * System.n + state) - get(next + RATES + at, state));
    size += abs(get(next + at, state));
  }
  return (step * difference) / 6 > COARSE * size;
}
