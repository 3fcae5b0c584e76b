// Solves equations by substitution, as by hand. Where they factor or have two roots, a numerical solution shows the way.

import { Irreducible } from "../../engine/equilibrium/algebra/coefficient.ts";
import {
  type Algebra,
  type Atom,
  constant,
  type Form,
  formOf,
  isAlias,
  isZero,
  leavesOf,
  mentions,
  negated,
  number,
  ONE,
  over,
  power,
  sizeOf,
  times,
  ZERO,
} from "./form.ts";
import type { Point } from "./point.ts";
import { denominatorOf, polished } from "./tidy.ts";

/** An unknown, in terms of those of later steps. */
export type Step = readonly [unknown: Atom, value: Form];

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

/** The same form, with no unknown below a line inside any bracket. */
function together(algebra: Algebra, form: Form, isOpen: (atom: Atom) => boolean): Form {
  return algebra.replaced(form, (atom) => {
    if (!isOpen(atom) || (atom.kind !== "sum" && !isAlias(atom))) return formOf(atom);
    const terms = atom.parts.map((term) => together(algebra, term, isOpen));
    const below = denominatorOf(terms, isOpen);
    return over(algebra.sum(...terms.map((term) => times(term, below))), below);
  });
}

/** The root of a x² + b x + c with the sign `sign` before the square root. */
export function quadraticRoot(algebra: Algebra, [c, b, a]: readonly Form[], sign: number): Form {
  if (isZero(b)) return times(number(sign), algebra.call("sqrt", polished(algebra, negated(over(c, a)))));
  const root = algebra.call("sqrt", algebra.minus(power(b, 2), times(number(4), a, c)));
  return over(algebra.minus(times(number(sign), root), b), times(number(2), a));
}

export class Solver {
  readonly steps: Step[] = [];
  /** Those that are left, each of which is zero. */
  equations: Form[];
  private readonly open: Set<Atom>;

  /** `point` is a solution. */
  constructor(
    private readonly algebra: Algebra,
    equations: readonly Form[],
    unknowns: readonly Atom[],
    private readonly point: Point,
  ) {
    this.open = new Set(unknowns);
    this.equations = equations.flatMap((each) => this.essence(each));
  }

  /** For every unknown but `kept`, with the equation `last` only where no other serves. Throws `Irreducible` where it cannot. */
  solve(kept?: Atom, last?: Form): this {
    let waiting = last;
    const admit = (): void => {
      if (waiting) this.equations.push(...this.essence(waiting));
      waiting = undefined;
    };
    while (this.open.size > Number(kept !== undefined)) {
      const step = this.nextStep(kept);
      if (!step && !waiting) throw new Irreducible();
      if (!step) {
        admit();
        continue;
      }
      const [x, value] = step;
      this.steps.push(step);
      waiting &&= this.algebra.substituted(waiting, x, value);
      this.open.delete(x);
      this.equations = this.equations.flatMap((each) =>
        mentions(each, x) ? this.essence(this.algebra.substituted(each, x, value)) : [each],
      );
    }
    admit();
    return this;
  }

  /** The coefficients in `x`, without a root at zero that is not the one sought. */
  polynomial(equation: Form, x: Atom): Form[] | undefined {
    const powers = powersOf(this.algebra, equation, x);
    return powers?.slice(this.point.vanishes(x) ? 0 : powers.findIndex((each) => !isZero(each)));
  }

  /** The one factor of an equation that is zero at the point, free of fractions. None if it says nothing more. */
  essence(equation: Form): Form[] {
    const isOpen = ({ leaves }: Atom): boolean => [...this.open].some((x) => leaves.has(x));
    const { factors } = together(this.algebra, equation, isOpen);
    const zeros = factors.filter(([atom, exponent]) => exponent > 0 && isOpen(atom) && this.point.vanishes(atom));
    return zeros
      .sort(([a], [b]) => a.size - b.size)
      .slice(0, 1)
      .map(([atom]) => formOf(atom));
  }

  private nextStep(kept?: Atom): Step | undefined {
    const { algebra, point } = this;
    const openIn = (form: Form): Atom[] => [...leavesOf(form)].filter((leaf) => this.open.has(leaf) && leaf !== kept);
    const choices = this.equations.flatMap((equation, place) =>
      openIn(equation).flatMap((x, _, all) => {
        const powers = this.polynomial(equation, x) ?? [];
        const top = powers[powers.length - 1];
        const isRoot = powers.length === 3 && all.length === 1 && !(kept && mentions(equation, kept));
        if (
          !(powers.length === 2 || isRoot) ||
          top.factors.some(([atom, exponent]) => exponent > 0 && point.vanishes(atom))
        )
          return [];
        // The slope should be known, the equation should have few unknowns, and a state is best taken from its own outflow.
        const isOutflow = point.of(top) * point.of(powers[0]) < 0 && sizeOf(top) >= 2;
        const rank = [Number(isRoot), openIn(top).length, all.length, Number(!isOutflow), place];
        return { x, powers, rank };
      }),
    );
    const [best] = choices.sort((a, b) => a.rank.map((each, k) => each - b.rank[k]).find(Boolean) ?? 0);
    if (!best) return undefined;
    const { x, powers } = best;
    if (powers.length === 2) return [x, polished(algebra, negated(over(powers[0], powers[1])))];
    const miss = (root: Form): number => Math.abs(point.of(root) - point.of(formOf(x)));
    const [plus, minus] = [1, -1].map((sign) => quadraticRoot(algebra, powers, sign));
    return [x, miss(plus) <= miss(minus) ? plus : minus];
  }
}
