// On our own exp and log, so that samples and p-values have the same bits on every host.
import { exp, log } from "../../model/portable-math.ts";

function polynomial(coefficients: readonly number[], x: number): number {
  let sum = 0;
  for (const coefficient of coefficients) sum = sum * x + coefficient;
  return sum;
}

// Peter Acklam's rational approximations, with a relative error below 1.2e-9.
const MIDDLE = [
  [-39.69683028665376, 220.9460984245205, -275.9285104469687, 138.357751867269, -30.66479806614716, 2.506628277459239],
  [-54.47609879822406, 161.5858368580409, -155.6989798598866, 66.80131188771972, -13.28068155288572, 1],
];
const TAIL = [
  [
    -0.007784894002430293, -0.3223964580411365, -2.400758277161838, -2.549732539343734, 4.374664141464968,
    2.938163982698783,
  ],
  [0.007784695709041462, 0.3224671290700398, 2.445134137142996, 3.754408661907416, 1],
];

/** How many standard deviations hold 95% of a normal distribution. */
export const NORMAL_REACH = 1.959963984540054;

export function normalQuantile(p: number): number {
  const [centred, tail] = [p - 0.5, Math.min(p, 1 - p)];
  const x = tail < 0.02425 ? Math.sqrt(-2 * log(tail)) : centred * centred;
  if (tail < 0.02425) return (-Math.sign(centred) * polynomial(TAIL[0], x)) / polynomial(TAIL[1], x);
  return (centred * polynomial(MIDDLE[0], x)) / polynomial(MIDDLE[1], x);
}

/** log(Γ(a + 1/2)/Γ(a)), by the recurrence and then the asymptotic series. */
function logGammaRatio(a: number): number {
  if (a < 40) return logGammaRatio(a + 1) - log((a + 0.5) / a);
  return log(a) / 2 - polynomial([1 / 640, -1 / 192, 1 / 8], 1 / (a * a)) / a;
}

/** The continued fraction of the incomplete beta function (DLMF 8.17.22), by Lentz's method. */
function betaFraction(a: number, b: number, x: number): number {
  let [value, c, d] = [1, 1, 0];
  for (let n = 1; n < 100_000; n++) {
    const m = n >> 1;
    const term = ((n & 1 ? -(a + m) * (a + b + m) : m * (b - m)) * x) / ((a + n - 1) * (a + n));
    d = 1 / (1 + term * d || 1e-300);
    c = 1 + term / c || 1e-300;
    value *= c * d;
    if (n & 1 && Math.abs(c * d - 1) < 1e-15) break;
  }
  return 1 / value;
}

/** The probability that Student's t lies further from zero than `t`. */
export function studentTails(t: number, freedom: number): number {
  if (t === 0) return 1;
  if (!Number.isFinite(t * t)) return 0;
  const [a, x, y] = [freedom / 2, freedom / (freedom + t * t), (t * t) / (freedom + t * t)];
  const front = exp(a * log(x) + log(y / Math.PI) / 2 + logGammaRatio(a));
  return x < (a + 1) / (a + 2.5) ? (front * betaFraction(a, 0.5, x)) / a : 1 - 2 * front * betaFraction(0.5, a, y);
}

/** How many standard errors a 95% interval reaches to each side. */
export function studentReach(freedom: number): number {
  let [low, high] = [1.9, 13];
  for (let k = 0; k < 40; k++) {
    const middle = (low + high) / 2;
    if (studentTails(middle, freedom) > 0.05) low = middle;
    else high = middle;
  }
  return high;
}
