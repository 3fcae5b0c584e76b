// Gaussian elimination on two matrices at once, one to a lane. Each lane takes its own pivots, and a step that is
// skipped would have changed neither lane, so a matrix gets the same bits whatever its partner is.

import { Pairs } from "../memory";

/** A pivot is changed only for one this much larger. That keeps the zeros where they are, at the cost of a few bits. */
const THRESHOLD = 8.0;

export function subtractProduct(a: v128, b: v128, c: v128): v128 {
  return f64x2.sub(a, f64x2.mul(b, c));
}

function isZero(x: v128): bool {
  return !v128.any_true(f64x2.ne(x, f64x2.splat(0)));
}

function isBetterPivot(candidate: v128, pivot: v128): v128 {
  return f64x2.gt(f64x2.abs(candidate), f64x2.mul(f64x2.abs(pivot), f64x2.splat(THRESHOLD)));
}

/** Exchanges `count` entries, `stride` apart, in the lanes of `mask`. */
function swap(a: Pairs, b: Pairs, count: i32, stride: i32, mask: v128): void {
  for (let j = 0; j < count * stride; j += stride) {
    const kept = a[j];
    a[j] = v128.bitselect(b[j], kept, mask);
    b[j] = v128.bitselect(kept, b[j], mask);
  }
}

/** Turns the B of [A B], which has `size` rows and `wide` columns, into A⁻¹B. A singular lane gets values that are not finite. */
export function solvePaired(a: Pairs, size: i32, wide: i32): void {
  for (let k = 0; k < size; k++) {
    const top = a.from(k * wide);
    for (let i = k + 1; i < size; i++) {
      const better = isBetterPivot(a[i * wide + k], top[k]);
      if (v128.any_true(better)) swap(top.from(k), a.from(i * wide + k), wide - k, 1, better);
    }
    const reciprocal = f64x2.div(f64x2.splat(1), top[k]);
    top[k] = reciprocal;
    for (let i = k + 1; i < size; i++) {
      const row = a.from(i * wide);
      if (isZero(row[k])) continue;
      const multiplier = f64x2.mul(row[k], reciprocal);
      for (let j = k + 1; j < wide; j++) row[j] = subtractProduct(row[j], multiplier, top[j]);
    }
  }
  for (let i = size - 1; i >= 0; i--) {
    const row = a.from(i * wide);
    for (let side = size; side < wide; side++) {
      let sum = row[side];
      for (let j = size - 1; j > i; j--) sum = subtractProduct(sum, row[j], a[j * wide + side]);
      row[side] = f64x2.mul(sum, row[i]);
    }
  }
}

/** A similar upper Hessenberg matrix, by stabilised elementary transformations (Martin and Wilkinson 1968). */
export function toHessenbergPaired(a: Pairs, size: i32): void {
  for (let k = 1; k < size - 1; k++) {
    const top = a.from(k * size);
    for (let i = k + 1; i < size; i++) {
      const better = isBetterPivot(a[i * size + k - 1], top[k - 1]);
      if (!v128.any_true(better)) continue;
      swap(top.from(k - 1), a.from(i * size + k - 1), size - k + 1, 1, better);
      swap(a.from(k), a.from(i), size, size, better);
    }
    // A zero pivot has only zeros below it.
    const reciprocal = v128.and(f64x2.div(f64x2.splat(1), top[k - 1]), f64x2.ne(top[k - 1], f64x2.splat(0)));
    for (let i = k + 1; i < size; i++) {
      const row = a.from(i * size);
      if (isZero(row[k - 1])) continue;
      const multiplier = f64x2.mul(row[k - 1], reciprocal);
      for (let j = k; j < size; j++) row[j] = subtractProduct(row[j], multiplier, top[j]);
      for (let j = 0; j < size * size; j += size) a[j + k] = f64x2.add(a[j + k], f64x2.mul(multiplier, a[j + i]));
    }
  }
}
