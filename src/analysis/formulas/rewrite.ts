// Brings the name of R0 into a formula.

import {
  type Algebra,
  type Atom,
  type Form,
  fingerprint,
  formOf,
  isSame,
  negated,
  ONE,
  over,
  power,
  powerOf,
  sizeOf,
  smallest,
  times,
} from "./form.ts";
import { powersOf } from "./powers.ts";
import { bracketsIn, polished } from "./tidy.ts";

/** The parameters that a form is in proportion to. */
export const proportionalTo = ({ factors }: Form): Atom[] =>
  factors.flatMap(([x, own]) =>
    x.kind === "name" && own === 1 && factors.every(([atom]) => atom === x || !atom.leaves.has(x)) ? x : [],
  );

/** Each bracket that is zero where `meaning` is 1, as a multiple of `name` - 1. */
function withThreshold(algebra: Algebra, form: Form, name: Form, meaning: Form): Form {
  const candidates = proportionalTo(meaning);
  return algebra.replaced(form, (atom) => {
    for (const x of atom.kind === "sum" ? candidates : []) {
      const [constant, slope, more] = powersOf(algebra, formOf(atom), x) ?? [];
      if (!slope || more || !fingerprint(times(constant, meaning)).plus(fingerprint(times(slope, formOf(x)))).isZero)
        continue;
      return times(negated(constant), algebra.minus(name, ONE));
    }
    return undefined;
  });
}

/** With `name` in the place of its `meaning`, if that is shorter. Any one factor of that can be solved for. */
export function inTermsOf(algebra: Algebra, form: Form, name: Form, meaning: Form): Form {
  const cut = withThreshold(algebra, form, name, meaning);
  const start = sizeOf(cut) < sizeOf(form) ? polished(algebra, cut) : form;
  const places = [
    start,
    ...[...bracketsIn(start).values()].flatMap(({ kind, parts }) => (kind === "sum" ? parts : [])),
  ];
  const ways = meaning.factors.flatMap(([atom, exponent]) => {
    if (Math.abs(exponent) !== 1 || !places.some((part) => powerOf(part, atom))) return [];
    const value = power(over(name, over(meaning, formOf(atom, exponent))), exponent);
    return algebra.replaced(start, (other) => (isSame(other, atom) ? value : undefined));
  });
  const likeliest = ways.sort((a, b) => sizeOf(a) - sizeOf(b)).slice(0, 2);
  return smallest([start, ...likeliest.map((way) => polished(algebra, way, [meaning]))]);
}
