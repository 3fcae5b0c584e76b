import {
  type Algebra,
  type Atom,
  constant,
  type Form,
  fingerprint,
  formOf,
  isZero,
  ONE,
  over,
  times,
  ZERO,
} from "./form.ts";

/** No one reads a polynomial of a higher degree. */
const HIGHEST = 6;

/** The coefficients of a polynomial in `x`, lowest first. Undefined if it is none. */
export function powersOf(algebra: Algebra, form: Form, x: Atom): Form[] | undefined {
  let product = [constant(form.scale)];
  for (const [atom, exponent] of form.factors) {
    if (!atom.leaves.has(x)) {
      product = product.map((each) => times(each, formOf(atom, exponent)));
      continue;
    }
    if (exponent < 0 || atom.kind === "call") return undefined;
    const parts = atom === x ? [[ZERO, ONE]] : atom.parts.map((part) => powersOf(algebra, part, x) ?? []);
    if (parts.some(({ length }) => !length)) return undefined;
    const length = Math.max(...parts.map((part) => part.length));
    const factor = Array.from({ length }, (_, k) => algebra.sum(...parts.map((part) => part[k] ?? ZERO)));
    for (let left = exponent; left > 0; left--) {
      const before = product;
      if (before.length + length - 2 > HIGHEST) return undefined;
      product = Array.from({ length: before.length + length - 1 }, (_, k) =>
        algebra.sum(...before.map((each, j) => times(each, factor[k - j] ?? ZERO))),
      );
    }
  }
  return product.slice(0, Math.max(1, product.findLastIndex((each) => !isZero(each)) + 1));
}

function divides(divisor: readonly Form[], dividend: readonly Form[]): boolean {
  const [by, left] = [divisor, dividend].map((powers) => powers.map(fingerprint));
  for (let shift = left.length - by.length; shift >= 0; shift--) {
    const factor = left[shift + by.length - 1].times(by[by.length - 1].inverse()).negated();
    for (const [k, each] of by.entries()) left[shift + k] = left[shift + k].plus(each.times(factor));
  }
  return left.every(({ isZero }) => isZero);
}

/** The first `count` coefficients of a quotient, from the lowest power up. */
function lowestOf(
  algebra: Algebra,
  dividend: readonly Form[],
  [first, ...others]: readonly Form[],
  count: number,
): Form[] {
  const quotient: Form[] = [];
  for (let k = 0; k < count; k++) {
    const taken = others.map((each, j) => times(each, quotient[k - 1 - j] ?? ZERO));
    quotient.push(over(algebra.minus(dividend[k], algebra.sum(...taken)), first));
  }
  return quotient;
}

/** Without each factor that is among the `suspects`. Clearing fractions brings such in. */
export function deflated(
  algebra: Algebra,
  powers: readonly Form[],
  x: Atom,
  suspects: readonly Form[],
): readonly Form[] {
  let left = powers;
  for (const divisor of suspects.map((suspect) => powersOf(algebra, suspect, x) ?? [])) {
    while (divisor.length > 1 && left.length > divisor.length && !isZero(divisor[0]) && divides(divisor, left)) {
      // Each coefficient is shortest from the nearer end.
      const count = left.length - divisor.length + 1;
      const highest = lowestOf(algebra, left.toReversed(), divisor.toReversed(), count - (count >> 1));
      left = [...lowestOf(algebra, left, divisor, count >> 1), ...highest.reverse()];
    }
  }
  return left;
}
