// The functions that WebAssembly lacks, two lanes at a time. A module of its own, which every emitted model imports:
// the host's versions differ between JavaScript engines, and a study must give the same bits in all of them.

const LN2_HIGH = 6.9314718036912382e-1;
const LN2_LOW = 1.9082149292705877e-10;
/** Adding this leaves a small integer in the low bits of a double. */
const SHIFT = 6755399441055744.0;

function first(x: v128): f64 {
  return f64x2.extract_lane(x, 0);
}

function second(x: v128): f64 {
  return f64x2.extract_lane(x, 1);
}

function pair(a: f64, b: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(a), 1, b);
}

function line(x: v128, slope: f64, offset: f64): v128 {
  return f64x2.add(f64x2.mul(x, f64x2.splat(slope)), f64x2.splat(offset));
}

function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

function expNear(x: v128): v128 {
  const shifted = line(x, Math.LOG2E, SHIFT);
  const k = f64x2.sub(shifted, f64x2.splat(SHIFT));
  const r = mulAdd(k, f64x2.splat(-LN2_LOW), mulAdd(k, f64x2.splat(-LN2_HIGH), x));
  // The Taylor series to r^13, which for |r| < 0.35 is exact to rounding, by Estrin's scheme.
  const r2 = f64x2.mul(r, r);
  const r4 = f64x2.mul(r2, r2);
  const low = mulAdd(r2, line(r, 1.0 / 120, 1.0 / 24), line(r, 1.0 / 6, 0.5));
  const middle = mulAdd(r2, line(r, 1.0 / 362880, 1.0 / 40320), line(r, 1.0 / 5040, 1.0 / 720));
  const high = mulAdd(r2, line(r, 1.0 / 6227020800, 1.0 / 479001600), line(r, 1.0 / 39916800, 1.0 / 3628800));
  const series = f64x2.add(mulAdd(r2, mulAdd(r4, mulAdd(r4, high, middle), low), r), f64x2.splat(1));
  return i64x2.add(series, i64x2.shl(shifted, 52));
}

export function exp(x: v128): v128 {
  const near = f64x2.lt(f64x2.abs(x), f64x2.splat(700));
  if (i64x2.all_true(near)) return expNear(x);
  return v128.bitselect(expNear(x), pair(Math.exp(first(x)), Math.exp(second(x))), near);
}

export function log(x: v128): v128 {
  return pair(Math.log(first(x)), Math.log(second(x)));
}

export function pow(x: v128, y: v128): v128 {
  return pair(first(x) ** first(y), second(x) ** second(y));
}

export function sin(x: v128): v128 {
  return pair(Math.sin(first(x)), Math.sin(second(x)));
}

export function cos(x: v128): v128 {
  return pair(Math.cos(first(x)), Math.cos(second(x)));
}

export function tanh(x: v128): v128 {
  return pair(Math.tanh(first(x)), Math.tanh(second(x)));
}
