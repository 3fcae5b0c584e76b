/** A guess this close to the last is the root: the next correction would be about its square. */
const CLOSE = 1e-7;
/** The most by which a guess grows while the root is not yet bracketed. */
const FURTHEST = 100;
/** A function that is still negative here has no root. */
const LARGEST = 1e15;
/** Points that a guess is interpolated from. Three are exact for SEIR with constant rates. */
const POINTS = 4;
/** After this many rounds, every other one bisects. */
const PATIENCE = 10;

/** The root of a rising function that is negative at 0, found from one value at a time by inverse interpolation. */
export class RisingRoot {
  /** Where the next value is wanted, and in the end the root. */
  guess = 0;
  private readonly xs: number[] = [];
  private readonly values: number[] = [];
  private low = 0;
  private high = Number.POSITIVE_INFINITY;

  /** Takes the value at the guess. True once the guess is the root, which may be infinite. */
  take(value: number): boolean {
    const { guess: x, xs, values } = this;
    xs.push(x);
    values.push(value);
    if (value < 0) this.low = x;
    else this.high = x;
    const { low, high } = this;
    const next = this.interpolated();
    if (x > 0 && Math.abs(next - x) <= CLOSE * x) {
      this.guess = next;
      return true;
    }
    const isTrusted = next > low && next < high && (xs.length < PATIENCE || xs.length % 2 === 0);
    if (x === 0) this.guess = 1;
    else if (high < Number.POSITIVE_INFINITY) this.guess = isTrusted ? next : low ? Math.sqrt(low * high) : high / 10;
    else if (x > LARGEST || value === Number.NEGATIVE_INFINITY) this.guess = high;
    else this.guess = Math.min(isTrusted ? next : high, FURTHEST * x);
    return this.guess === Number.POSITIVE_INFINITY || high - low <= CLOSE * CLOSE * low;
  }

  private interpolated(): number {
    const { xs, values } = this;
    const first = Math.max(0, xs.length - POINTS);
    let sum = 0;
    for (let i = first; i < xs.length; i++) {
      let term = xs[i];
      for (let j = first; j < xs.length; j++) if (j !== i) term *= values[j] / (values[j] - values[i]);
      sum += term;
    }
    return sum;
  }
}
