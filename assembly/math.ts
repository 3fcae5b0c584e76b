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

// Sine and cosine take the steps of the scalar ones, with the coefficients of Sun's fdlibm, and so give their bits.
const HALF_PI_HIGH = 1.5707963267341256;
const HALF_PI_LOW = 6.077100506506192e-11;
/** Beyond these, the scalar functions reduce the argument in another way: far out, near a zero, or between two quadrants. */
const FURTHEST = 1.6e6;
const MOST_CANCELLED = 65536.0;
const WIDEST = 0.7853;

/** Of x + tail within an eighth of a turn. Where `isReduced` is not set, there is no tail. */
function sinNear(x: v128, tail: v128, isReduced: v128): v128 {
  const z = f64x2.mul(x, x);
  const cube = f64x2.mul(z, x);
  const sixth = f64x2.splat(-0.16666666666666632);
  const low = mulAdd(z, line(z, 2.7557313707070068e-6, -1.984126982985795e-4), f64x2.splat(0.00833333333332249));
  const r = mulAdd(f64x2.mul(z, f64x2.mul(z, z)), line(z, 1.58969099521155e-10, -2.5050760253406863e-8), low);
  const inner = f64x2.sub(f64x2.mul(z, f64x2.sub(f64x2.mul(f64x2.splat(0.5), tail), f64x2.mul(cube, r))), tail);
  const reduced = f64x2.sub(x, f64x2.sub(inner, f64x2.mul(cube, sixth)));
  return v128.bitselect(reduced, mulAdd(cube, mulAdd(z, r, sixth), x), isReduced);
}

function cosNear(x: v128, tail: v128): v128 {
  const one = f64x2.splat(1);
  const z = f64x2.mul(x, x);
  const z2 = f64x2.mul(z, z);
  const low = mulAdd(z, line(z, 2.480158728947673e-5, -0.001388888888887411), f64x2.splat(0.0416666666666666));
  const high = mulAdd(z, line(z, -1.1359647557788195e-11, 2.087572321298175e-9), f64x2.splat(-2.7557314351390663e-7));
  const r = mulAdd(f64x2.mul(z2, z2), high, f64x2.mul(z, low));
  const half = f64x2.mul(f64x2.splat(0.5), z);
  const head = f64x2.sub(one, half);
  const rest = f64x2.sub(f64x2.mul(z, r), f64x2.mul(x, tail));
  return f64x2.add(head, f64x2.add(f64x2.sub(f64x2.sub(one, head), half), rest));
}

/** The sine of x plus this many quarter turns: none or one. */
function wave(x: v128, quarters: i64): v128 {
  const shifted = line(x, 2 / Math.PI, SHIFT);
  const turns = f64x2.sub(shifted, f64x2.splat(SHIFT));
  const high = f64x2.sub(x, f64x2.mul(turns, f64x2.splat(HALF_PI_HIGH)));
  const low = f64x2.mul(turns, f64x2.splat(HALF_PI_LOW));
  const rest = f64x2.sub(high, low);
  const reach = f64x2.pmin(f64x2.mul(f64x2.abs(rest), f64x2.splat(MOST_CANCELLED)), f64x2.splat(FURTHEST));
  if (!i64x2.all_true(v128.and(f64x2.lt(f64x2.abs(x), reach), f64x2.lt(f64x2.abs(rest), f64x2.splat(WIDEST)))))
    return quarters ? pair(Math.cos(first(x)), Math.cos(second(x))) : pair(Math.sin(first(x)), Math.sin(second(x)));
  const tail = f64x2.sub(f64x2.sub(high, rest), low);
  const quadrant = i64x2.add(shifted, i64x2.splat(quarters));
  const isOdd = i64x2.neg(v128.and(quadrant, i64x2.splat(1)));
  const size = v128.bitselect(cosNear(rest, tail), sinNear(rest, tail, f64x2.ne(turns, f64x2.splat(0))), isOdd);
  return v128.xor(size, i64x2.shl(i64x2.shr_u(quadrant, 1), 63));
}

export function sin(x: v128): v128 {
  return wave(x, 0);
}

export function cos(x: v128): v128 {
  return wave(x, 1);
}

export function tanh(x: v128): v128 {
  return pair(Math.tanh(first(x)), Math.tanh(second(x)));
}

export function atan(x: v128): v128 {
  return pair(Math.atan(first(x)), Math.atan(second(x)));
}
