// The vector loops that all explicit methods share. They are where a sweep spends its time.

import { Option, ROW, Role } from "../abi";
import { Reals } from "../memory";
import { rates } from "../model";
import { atol, cell, error, h, has, lowest, n, next, now, roles, rtol, stageTime, TIME, width } from "./block";

/** Evaluates the rates of `states` a fraction `c` into the step. */
export function evaluate(states: usize, out: usize, c: f64): void {
  if (has(Option.TimeDependent)) {
    const fraction = f64x2.splat(c);
    for (let at: usize = 0; at < <usize>width; at += 16) {
      v128.store(stageTime + at, f64x2.add(v128.load(now + TIME + at), f64x2.mul(fraction, v128.load(h + at))));
    }
  }
  rates(states, out, stageTime, cell, width);
}

/** A logarithm's error is the relative error of its size, so its own magnitude earns it no slack. */
export function relativeTolerance(state: i32): f64 {
  return roles[state] & Role.Logarithm ? 1e-14 : rtol;
}

/** Adds state `i`'s share to the error norm of two lanes, and keeps track of the lowest compartment. */
export function weigh(estimate: v128, i: usize, at: usize, relative: v128, lift: v128): void {
  const y1 = v128.load(next + i + at);
  const size = f64x2.pmax(f64x2.abs(v128.load(now + i + at)), f64x2.abs(y1));
  const ratio = f64x2.div(estimate, f64x2.add(v128.load(atol + i + at), f64x2.mul(relative, size)));
  v128.store(error + at, f64x2.add(v128.load(error + at), f64x2.mul(ratio, ratio)));
  v128.store(lowest + at, f64x2.pmin(v128.load(lowest + at), v128.and(y1, lift)));
}

/** All ones for a state that may not be negative. */
export function compartmentMask(state: i32): v128 {
  return i32x4.splat(roles[state] & Role.Compartment ? -1 : 0);
}

// biome-ignore lint/complexity/noStaticOnlyClass: AssemblyScript's @inline is valid TypeScript on methods only
export class Stages {
  /** out = y + h (a[0] k1 + ... ) over `count` stages. k1 is that of `now`; the others lie `gap` apart from `k2`. */
  @inline
  static combine(count: i32, out: usize, a: Reals, k1: usize, k2: usize, gap: usize): void {
    const a1 = f64x2.splat(a[0]);
    const a2 = f64x2.splat(a[1]);
    const a3 = f64x2.splat(a[2]);
    const a4 = f64x2.splat(a[3]);
    const a5 = f64x2.splat(a[4]);
    const a6 = f64x2.splat(a[5]);
    const y = now;
    const end = <usize>(n * ROW);
    const bytes = <usize>width;
    const steps = h;
    for (let at: usize = 0; at < bytes; at += 64) {
      const hA = v128.load(steps + at);
      const hB = v128.load(steps + at, 16);
      const hC = v128.load(steps + at, 32);
      const hD = v128.load(steps + at, 48);
      for (let i = at; i < end; i += ROW) {
        const p = k1 + i;
        const q = k2 + i;
        const sumA = Stages.sum(count, 0, p, q, gap, a1, a2, a3, a4, a5, a6);
        const sumB = Stages.sum(count, 16, p, q, gap, a1, a2, a3, a4, a5, a6);
        const sumC = Stages.sum(count, 32, p, q, gap, a1, a2, a3, a4, a5, a6);
        const sumD = Stages.sum(count, 48, p, q, gap, a1, a2, a3, a4, a5, a6);
        v128.store(out + i, f64x2.add(v128.load(y + i), f64x2.mul(hA, sumA)));
        v128.store(out + i, f64x2.add(v128.load(y + i, 16), f64x2.mul(hB, sumB)), 16);
        v128.store(out + i, f64x2.add(v128.load(y + i, 32), f64x2.mul(hC, sumC)), 32);
        v128.store(out + i, f64x2.add(v128.load(y + i, 48), f64x2.mul(hD, sumD)), 48);
      }
    }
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
