// JavaScript leaves the last bits of Math.exp and its kin to each engine. These use only operations that IEEE 754
// fixes, so a study has the same inputs on every host. Each is within about one unit in the last place.

/** An unevaluated sum that carries about 106 bits (Dekker 1971). */
type Wide = readonly [high: number, low: number];

function twoSum(a: number, b: number): Wide {
  const sum = a + b;
  const part = sum - a;
  return [sum, a - (sum - part) + (b - part)];
}

function upperHalf(a: number): number {
  const spread = 134217729 * a;
  return spread - (spread - a);
}

function twoProduct(a: number, b: number): Wide {
  const product = a * b;
  const a1 = upperHalf(a);
  const b1 = upperHalf(b);
  return [product, a1 * b1 - product + a1 * (b - b1) + (a - a1) * b1 + (a - a1) * (b - b1)];
}

function add(a: Wide, b: Wide): Wide {
  const sum = twoSum(a[0], b[0]);
  return twoSum(sum[0], sum[1] + a[1] + b[1]);
}

function multiply(a: Wide, b: Wide): Wide {
  const product = twoProduct(a[0], b[0]);
  return twoSum(product[0], product[1] + a[0] * b[1] + a[1] * b[0]);
}

function divide(a: Wide, b: Wide): Wide {
  const quotient = a[0] / b[0];
  return twoSum(quotient, add(a, multiply(b, [-quotient, 0]))[0] / b[0]);
}

const ONE: Wide = [1, 0];
const LN2: Wide = [Math.LN2, 2.3190468138462996e-17];
const LN10: Wide = [Math.LN10, -2.1707562233822494e-16];
const HALF_PI: Wide = [Math.PI / 2, 6.123233995736766e-17];
const bits = new DataView(new ArrayBuffer(8));

/** For -1022 <= k <= 1023. */
function powerOfTwo(k: number): number {
  bits.setUint32(0, (k + 1023) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** In two steps, so that 2^k itself need not be a number. */
function timesPowerOfTwo(x: number, k: number): number {
  return x * powerOfTwo(k >> 1) * powerOfTwo(k - (k >> 1));
}

function binaryExponent(x: number): number {
  bits.setFloat64(0, x);
  const biased = (bits.getUint32(0) >>> 20) & 0x7ff;
  return biased === 0 ? binaryExponent(x * powerOfTwo(54)) - 54 : biased - 1023;
}

/** k and m with e^x = 2^k (1 + m). */
function reducedExp(x: Wide): [k: number, m: Wide] {
  const k = Math.round(x[0] / Math.LN2);
  const r = add(x, multiply(LN2, [-k, 0]));
  let tail = 1;
  for (let n = 16; n > 2; n--) tail = 1 + (tail * r[0]) / n;
  return [k, add(r, multiply(multiply(r, r), [tail / 2, 0]))];
}

function wideExp(x: Wide): number {
  const [k, m] = reducedExp(x);
  return timesPowerOfTwo(add(ONE, m)[0], k);
}

/** Past this, e^x has overflowed or vanished. */
const EXP_RANGE = 750;

export function exp(x: number): number {
  if (Math.abs(x) < EXP_RANGE) return wideExp([x, 0]);
  return x < 0 ? 0 : x * Number.POSITIVE_INFINITY;
}

/** k log 2 + 2 artanh((m - 1)/(m + 1)), for a finite x = 2^k m > 0. */
function wideLog(x: number): Wide {
  let k = binaryExponent(x);
  if (timesPowerOfTwo(x, -k) > Math.SQRT2) k++;
  const m = timesPowerOfTwo(x, -k);
  const s = divide([m - 1, 0], twoSum(m, 1));
  const square = multiply(s, s);
  let tail = 0;
  for (let n = 29; n > 3; n -= 2) tail = (tail + 1 / n) * square[0];
  const series = add(ONE, multiply(square, add([1 / 3, 1.850371707708594e-17], [tail, 0])));
  return add(multiply(LN2, [k, 0]), multiply([2 * s[0], 2 * s[1]], series));
}

const isOrdinary = (x: number): boolean => x > 0 && x < Number.POSITIVE_INFINITY;

// At zero, infinity, NaN and outside its domain, the language does fix what each function of Math returns.
export function log(x: number): number {
  return isOrdinary(x) ? wideLog(x)[0] : Math.log(x);
}

export function log10(x: number): number {
  return isOrdinary(x) ? divide(wideLog(x), LN10)[0] : Math.log10(x);
}

export function pow(x: number, y: number): number {
  if (!isOrdinary(Math.abs(x)) || !isOrdinary(Math.abs(y))) return x ** y;
  if (x < 0) return Number.isInteger(y) ? (y % 2 === 0 ? 1 : -1) * pow(-x, y) : Number.NaN;
  if (x === 1) return 1;
  if (y === 0.5) return Math.sqrt(x);
  const logarithm = wideLog(x);
  const size = y * logarithm[0];
  if (Math.abs(size) >= EXP_RANGE) return exp(size);
  if (x === 10 && Number.isInteger(y)) return Number(`1e${y}`);
  if (Number.isInteger(y) && Math.abs(y) <= 64 && Math.abs(size) < 600) return integerPower(x, y);
  return wideExp(multiply(logarithm, [y, 0]));
}

function integerPower(x: number, n: number): number {
  let power = ONE;
  for (let i = Math.abs(n); i > 0; i--) power = multiply(power, [x, 0]);
  return (n < 0 ? divide(ONE, power) : power)[0];
}

export function tanh(x: number): number {
  if (!(Math.abs(x) < 20)) return Math.sign(x);
  if (Math.abs(x) < 1e-9) return x;
  const [k, m] = reducedExp([2 * x, 0]);
  const rise = add(multiply(m, [powerOfTwo(k), 0]), twoSum(powerOfTwo(k), -1));
  return divide(rise, add(rise, [2, 0]))[0];
}

/** Binary places of 2/pi: enough to reduce the largest number. */
const PLACES = 1280n;
let twoOverPi: bigint | undefined;

/** By Machin's formula. */
function computeTwoOverPi(): bigint {
  const arccot = (n: bigint): bigint => {
    let sum = 0n;
    for (let k = 1n, term = (1n << PLACES) / n; term !== 0n; k += 2n, term /= -n * n) sum += term / k;
    return sum;
  };
  return (1n << (2n * PLACES)) / (8n * arccot(5n) - 2n * arccot(239n));
}

/** The nearest whole number of quarter turns in x >= 0, modulo 4, and the angle that is left. */
function quarterTurns(x: number): [turns: number, rest: Wide] {
  if (x <= Math.PI / 4) return [0, [x, 0]];
  twoOverPi ??= computeTwoOverPi();
  const kept = 192n;
  const turns = ((BigInt(Math.floor(x)) << 64n) + BigInt((x % 1) * powerOfTwo(64))) * twoOverPi;
  const fixed = turns >> (PLACES + 64n - kept);
  const whole = (fixed + (1n << (kept - 1n))) >> kept;
  const rest = fixed - (whole << kept);
  const high = Number(rest);
  const unit = powerOfTwo(-Number(kept));
  return [Number(whole & 3n), multiply([high * unit, Number(rest - BigInt(high)) * unit], HALF_PI)];
}

/** sin(x + extra quarter turns), for x >= 0. */
function sine(x: number, extra: number): number {
  const [turns, r] = quarterTurns(x);
  const quadrant = (turns + extra) % 4;
  const isSine = quadrant % 2 === 0;
  const square = multiply(r, r);
  let tail = 1;
  for (let n = isSine ? 21 : 20; n > 3; n -= 2) tail = 1 - (tail * square[0]) / (n * (n - 1));
  const series = add(ONE, multiply(square, [-tail / (isSine ? 6 : 2), 0]));
  const [value] = isSine ? multiply(r, series) : series;
  return quadrant < 2 ? value : -value;
}

export function sin(x: number): number {
  return isOrdinary(Math.abs(x)) ? Math.sign(x) * sine(Math.abs(x), 0) : Math.sin(x);
}

export function cos(x: number): number {
  return isOrdinary(Math.abs(x)) ? sine(Math.abs(x), 1) : Math.cos(x);
}

export function atan(x: number): number {
  if (Math.abs(x) > 1) return (Math.sign(x) * Math.PI) / 2 - atan(1 / x);
  // Euler's series, whose terms all have one sign and at least halve.
  const ratio = (x * x) / (1 + x * x);
  let sum = 1;
  for (let k = 60; k > 0; k--) sum = 1 + (sum * ratio * 2 * k) / (2 * k + 1);
  return (sum * x) / (1 + x * x);
}
