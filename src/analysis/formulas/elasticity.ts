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
  const slopeOf = (part: Form): Form => times(part, elasticityOf(algebra, part, x));
  const ofAtom = (atom: Atom): Form => {
    if (atom === x || !atom.leaves.has(x)) return atom === x ? ONE : ZERO;
    const [first, second] = atom.parts;
    const terms = isAlias(atom) ? termsOf(first) : atom.parts;
    if (atom.kind !== "call")
      return terms.length > 1
        ? over(algebra.sum(...terms.map(slopeOf)), formOf(atom))
        : elasticityOf(algebra, first, x);
    if (atom.name === "sqrt") return over(elasticityOf(algebra, first, x), number(2));
    if (atom.name === "exp") return slopeOf(first);
    if (atom.name === "log") return over(elasticityOf(algebra, first, x), formOf(atom));
    if (atom.name !== "pow") throw new Irreducible();
    return algebra.sum(
      times(second, elasticityOf(algebra, first, x)),
      times(slopeOf(second), algebra.call("log", first)),
    );
  };
  return algebra.sum(...form.factors.map(([atom, power]) => times(number(power), ofAtom(atom))));
}
