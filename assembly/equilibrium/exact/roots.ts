// Every positive root of a polynomial. Descartes's rule of signs settles most cases at once. Otherwise the roots of the
// derivative cut the axis into stretches that hold one root at most (Rolle), and each is closed in on by Newton's method.

import { MAX_DEGREE } from "../../abi";
import { Reals } from "../../memory";

/** In the place of a count, where the errors of the coefficients leave it open. */
export const UNCERTAIN = -1;
/** A coefficient or a root with a larger relative error may hide a pair of roots. */
const ACCURACY = 1e-3;
/** The product of two coefficients within this factor of 1 neither overflows nor underflows. */
const RANGE = 1e140;
/** Newton's method doubles the digits, so after a step this small the root is exact. */
const LAST_STEP = 1e-8;
/** Bisection of the exponent, then of the digits, ends well within this. */
const MAX_ROUNDS = 100;
const WIDE = MAX_DEGREE + 1;

/** Lowest power first. */
function horner(c: Reals, degree: i32, x: f64): f64 {
  let value = c[degree];
  for (let k = degree - 1; k >= 0; k--) value = value * x + c[k];
  return value;
}

function slopeAt(c: Reals, degree: i32, x: f64): f64 {
  let value = degree * c[degree];
  for (let k = degree - 1; k > 0; k--) value = value * x + k * c[k];
  return value;
}

function signChanges(c: Reals, degree: i32): i32 {
  let changes = 0;
  let isPositive = c[degree] > 0;
  for (let k = degree - 1; k >= 0; k--) {
    if (c[k] === 0 || c[k] > 0 === isPositive) continue;
    isPositive = !isPositive;
    changes++;
  }
  return changes;
}

/** The one root between `low` and `high`, where the polynomial rises or falls through zero. */
function closeIn(c: Reals, degree: i32, low: f64, high: f64, rises: bool): f64 {
  let x = sqrt(low) * sqrt(high);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const value = horner(c, degree, x);
    if (value < 0 === rises) low = x;
    else high = x;
    const step = value / slopeAt(c, degree, x);
    if (abs(step) <= LAST_STEP * x) return x - step;
    // Far from the root, halving the exponent gains more than a step of Newton's.
    const isNear = high < 4 * low || abs(step) < 0.1 * x;
    x = isNear && x - step > low && x - step < high ? x - step : sqrt(low) * sqrt(high);
  }
  return x;
}

/** Each root by the formula that does not cancel. */
function solveQuadratic(c: Reals, roots: Reals): i32 {
  const discriminant = c[1] * c[1] - 4 * c[2] * c[0];
  if (!(discriminant > 0)) return 0;
  const half = -0.5 * (c[1] + copysign(sqrt(discriminant), c[1]));
  const first = half / c[2];
  const second = c[0] / half;
  let count = 0;
  if (min(first, second) > 0) roots[count++] = min(first, second);
  if (max(first, second) > 0) roots[count++] = max(first, second);
  return count;
}

@final
@unmanaged
export class Roots {
  /** The caller writes these two, lowest power first. The derivatives follow the polynomial. */
  coefficients: Reals = Reals.of(WIDE * WIDE);
  errors: Reals = Reals.of(WIDE);
  /** In rising order. Those of the derivatives follow. */
  values: Reals = Reals.of(WIDE * WIDE);
  /** How far each may be from the true root. */
  radii: Reals = Reals.of(WIDE);

  /** Returns how many there are, or `UNCERTAIN`. */
  find(degree: i32): i32 {
    const c = this.coefficients;
    const errors = this.errors;
    for (let k = 0; k <= degree; k++) {
      const isInRange = c[k] === 0 || (abs(c[k]) < RANGE && abs(c[k]) * RANGE > 1);
      if (!(isInRange && errors[k] <= ACCURACY * abs(c[k]))) return UNCERTAIN;
    }
    if (c[0] === 0 || c[degree] === 0) return UNCERTAIN;
    const changes = signChanges(c, degree);
    if (changes === 0) return 0;
    if (changes > 1) {
      const turns = this.values.from(WIDE);
      for (let k = this.isolateDerivative(0, degree) - 1; k >= 0; k--) {
        if (!(abs(horner(c, degree, turns[k])) > horner(errors, degree, turns[k]))) return UNCERTAIN;
      }
    }
    const count = this.isolate(0, degree);
    for (let k = 0; k < count; k++) {
      const root = this.values[k];
      this.radii[k] = (horner(errors, degree, root) + abs(horner(c, degree, root))) / abs(slopeAt(c, degree, root));
      if (!(this.radii[k] <= ACCURACY * root)) return UNCERTAIN;
    }
    // Descartes: the roots fall short of the changes by an even number.
    return (changes - count) & 1 ? UNCERTAIN : count;
  }

  private isolateDerivative(order: i32, degree: i32): i32 {
    const c = this.coefficients.from(order * WIDE);
    for (let k = 1; k <= degree; k++) c[WIDE + k - 1] = k * c[k];
    return this.isolate(order + 1, degree - 1);
  }

  /** The positive roots of the derivative of this order. */
  private isolate(order: i32, degree: i32): i32 {
    const c = this.coefficients.from(order * WIDE);
    const roots = this.values.from(order * WIDE);
    if (degree === 2) return solveQuadratic(c, roots);
    const changes = signChanges(c, degree);
    if (changes === 0) return 0;
    if (degree === 1) {
      roots[0] = -c[0] / c[1];
      return 1;
    }
    const turns = changes > 1 ? this.isolateDerivative(order, degree) : 0;
    // Cauchy's bounds on the roots and on their reciprocals.
    let largest: f64 = 0;
    let lowest = degree;
    for (let k = degree; k >= 0; k--) {
      largest = max(largest, abs(c[k]));
      if (c[k] !== 0) lowest = k;
    }
    let low = abs(c[lowest]) / (2 * largest);
    let isNegative = c[lowest] < 0;
    let count = 0;
    for (let k = 0; k <= turns; k++) {
      const high = k < turns ? roots[WIDE + k] : (2 * largest) / abs(c[degree]);
      const endsNegative = (k < turns ? horner(c, degree, high) : c[degree]) < 0;
      if (endsNegative !== isNegative) roots[count++] = closeIn(c, degree, low, high, isNegative);
      low = high;
      isNegative = endsNegative;
    }
    return count;
  }
}
