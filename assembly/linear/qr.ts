// Francis's double-shift QR iteration on a Hessenberg matrix (Golub and Van Loan, section 7.5).

import { Reals } from "../memory";
import { reflectColumns, reflector, reflectRows } from "./hessenberg";

const MAX_SWEEPS = 120;
const bulge = Reals.of(3);

export function shiftedQr(a: Reals, m: i32, norm: f64, real: Reals, imaginary: Reals): bool {
  let sweeps = 0;
  for (let last = m - 1; last >= 0; ) {
    let first = last;
    // A stubborn block is allowed an error in proportion to the whole matrix rather than its own diagonal.
    while (first > 0 && !isNegligible(a, m, first, sweeps > 30 ? norm : 1e-8 * norm)) first--;
    if (first > 0) a[first * m + first - 1] = 0;
    if (last - first >= 2) {
      if (++sweeps > MAX_SWEEPS) return false;
      sweep(a, m, first, last, sweeps);
      continue;
    }
    if (first === last) {
      real[last] = a[last * m + last];
      imaginary[last] = 0;
    } else solvePair(a.from(first * m + first), m, real.from(first), imaginary.from(first));
    last = first - 1;
    sweeps = 0;
  }
  return true;
}

function isNegligible(a: Reals, m: i32, k: i32, floor: f64): bool {
  return abs(a[k * m + k - 1]) <= f64.EPSILON * max(floor, abs(a[k * m + k]) + abs(a[(k - 1) * m + k - 1]));
}

function solvePair(a: Reals, m: i32, real: Reals, imaginary: Reals): void {
  const half = 0.5 * (a[0] - a[m + 1]);
  const coupling = a[1] * a[m];
  const discriminant = half * half + coupling;
  if (discriminant < 0) {
    real[0] = 0.5 * (a[0] + a[m + 1]);
    real[1] = real[0];
    imaginary[0] = sqrt(-discriminant);
    imaginary[1] = -imaginary[0];
    return;
  }
  // Each root as a correction to a diagonal entry, so that a small one loses no digits to a large one.
  const gap = half + copysign(sqrt(discriminant), half);
  const correction = gap === 0 ? 0 : coupling / gap;
  real[0] = a[0] + correction;
  real[1] = a[m + 1] - correction;
  imaginary[0] = 0;
  imaginary[1] = 0;
}

function sweep(a: Reals, m: i32, first: i32, last: i32, count: i32): void {
  const corner = a.from((last - 1) * m + last - 1);
  let p = corner[0];
  let q = corner[m + 1];
  let coupling = corner[1] * corner[m];
  if (count % 10 === 0) {
    // An arbitrary shift breaks the cycles that permutation-like matrices fall into.
    const size = abs(corner[m]) + abs(corner[-1]);
    p = q += (0.6 + 0.013 * count) * size;
    coupling = -0.45 * size * size;
  }
  const top = a.from(first * m + first);
  bulge[0] = ((top[0] - p) * (top[0] - q) - coupling) / top[m] + top[1];
  bulge[1] = top[0] - p + (top[m + 1] - q);
  bulge[2] = top[2 * m + 1];
  for (let k = first; k < last; k++) {
    const length = min(3, last - k + 1);
    for (let i = 0; i < length && k > first; i++) bulge[i] = a[(k + i) * m + k - 1];
    const beta = reflector(bulge, length);
    if (beta === 0) continue;
    if (length === 3) reflectThree(a, m, beta, k, first, last);
    else {
      reflectRows(a, m, bulge, length, beta, k, max(first, k - 1), last);
      reflectColumns(a, m, bulge, length, beta, k, first, last);
    }
    for (let i = 1; i < length && k > first; i++) a[(k + i) * m + k - 1] = 0;
  }
}

/** `reflectRows` and `reflectColumns` written out for three, where a large matrix spends its time. */
function reflectThree(a: Reals, m: i32, beta: f64, k: i32, first: i32, last: i32): void {
  const stride = (<usize>m) << 3;
  const v0 = f64x2.splat(bulge[0]);
  const v1 = f64x2.splat(bulge[1]);
  const v2 = f64x2.splat(bulge[2]);
  const scale = f64x2.splat(beta);
  let j = max(first, k - 1);
  for (; j < last; j += 2) {
    const at = changetype<usize>(a.from(k * m + j));
    const x = v128.load(at);
    const y = v128.load(at + stride);
    const z = v128.load(at + 2 * stride);
    const dot = f64x2.mul(f64x2.add(f64x2.add(f64x2.mul(v0, x), f64x2.mul(v1, y)), f64x2.mul(v2, z)), scale);
    v128.store(at, f64x2.sub(x, f64x2.mul(dot, v0)));
    v128.store(at + stride, f64x2.sub(y, f64x2.mul(dot, v1)));
    v128.store(at + 2 * stride, f64x2.sub(z, f64x2.mul(dot, v2)));
  }
  if (j === last) reflectRows(a, m, bulge, 3, beta, k, last, last);
  const bottom = min(k + 3, last);
  let i = first;
  for (; i < bottom; i += 2) {
    const upper = changetype<usize>(a.from(i * m + k));
    const lower = upper + stride;
    const x = v128.load64_lane(lower, v128.load64_zero(upper), 1);
    const y = v128.load64_lane(lower, v128.load64_zero(upper, 8), 1, 8);
    const z = v128.load64_lane(lower, v128.load64_zero(upper, 16), 1, 16);
    const dot = f64x2.mul(f64x2.add(f64x2.add(f64x2.mul(v0, x), f64x2.mul(v1, y)), f64x2.mul(v2, z)), scale);
    storeApart(upper, lower, f64x2.sub(x, f64x2.mul(dot, v0)));
    storeApart(upper + 8, lower + 8, f64x2.sub(y, f64x2.mul(dot, v1)));
    storeApart(upper + 16, lower + 16, f64x2.sub(z, f64x2.mul(dot, v2)));
  }
  if (i === bottom) reflectColumns(a, m, bulge, 3, beta, k, bottom, bottom);
}

function storeApart(first: usize, second: usize, pair: v128): void {
  v128.store64_lane(first, pair, 0);
  v128.store64_lane(second, pair, 1);
}
