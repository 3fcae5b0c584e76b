// The vector loops that all explicit methods share. They are where a sweep spends its time.

import { Option, ROW } from "../abi";
import { Reals } from "../memory";
import { rates } from "../model";
import { Block, h, now, RATES, stageTime, TIME } from "./block";
import { has } from "./system";

/** Sets `stageTime` a fraction `c` into the step. */
export function timeStage(c: f64): void {
  if (has(Option.TimeDependent)) {
    const fraction = f64x2.splat(c);
    for (let at: usize = 0; at < <usize>Block.width; at += 16) {
      v128.store(stageTime + at, f64x2.add(v128.load(now + TIME + at), f64x2.mul(fraction, v128.load(h + at))));
    }
  }
}

/** Evaluates the rates of `states` a fraction `c` into the step. */
export function evaluate(states: usize, out: usize, c: f64): void {
  timeStage(c);
  rates(states, out, stageTime, Block.cell, Block.width);
}

// A class, since AssemblyScript's @inline is valid TypeScript on methods only.
export class Stages {
  /** out = y + steps (a[0] k1 + ... ) over `count` stages. Those after the first lie `gap` apart from `k2`. */
  @inline
  static combine(count: i32, out: usize, y: usize, steps: usize, a: Reals, k1: usize, k2: usize, gap: usize): void {
    const a1 = f64x2.splat(a[0]);
    const a2 = f64x2.splat(a[1]);
    const a3 = f64x2.splat(a[2]);
    const a4 = f64x2.splat(a[3]);
    const a5 = f64x2.splat(a[4]);
    const a6 = f64x2.splat(a[5]);
    const end = RATES;
    const bytes = <usize>Block.width;
    for (let at: usize = 0; at < bytes; at += 64) {
      const hA = v128.load(steps + at);
      const hB = v128.load(steps + at, 16);
      const hC = v128.load(steps + at, 32);
      const hD = v128.load(steps + at, 48);
      let i = at;
      do {
        const p = k1 + i;
        const q = k2 + i;
        // Each sum is stored before the next is loaded, or the engine would run out of registers.
        const sumA = Stages.sum(count, 0, p, q, gap, a1, a2, a3, a4, a5, a6);
        v128.store(out + i, f64x2.add(v128.load(y + i), f64x2.mul(hA, sumA)));
        const sumB = Stages.sum(count, 16, p, q, gap, a1, a2, a3, a4, a5, a6);
        v128.store(out + i, f64x2.add(v128.load(y + i, 16), f64x2.mul(hB, sumB)), 16);
        const sumC = Stages.sum(count, 32, p, q, gap, a1, a2, a3, a4, a5, a6);
        v128.store(out + i, f64x2.add(v128.load(y + i, 32), f64x2.mul(hC, sumC)), 32);
        const sumD = Stages.sum(count, 48, p, q, gap, a1, a2, a3, a4, a5, a6);
        v128.store(out + i, f64x2.add(v128.load(y + i, 48), f64x2.mul(hD, sumD)), 48);
        i += ROW;
      } while (i < end);
    }
  }

  @inline
  static simpson(k1: v128, k2: v128, k3: v128, k4: v128): v128 {
    return f64x2.add(f64x2.add(k1, k4), f64x2.mul(f64x2.splat(2), f64x2.add(k2, k3)));
  }

  @inline
  static sum(
    count: i32,
    at: usize,
    k1: usize,
    k2: usize,
    gap: usize,
    a1: v128,
    a2: v128,
    a3: v128,
    a4: v128,
    a5: v128,
    a6: v128,
  ): v128 {
    let sum = f64x2.mul(a1, v128.load(k1 + at));
    if (count > 1) sum = f64x2.add(sum, f64x2.mul(a2, v128.load(k2 + at)));
    if (count > 2) sum = f64x2.add(sum, f64x2.mul(a3, v128.load(k2 + gap + at)));
    if (count > 3) sum = f64x2.add(sum, f64x2.mul(a4, v128.load(k2 + 2 * gap + at)));
    if (count > 4) sum = f64x2.add(sum, f64x2.mul(a5, v128.load(k2 + 3 * gap + at)));
    if (count > 5) sum = f64x2.add(sum, f64x2.mul(a6, v128.load(k2 + 4 * gap + at)));
    return sum;
  }
}
