/** In units of the noise: a guess this close to the last is the root, as the next correction would be far smaller. */
const CLOSE = 10;
/** A bracket this narrow holds a jump. */
const NARROWEST = 1e-14;
/** The most by which a guess changes while the root is not yet bracketed. */
const FURTHEST = 100;
/** A function that is still negative here has no root. */
const LARGEST = 1e15;
/** Points that a guess is interpolated from. Three are exact for SEIR with constant rates. */
const POINTS = 4;
/** After this many rounds, every other one bisects. */
const PATIENCE = 10;

/** Where a rising function on the numbers from 0 on crosses zero, found from one value at a time by inverse interpolation. */
export class RisingRoot {
  private readonly xs: number[] = [];
  private readonly values: number[] = [];
  /** Undefined until a negative value has been seen. */
  private low?: number;
  private high = Number.POSITIVE_INFINITY;

  /** `guess` is where the next value is wanted, and in the end the root. `slope` is roughly that against its logarithm. */
  constructor(
    public guess: number,
    private readonly slope: number,
    private readonly noise: number,
  ) {}

  /** Takes the value at the guess. True once the guess is the root: 0 if no value is negative, and infinity if all are. */
  take(value: number): boolean {
    const { guess: x, xs, values } = this;
    xs.push(x);
    values.push(value);
    if (value < 0) this.low = x;
    else this.high = x;
    const { low, high } = this;
    if (high === 0) return true;
    const next = xs.length > 1 ? this.interpolated(POINTS) : x * firstFactor(-value / this.slope);
    const isAgreed = xs.length > 2 && Math.abs(next - this.interpolated(2)) <= this.noise * next;
    const isInside = next > (low ?? 0) && next < high;
    if ((xs.length > 1 && Math.abs(next - x) <= CLOSE * this.noise * x && x > 0) || (isAgreed && isInside)) {
      this.guess = next;
      return true;
    }
    const isTrusted = isInside && (xs.length < PATIENCE || xs.length % 2 === 0);
    if (low === undefined) this.guess = isTrusted && next > x / FURTHEST ? next : 0;
    else if (high < Number.POSITIVE_INFINITY) this.guess = isTrusted ? next : low ? Math.sqrt(low * high) : high / 10;
    else if (x > LARGEST || value === Number.NEGATIVE_INFINITY) this.guess = high;
    else this.guess = Math.min(isTrusted ? next : high, FURTHEST * x);
    return this.guess === Number.POSITIVE_INFINITY || (low !== undefined && high - low <= NARROWEST * low);
  }

  private interpolated(points: number): number {
    const { xs, values } = this;
    const first = Math.max(0, xs.length - points);
    let sum = 0;
    for (let i = first; i < xs.length; i++) {
      let term = xs[i];
      for (let j = first; j < xs.length; j++) if (j !== i) term *= values[j] / (values[j] - values[i]);
      sum += term;
    }
    return sum;
  }
}

/** The least share by which the second guess differs from the first, so that the two give a slope. */
const LEAST_MOVE = 1e-4;

function firstFactor(change: number): number {
  const factor = 1 + Math.min(1, Math.max(LEAST_MOVE, Math.abs(change)));
  return change > 0 ? factor : 1 / factor;
}
