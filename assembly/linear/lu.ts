// Dense LU. Matrices are stored by rows, `size` wide.

import { Integers, Reals } from "../memory";
import { subtractMultiple } from "./vectors";

/**
 * Factors `a` in place with scaled partial pivoting; `weights` holds the reciprocal of each row's natural size.
 * Returns the sign of the determinant, or 0 for a matrix that is singular or not finite.
 */
export function factor(a: Reals, size: i32, weights: Reals, swaps: Integers): i32 {
  let sign = 1;
  for (let k = 0; k < size; k++) {
    let best = k;
    let largest: f64 = 0;
    for (let i = k; i < size; i++) {
      const scaled = abs(a[i * size + k]) * weights[i];
      if (scaled > largest) {
        largest = scaled;
        best = i;
      }
    }
    swaps[k] = best;
    const top = a.from(k * size);
    if (best !== k) {
      swap(top, a.from(best * size), size);
      weights[best] = weights[k];
      sign = -sign;
    }
    const reciprocal = 1 / top[k];
    if (largest === 0 || reciprocal === 0 || !isFinite(reciprocal)) return 0;
    if (reciprocal < 0) sign = -sign;
    eliminate(a, size, k, reciprocal);
  }
  return sign;
}

/** Factors without pivoting. True if every pivot is clearly positive, which marks a nonsingular M-matrix. */
export function factorPositive(a: Reals, size: i32, diagonal: Reals, swaps: Integers): bool {
  for (let k = 0; k < size; k++) diagonal[k] = abs(a[k * size + k]);
  for (let k = 0; k < size; k++) {
    swaps[k] = k;
    const pivot = a[k * size + k];
    if (!(pivot > 1e-14 * diagonal[k])) return false;
    eliminate(a, size, k, 1 / pivot);
  }
  return true;
}

function swap(a: Reals, b: Reals, count: i32): void {
  for (let j = 0; j < count; j++) {
    const kept = a[j];
    a[j] = b[j];
    b[j] = kept;
  }
}

function eliminate(a: Reals, size: i32, k: i32, reciprocal: f64): void {
  const top = a.from(k * size);
  top[k] = reciprocal;
  for (let i = k + 1; i < size; i++) {
    const row = a.from(i * size);
    if (row[k] === 0) continue;
    const multiplier = row[k] * reciprocal;
    row[k] = multiplier;
    subtractMultiple(row.from(k + 1), multiplier, top.from(k + 1), size - k - 1);
  }
}

export function solve(a: Reals, size: i32, swaps: Integers, b: Reals): void {
  for (let i = 0; i < size; i++) {
    const row = a.from(i * size);
    let sum = b[swaps[i]];
    b[swaps[i]] = b[i];
    for (let j = 0; j < i; j++) sum -= row[j] * b[j];
    b[i] = sum;
  }
  for (let i = size - 1; i >= 0; i--) {
    const row = a.from(i * size);
    let sum = b[i];
    for (let j = size - 1; j > i; j--) sum -= row[j] * b[j];
    b[i] = sum * row[i];
  }
}

/** Solves in place for `count` right sides, which follow the matrix. Two more rows are scratch. False if it is singular. */
export function solveDense(a: Reals, size: i32, count: i32): bool {
  const weights = a.from((size + count) * size);
  const swaps = changetype<Integers>(weights.from(size));
  for (let k = 0; k < size; k++) weights[k] = 1;
  if (factor(a, size, weights, swaps) === 0) return false;
  for (let side = 0; side < count; side++) solve(a, size, swaps, a.from((size + side) * size));
  return true;
}
