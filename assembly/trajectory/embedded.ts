// One step of an explicit 5(4) pair.

import { ROW } from "../abi";
import { get, panel, Reals } from "../memory";
import { rates } from "../model";
import { atol, cell, h, n, next, now, RATES, rtol, TIME, width } from "./block";
import { compartmentMask, evaluate, relativeTolerance, Stages, weigh } from "./stages";
import { DENSE, ERRORS, NODES, ROWS } from "./tableaus";

let tableau = changetype<Reals>(0);
let k2: usize = 0;
let stage: usize = 0;

export function setUpEmbedded(coefficients: usize): void {
  tableau = changetype<Reals>(coefficients);
  k2 = panel(5 * n);
  stage = panel(n);
}

export function stepEmbedded(): void {
  const c = tableau.from(NODES);
  const a = tableau.from(ROWS);
  const k1 = now + RATES;
  const gap = RATES;
  Stages.combine(1, stage, a, k1, k2, gap);
  evaluate(stage, k2, c[0]);
  Stages.combine(2, stage, a.from(6), k1, k2, gap);
  evaluate(stage, k2 + gap, c[1]);
  Stages.combine(3, stage, a.from(12), k1, k2, gap);
  evaluate(stage, k2 + 2 * gap, c[2]);
  Stages.combine(4, stage, a.from(18), k1, k2, gap);
  evaluate(stage, k2 + 3 * gap, c[3]);
  Stages.combine(5, stage, a.from(24), k1, k2, gap);
  rates(stage, k2 + 4 * gap, next + TIME, cell, width);
  Stages.combine(6, next, a.from(30), k1, k2, gap);
  rates(next, next + RATES, next + TIME, cell, width);
  estimateError();
}

function estimateError(): void {
  const e = tableau.from(ERRORS);
  const e1 = f64x2.splat(e[0]);
  const e2 = f64x2.splat(e[1]);
  const e3 = f64x2.splat(e[2]);
  const e4 = f64x2.splat(e[3]);
  const e5 = f64x2.splat(e[4]);
  const e6 = f64x2.splat(e[5]);
  const e7 = f64x2.splat(e[6]);
  for (let state = 0; state < n; state++) {
    const i = <usize>(state * ROW);
    const relative = f64x2.splat(relativeTolerance(state));
    const mask = compartmentMask(state);
    for (let at: usize = 0; at < <usize>width; at += 16) {
      const six = Stages.sum(6, at, now + RATES + i, k2 + i, RATES, e1, e2, e3, e4, e5, e6);
      const sum = f64x2.add(six, f64x2.mul(e7, v128.load(next + RATES + i + at)));
      weigh(f64x2.mul(v128.load(h + at), sum), i, at, relative, mask);
    }
  }
}

function slope(at: usize, index: i32, state: i32): f64 {
  if (index === 0) return get(now + RATES + at, state);
  return index === 6 ? get(next + RATES + at, state) : get(k2 + at, (index - 1) * n + state);
}

export function interpolateEmbedded(at: usize, state: i32, powers: Reals): void {
  const step = get(h + at, 0);
  powers.clear(4);
  for (let index = 0; index < 7; index++) {
    const k = step * slope(at, index, state);
    const weights = tableau.from(DENSE + 4 * index);
    for (let power = 0; power < 4; power++) powers[power] += weights[power] * k;
  }
}

/** h times the size of the dominant eigenvalue, from the two stages at the step's end (Hairer and Wanner II, IV.2). */
export function stiffness(at: usize): f64 {
  let rise: f64 = 0;
  let run: f64 = 0;
  for (let state = 0; state < n; state++) {
    const y1 = get(next + at, state);
    const weight = 1 / (get(atol + at, state) + rtol * abs(y1));
    rise = max(rise, abs(slope(at, 6, state) - slope(at, 5, state)) * weight);
    run = max(run, abs(y1 - get(stage + at, state)) * weight);
  }
  return run > 0 ? (get(h + at, 0) * rise) / run : 0;
}
