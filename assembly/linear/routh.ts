// Whether all eigenvalues have negative real parts, for two matrices at once and without computing them: the
// characteristic polynomial of the Hessenberg form (La Budde's recurrence; Rehman and Ipsen 2011), then Routh's table.
// Each number carries a bound on its rounding, and a matrix for which a sign is in doubt gets no verdict.

import { Pairs } from "../memory";
import { subtractProduct, toHessenbergPaired } from "./paired";

/** A verdict must survive a shift of the eigenvalues by this share of the rates: it covers the errors of the matrix. */
const MARGIN = 1e-11;

function addProduct(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(a, f64x2.mul(b, c));
}

@final
@unmanaged
export class Routh {
  /** The caller writes the matrices here, by rows. They are overwritten. */
  matrix: Pairs;
  /** A bit for each lane. */
  stable: i32 = 0;
  unstable: i32 = 0;

  /** Row k is the polynomial of the leading k by k block, highest power first. */
  private values: Pairs;
  /** The same with every term taken as positive. */
  private sizes: Pairs;

  constructor(largest: i32) {
    this.matrix = Pairs.of(largest * largest);
    this.values = Pairs.of((largest + 1) * (largest + 2));
    this.sizes = Pairs.of((largest + 1) * (largest + 2));
  }

  /** Judges the `lanes`, and perhaps the other too. */
  judge(size: i32, lanes: i32): void {
    toHessenbergPaired(this.matrix, size);
    const shift = f64x2.mul(this.rates(size), f64x2.splat(MARGIN));
    this.test(size, shift);
    const stable = this.stable;
    this.unstable = 0;
    if (lanes & ~stable) this.test(size, f64x2.neg(shift));
    this.stable = stable;
  }

  /** A size of the matrix that does not depend on the units of the states. */
  private rates(size: i32): v128 {
    const h = this.matrix;
    let diagonal = f64x2.abs(h[0]);
    let loops = f64x2.splat(0);
    for (let at = size + 1; at < size * size; at += size + 1) {
      diagonal = f64x2.add(diagonal, f64x2.abs(h[at]));
      loops = f64x2.add(loops, f64x2.abs(f64x2.mul(h[at - 1], h[at - size])));
    }
    return f64x2.add(diagonal, f64x2.sqrt(loops));
  }

  private test(size: i32, shift: v128): void {
    this.characteristic(size, shift);
    const c = this.values.from(size * (size + 2));
    const error = this.sizes.from(size * (size + 2));
    // A coefficient passes through at most `size` rounds of three operations.
    const rounding = f64x2.splat(3 * size * f64.EPSILON);
    let unstable = f64x2.splat(0);
    for (let j = 0; j <= size; j++) {
      error[j] = f64x2.mul(error[j], rounding);
      unstable = v128.or(unstable, f64x2.lt(c[j], f64x2.neg(error[j])));
    }
    // The table is built in place: after step k, c[k], c[k + 2] and so on are its row k.
    let positive = f64x2.eq(c[0], c[0]);
    for (let k = 1; k <= size; k++) {
      const doubt = f64x2.add(error[k], error[k]);
      unstable = v128.or(unstable, v128.and(positive, f64x2.lt(c[k], f64x2.neg(doubt))));
      positive = v128.and(positive, f64x2.gt(c[k], doubt));
      if (k + 2 > size) continue;
      const reciprocal = f64x2.div(f64x2.splat(1), c[k]);
      const ratio = f64x2.mul(c[k - 1], reciprocal);
      const ratioError = f64x2.mul(addProduct(error[k - 1], ratio, error[k]), reciprocal);
      for (let j = k + 1; j < size; j += 2) {
        c[j] = subtractProduct(c[j], ratio, c[j + 1]);
        error[j] = addProduct(addProduct(error[j], ratio, error[j + 1]), ratioError, f64x2.abs(c[j + 1]));
      }
    }
    this.stable = i64x2.bitmask(positive);
    this.unstable = i64x2.bitmask(unstable);
  }

  /** Of the Hessenberg matrix with `shift` added to its diagonal. */
  private characteristic(size: i32, shift: v128): void {
    const h = this.matrix;
    const wide = size + 2;
    const zero = f64x2.splat(0);
    this.values[0] = f64x2.splat(1);
    this.sizes[0] = f64x2.splat(1);
    for (let k = 0; k < size; k++) {
      const value = this.values.from((k + 1) * wide);
      const terms = this.sizes.from((k + 1) * wide);
      const diagonal = f64x2.add(h[k * size + k], shift);
      let before = zero;
      let termsBefore = zero;
      for (let j = 0; j <= k; j++) {
        const own = value[j - wide];
        const ownTerms = terms[j - wide];
        value[j] = subtractProduct(own, diagonal, before);
        terms[j] = addProduct(ownTerms, f64x2.abs(diagonal), termsBefore);
        before = own;
        termsBefore = ownTerms;
      }
      value[k + 1] = subtractProduct(zero, diagonal, before);
      terms[k + 1] = f64x2.mul(f64x2.abs(diagonal), termsBefore);
      let path = f64x2.splat(1);
      for (let i = k - 1; i >= 0; i--) {
        path = f64x2.mul(path, h[(i + 1) * size + i]);
        const cycle = f64x2.mul(path, h[i * size + k]);
        const length = k - i + 1;
        const lower = this.values.from(i * wide);
        const lowerTerms = this.sizes.from(i * wide);
        for (let j = 0; j <= i; j++) {
          value[j + length] = subtractProduct(value[j + length], cycle, lower[j]);
          terms[j + length] = addProduct(terms[j + length], f64x2.abs(cycle), lowerTerms[j]);
        }
      }
    }
  }
}
