// The coefficients of polynomials in the states: functions of the parameters, kept as recipes and never multiplied out.
//
// Each carries its value at one random point, modulo a large prime. A function that is not identically zero vanishes
// there with a chance of its degree in 2^61 (Schwartz 1980; Zippel 1979), so cancellation is recognised exactly.

const PRIME = 2n ** 61n - 1n;
/** The relative error of one operation, with room for the rounding of a decimal parameter. */
export const ROUNDING = Number.EPSILON;

/** 0 where it is not evident. */
export type Sign = -1 | 0 | 1;
export type Operation = "leaf" | "add" | "mul" | "neg" | "inverse";

function inverseResidue(residue: bigint): bigint {
  let [a, b, x, y] = [residue, PRIME, 1n, 0n];
  while (b) {
    const quotient = a / b;
    [a, b, x, y] = [b, a - quotient * b, y, x - quotient * y];
  }
  return (x + PRIME) % PRIME;
}

const TENTH = inverseResidue(10n);

function powerResidue(base: bigint, power: number): bigint {
  if (power === 0) return 1n;
  const half = powerResidue((base * base) % PRIME, power >> 1);
  return power & 1 ? (half * base) % PRIME : half;
}

/** Of the shortest decimal that reads as `value`, so that 0.3 + 0.7 - 1 is zero. */
function decimalResidue(value: number): bigint {
  const [, whole, fraction = "", exponent] = /^(-?\d)\.?(\d*)e(.*)$/.exec(value.toExponential()) as RegExpExecArray;
  const shift = Number(exponent) - fraction.length;
  const digits = BigInt(whole + fraction) + PRIME;
  return (digits * powerResidue(shift < 0 ? TENTH : 10n, Math.abs(shift))) % PRIME;
}

export class Coefficient {
  static readonly zero = Coefficient.of(0);
  static readonly one = Coefficient.of(1);

  readonly sign: Sign;
  private reciprocal?: Coefficient;

  private constructor(
    readonly operation: Operation,
    readonly operands: readonly Coefficient[],
    readonly residue: bigint,
    /** Its value in the model as written. */
    readonly typical: number,
    /** A bound on the error of `typical`. */
    readonly roundoff: number,
    /** Whether `typical` is its value in every cell. */
    readonly isFixed: boolean,
    sign: number,
  ) {
    this.sign = (this.isFixed ? Math.sign(typical) || 0 : sign) as Sign;
  }

  static of(value: number): Coefficient {
    if (!Number.isFinite(value)) throw new Irreducible();
    const roundoff = Number.isInteger(value) ? 0 : ROUNDING * Math.abs(value);
    return new Coefficient("leaf", [], decimalResidue(value), value, roundoff, true, 0);
  }

  /** A quantity about which nothing is known but its sign. Different `serial`s are unrelated. */
  static unknown(serial: number, typical: number, sign: Sign): Coefficient {
    // Powers of 3 with these exponents have no small algebraic relation.
    const residue = (powerResidue(3n, 1_000_003 + 7919 * serial) + powerResidue(BigInt(serial + 2), 101)) % PRIME;
    return new Coefficient("leaf", [], residue, typical, ROUNDING * Math.abs(typical), false, sign);
  }

  get isZero(): boolean {
    return this.residue === 0n;
  }

  /** The same, where its sign is checked in each cell. */
  withSign(sign: Sign): Coefficient {
    return new Coefficient(
      this.operation,
      this.operands,
      this.residue,
      this.typical,
      this.roundoff,
      this.isFixed,
      sign,
    );
  }

  plus(other: Coefficient): Coefficient {
    if (this.isZero) return other;
    if (other.isZero) return this;
    const residue = (this.residue + other.residue) % PRIME;
    if (residue === 0n) return Coefficient.zero;
    const sum = this.typical + other.typical;
    const roundoff = this.roundoff + other.roundoff + ROUNDING * Math.abs(sum);
    return new Coefficient(
      "add",
      [this, other],
      residue,
      sum,
      roundoff,
      this.isFixed && other.isFixed,
      this.sign === other.sign ? this.sign : 0,
    );
  }

  times(other: Coefficient): Coefficient {
    if (this.isZero || other.residue === 1n) return this;
    if (other.isZero || this.residue === 1n) return other;
    const residue = (this.residue * other.residue) % PRIME;
    if (residue === 1n) return Coefficient.one;
    const [a, b] = [Math.abs(this.typical), Math.abs(other.typical)];
    const roundoff = a * other.roundoff + b * this.roundoff + ROUNDING * a * b;
    const product = this.typical * other.typical;
    return new Coefficient(
      "mul",
      [this, other],
      residue,
      product,
      roundoff,
      this.isFixed && other.isFixed,
      this.sign * other.sign,
    );
  }

  negated(): Coefficient {
    if (this.isZero) return this;
    if (this.operation === "neg" && this.operands[0].sign === -this.sign) return this.operands[0];
    return new Coefficient("neg", [this], PRIME - this.residue, -this.typical, this.roundoff, this.isFixed, -this.sign);
  }

  inverse(): Coefficient {
    if (this.residue === 1n) return Coefficient.one;
    if (this.isZero) throw new Irreducible();
    const value = 1 / this.typical;
    const roundoff = this.roundoff * value * value + ROUNDING * Math.abs(value);
    this.reciprocal ??= new Coefficient(
      "inverse",
      [this],
      inverseResidue(this.residue),
      value,
      roundoff,
      this.isFixed,
      this.sign,
    );
    return this.reciprocal;
  }
}

/** The equations do not yield to algebra within its budget, and are left to the numerical search. */
export class Irreducible extends Error {}
