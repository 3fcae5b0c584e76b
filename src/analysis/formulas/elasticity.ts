import { Irreducible } from "../../engine/equilibrium/algebra/coefficient.ts";
import {
  type Algebra,
  type Atom,
  type Form,
  formOf,
  isAlias,
  number,
  ONE,
  over,
  termsOf,
  times,
  ZERO,
} from "./form.ts";

/** d log(form) / d log(x), factor by factor, so that the factors that do not hold x never enter. */
export function elasticityOf(algebra: Algebra, form: Form, x: Atom): Form {
  const scaled = (by: Form, { factors }: Form): Form =>
    algebra.sum(...factors.map(([atom, power]) => times(by, number(power), ofAtom(atom))));
  /** x times the derivative. */
  const slopeOf = (part: Form): Form => algebra.sum(...termsOf(part).map((term) => scaled(term, term)));
  const ofAtom = (atom: Atom): Form => {
    if (atom === x || !atom.leaves.has(x)) return atom === x ? ONE : ZERO;
    const [first, second] = atom.parts;
    const isSum = termsOf(first).length > 1;
    if (atom.kind === "sum") return over(slopeOf(formOf(atom)), formOf(atom));
    if (isAlias(atom)) return isSum ? over(slopeOf(first), formOf(atom)) : scaled(ONE, first);
    if (atom.name === "sqrt")
      return over(isSum ? over(slopeOf(first), formOf(atom, 2)) : scaled(ONE, first), number(2));
    if (atom.name === "exp") return slopeOf(first);
    if (atom.name === "log") return over(scaled(ONE, first), formOf(atom));
    if (atom.name !== "pow") throw new Irreducible();
    return algebra.sum(scaled(second, first), times(slopeOf(second), algebra.call("log", first)));
  };
  return scaled(ONE, form);
}
