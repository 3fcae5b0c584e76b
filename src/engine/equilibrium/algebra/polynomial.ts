import { Coefficient, Irreducible, type Sign } from "./coefficient.ts";

/** A variable is one character, and a monomial is its variables in order: "aac" is a²c, and "" is 1. */
export type Variable = string;
export type Monomial = string;

/** The first characters are left out so that a monomial can be read in a debugger. */
const FIRST_CODE = 0x61;
export const variableAt = (index: number): Variable => String.fromCharCode(FIRST_CODE + index);
export const indexOf = (variable: Variable): number => variable.charCodeAt(0) - FIRST_CODE;

/** A product with more terms than this would cost more in each cell than the numerical search. */
const MAX_TERMS = 600;

/** Ten such factors are still within the range of doubles. */
const MAX_EXPONENT = 15;

function product(a: Monomial, b: Monomial): Monomial {
  let merged = "";
  let [i, j] = [0, 0];
  while (i < a.length && j < b.length) merged += a[i] <= b[j] ? a[i++] : b[j++];
  return merged + a.slice(i) + b.slice(j);
}

function quotient(a: Monomial, b: Monomial): Monomial | undefined {
  let left = a;
  for (const variable of b) {
    const at = left.indexOf(variable);
    if (at < 0) return undefined;
    left = left.slice(0, at) + left.slice(at + 1);
  }
  return left;
}

export function powerIn(monomial: Monomial, variable: Variable): number {
  const first = monomial.indexOf(variable);
  return first < 0 ? 0 : monomial.lastIndexOf(variable) - first + 1;
}

let termsAdded = 0;
/** A clock that runs alike on every machine. */
export const workDone = (): number => termsAdded;

function addTerm(terms: Map<Monomial, Coefficient>, monomial: Monomial, coefficient: Coefficient): void {
  termsAdded++;
  const sum = terms.get(monomial)?.plus(coefficient) ?? coefficient;
  if (sum.isZero) terms.delete(monomial);
  else terms.set(monomial, sum);
}

type Terms = ReadonlyMap<Monomial, Coefficient>;

/** The highest monomial in graded lexicographic order, or the lowest. */
function extremeOf(terms: Terms, highest: boolean): Monomial {
  let best: Monomial | undefined;
  for (const monomial of terms.keys()) {
    const isHigher =
      best !== undefined && (monomial.length === best.length ? monomial < best : monomial.length > best.length);
    if (best === undefined || isHigher === highest) best = monomial;
  }
  return best ?? "";
}

/** Long division from the highest terms down, or from the lowest up. From the lowest, it ends only if nothing is left over. */
function divide(dividend: Terms, divisor: Terms, fromHighest: boolean): Map<Monomial, Coefficient> | undefined {
  const end = extremeOf(divisor, fromHighest);
  const left = new Map(dividend);
  const terms = new Map<Monomial, Coefficient>();
  while (left.size) {
    const next = extremeOf(left, fromHighest);
    const monomial = quotient(next, end);
    if (monomial === undefined) return undefined;
    const factor = (left.get(next) as Coefficient).times((divisor.get(end) as Coefficient).inverse());
    terms.set(monomial, factor);
    left.delete(next);
    for (const [other, coefficient] of divisor) {
      if (other !== end) addTerm(left, product(monomial, other), factor.times(coefficient).negated());
    }
  }
  return terms;
}

export class Polynomial {
  static readonly zero = new Polynomial(new Map());
  static readonly one = Polynomial.term("");

  private occurring?: string;

  /** No coefficient is zero. */
  private constructor(readonly terms: ReadonlyMap<Monomial, Coefficient>) {}

  static term(monomial: Monomial, coefficient: Coefficient = Coefficient.one): Polynomial {
    return coefficient.isZero ? Polynomial.zero : new Polynomial(new Map([[monomial, coefficient]]));
  }

  get size(): number {
    return this.terms.size;
  }

  /** Each once, in order. */
  get variables(): string {
    this.occurring ??= [...new Set([...this.terms.keys()].join(""))].sort().join("");
    return this.occurring;
  }

  get leading(): Monomial {
    return extremeOf(this.terms, true);
  }

  /** The sign that all its coefficients evidently have, or 0. */
  get sign(): Sign {
    const [first, ...others] = this.terms.values();
    return first && others.every(({ sign }) => sign === first.sign) ? first.sign : 0;
  }

  /** The largest monomial that divides every term. */
  get content(): Monomial {
    let common: Monomial | undefined;
    for (const monomial of this.terms.keys()) {
      let left = monomial;
      let shared = "";
      for (const variable of common ?? monomial) {
        if (!left.includes(variable)) continue;
        left = left.replace(variable, "");
        shared += variable;
      }
      if (!shared) return "";
      common = shared;
    }
    return common ?? "";
  }

  coefficient(monomial: Monomial): Coefficient {
    return this.terms.get(monomial) ?? Coefficient.zero;
  }

  plus(other: Polynomial): Polynomial {
    if (!this.size) return other;
    const terms = new Map(this.terms);
    for (const [monomial, coefficient] of other.terms) addTerm(terms, monomial, coefficient);
    return new Polynomial(terms);
  }

  minus(other: Polynomial): Polynomial {
    return this.plus(other.negated());
  }

  negated(): Polynomial {
    const terms = new Map<Monomial, Coefficient>();
    for (const [monomial, coefficient] of this.terms) terms.set(monomial, coefficient.negated());
    return new Polynomial(terms);
  }

  /** A multiple whose largest coefficient is near 1, if its own is far from that: elimination multiplies their sizes. */
  rescaled(): Polynomial {
    let largest = 0;
    for (const { typical } of this.terms.values()) largest = Math.max(largest, Math.abs(typical));
    const exponent = Number(largest.toExponential().split("e")[1]);
    return Math.abs(exponent) > MAX_EXPONENT ? this.scaled(Coefficient.of(Number(`1e${-exponent}`))) : this;
  }

  scaled(factor: Coefficient): Polynomial {
    return this.times(Polynomial.term("", factor));
  }

  times(other: Polynomial): Polynomial {
    if (other === Polynomial.one) return this;
    if (this.size * other.size > MAX_TERMS) throw new Irreducible();
    const terms = new Map<Monomial, Coefficient>();
    for (const [left, a] of this.terms) {
      for (const [right, b] of other.terms) addTerm(terms, product(left, right), a.times(b));
    }
    return new Polynomial(terms);
  }

  /** The quotient, if the division leaves nothing over. */
  over(divisor: Polynomial): Polynomial | undefined {
    if (!this.size) return this;
    for (const variable of divisor.variables) if (!this.variables.includes(variable)) return undefined;
    if (quotient(extremeOf(this.terms, false), extremeOf(divisor.terms, false)) === undefined) return undefined;
    const terms = divide(this.terms, divisor.terms, true);
    if (!terms) return undefined;
    // Errors grow along a division, so each coefficient is taken from the end that gives it best (Peters and Wilkinson 1971).
    for (const [monomial, other] of divisor.size > 1 ? (divide(this.terms, divisor.terms, false) ?? []) : []) {
      if (other.roundoff < (terms.get(monomial) as Coefficient).roundoff) terms.set(monomial, other);
    }
    return new Polynomial(terms);
  }

  /** Its coefficients as a polynomial in `variable`, lowest power first. */
  inPowersOf(variable: Variable): Polynomial[] {
    const parts: Map<Monomial, Coefficient>[] = [];
    for (const [monomial, coefficient] of this.terms) {
      const power = powerIn(monomial, variable);
      while (parts.length <= power) parts.push(new Map());
      parts[power].set(power ? monomial.replaceAll(variable, "") : monomial, coefficient);
    }
    return parts.map((terms) => new Polynomial(terms));
  }

  /** With `variable` at `numerator / denominator`, and cleared of that denominator. */
  substitute(variable: Variable, numerator: Polynomial, denominator: Polynomial): Polynomial {
    if (!this.variables.includes(variable)) return this;
    const parts = this.inPowersOf(variable);
    let sum = parts.pop() as Polynomial;
    let scale = Polynomial.one;
    for (const part of parts.toReversed()) {
      scale = scale.times(denominator);
      sum = sum.times(numerator).plus(part.times(scale));
    }
    return sum;
  }

  /** The pseudo-remainder in `variable` (Knuth, section 4.6.1). */
  remainder(divisor: Polynomial, variable: Variable): Polynomial {
    const by = divisor.inPowersOf(variable);
    let left: Polynomial = this;
    for (let parts = left.inPowersOf(variable); parts.length >= by.length; parts = left.inPowersOf(variable)) {
      const shift = Polynomial.term(variable.repeat(parts.length - by.length));
      left = left.times(by[by.length - 1]).minus(divisor.times(parts[parts.length - 1].times(shift)));
    }
    return left;
  }

  valueAt(values: ReadonlyMap<Variable, Coefficient>): Coefficient {
    let sum = Coefficient.zero;
    for (const [monomial, coefficient] of this.terms) {
      let power = Coefficient.one;
      for (const variable of monomial) power = power.times(values.get(variable) as Coefficient);
      sum = sum.plus(coefficient.times(power));
    }
    return sum;
  }
}
