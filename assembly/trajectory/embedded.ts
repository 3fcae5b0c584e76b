// One step of an explicit 5(4) pair.

import { get, panel, Reals } from "../memory";
import { rates } from "../model";
import { Block, h, next, now, ones, RATES, TIME } from "./block";
import { measure } from "./error";
import { evaluate, Stages } from "./stages";
import { Settings, System } from "./system";
import { DENSE, ERRORS, NODES, ROWS } from "./tableaus";

let tableau = changetype<Reals>(0);
let k2: usize = 0;
let stage: usize = 0;
let estimate: usize = 0;
/** Divided by the last, so that the error is a sum of the same form as a stage. */
const errorWeights = Reals.of(6);

export function setUpEmbedded(coefficients: usize): void {
  tableau = changetype<Reals>(coefficients);
  k2 = panel(5 * System.n);
  stage = panel(System.n);
  estimate = panel(System.n);
  for (let j = 0; j < 6; j++) errorWeights[j] = tableau[ERRORS + j] / tableau[ERRORS + 6];
}

export function stepEmbedded(): void {
  const c = tableau.from(NODES);
  const a = tableau.from(ROWS);
  const k1 = now + RATES;
  const gap = RATES;
  Stages.combine(1, stage, now, h, a, k1, k2, gap);
  evaluate(stage, k2, c[0]);
  Stages.combine(2, stage, now, h, a.from(6), k1, k2, gap);
  evaluate(stage, k2 + gap, c[1]);
  Stages.combine(3, stage, now, h, a.from(12), k1, k2, gap);
  evaluate(stage, k2 + 2 * gap, c[2]);
  Stages.combine(4, stage, now, h, a.from(18), k1, k2, gap);
  evaluate(stage, k2 + 3 * gap, c[3]);
  Stages.combine(5, stage, now, h, a.from(24), k1, k2, gap);
  rates(stage, k2 + 4 * gap, next + TIME, Block.cell, Block.width);
  Stages.combine(6, next, now, h, a.from(30), k1, k2, gap);
  rates(next, next + RATES, next + TIME, Block.cell, Block.width);
  Stages.combine(6, estimate, next + RATES, ones, errorWeights, k1, k2, gap);
  measure(estimate, tableau[ERRORS + 6], h);
}

function slope(at: usize, index: i32, state: i32): f64 {
  if (index === 0) return get(now + RATES + at, state);
  return index === 6 ? get(next + RATES + at, state) : get(k2 + at, (index - 1) * System.n + state);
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
  for (let state = 0; state < System.n; state++) {
    const y1 = get(next + at, state);
    const weight = 1 / (get(Block.atol + at, state) + Settings.rtol * abs(y1));
    rise = max(rise, abs(slope(at, 6, state) - slope(at, 5, state)) * weight);
    run = max(run, abs(y1 - get(stage + at, state)) * weight);
  }
  return run > 0 ? (get(h + at, 0) * rise) / run : 0;
}
