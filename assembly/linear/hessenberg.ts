// Similarity transformations that ready a matrix for the QR iteration (Golub and Van Loan, sections 7.4 and 7.5).

import { Reals } from "../memory";
import { dotOf, subtractMultiple } from "./vectors";

/** Scales by powers of two until each row and its column weigh the same. Returns the largest entry after that. */
export function balance(a: Reals, m: i32): f64 {
  for (let sweep = 0, settled = m < 2; !settled && sweep < 200; sweep++) {
    settled = true;
    for (let i = 0; i < m; i++) {
      let row: f64 = 0;
      let column: f64 = 0;
      for (let j = 0; j < m; j++) {
        if (j === i) continue;
        row += abs(a[i * m + j]);
        column += abs(a[j * m + i]);
      }
      const factor = powerOfTwoBelow(sqrt(2 * row) / sqrt(column));
      if (!(column * factor + row / factor < 0.95 * (column + row))) continue;
      settled = false;
      const inverse = 1 / factor;
      for (let j = 0; j < m; j++) {
        if (j === i) continue;
        a[i * m + j] *= inverse;
        a[j * m + i] *= factor;
      }
    }
  }
  let largest: f64 = 0;
  for (let k = 0; k < m * m; k++) largest = max(largest, abs(a[k]));
  return largest;
}

function powerOfTwoBelow(x: f64): f64 {
  return reinterpret<f64>(reinterpret<u64>(x) & ((<u64>0x7ff) << 52));
}

/** Householder reduction to upper Hessenberg form. `v` and `w` are scratch. */
export function toHessenberg(a: Reals, m: i32, v: Reals, w: Reals): void {
  for (let k = 0; k < m - 2; k++) {
    const length = m - k - 1;
    for (let i = 0; i < length; i++) v[i] = a[(k + 1 + i) * m + k];
    const beta = reflector(v, length);
    if (beta === 0) continue;
    // Row by row, which is how the matrix lies.
    w.clear(m - k);
    for (let i = 0; i < length; i++) if (v[i] !== 0) subtractMultiple(w, -v[i], a.from((k + 1 + i) * m + k), m - k);
    for (let i = 0; i < length; i++)
      if (v[i] !== 0) subtractMultiple(a.from((k + 1 + i) * m + k), beta * v[i], w, m - k);
    reflectColumns(a, m, v, length, beta, k + 1, 0, m - 1);
    for (let i = k + 2; i < m; i++) a[i * m + k] = 0;
  }
}

/** Turns x into v, and returns β, such that (I - β v vᵀ) x lies along the first axis. */
export function reflector(x: Reals, length: i32): f64 {
  let tail: f64 = 0;
  for (let i = 1; i < length; i++) tail += abs(x[i]);
  if (tail === 0) return 0;
  const shrink = 1 / (tail + abs(x[0]));
  let squares: f64 = 0;
  for (let i = 0; i < length; i++) {
    x[i] *= shrink;
    squares += x[i] * x[i];
  }
  const norm = copysign(sqrt(squares), x[0]);
  x[0] += norm;
  return 1 / (norm * x[0]);
}

export function reflectRows(a: Reals, m: i32, v: Reals, length: i32, beta: f64, top: i32, from: i32, to: i32): void {
  for (let j = from; j <= to; j++) {
    const column = a.from(top * m + j);
    let dot: f64 = 0;
    for (let i = 0; i < length; i++) dot += v[i] * column[i * m];
    dot *= beta;
    for (let i = 0; i < length; i++) column[i * m] -= dot * v[i];
  }
}

export function reflectColumns(
  a: Reals,
  m: i32,
  v: Reals,
  length: i32,
  beta: f64,
  left: i32,
  from: i32,
  to: i32,
): void {
  for (let i = from; i <= to; i++) {
    const row = a.from(i * m + left);
    subtractMultiple(row, beta * dotOf(v, row, length), v, length);
  }
}
