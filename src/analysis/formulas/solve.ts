// Solves equations by substitution, as by hand. Where they factor or have two roots, a numerical solution shows the way.

import { Irreducible } from "../../engine/equilibrium/algebra/coefficient.ts";
import {
  type Algebra,
  type Atom,
  type Form,
  formOf,
  isAlias,
  isZero,
  leavesOf,
  mentions,
  negated,
  number,
  over,
  power,
  times,
} from "./form.ts";
import type { Point } from "./point.ts";
import { powersOf } from "./powers.ts";
import { denominatorOf, polished } from "./tidy.ts";

/** An unknown, in terms of those of later steps. */
export type Step = readonly [unknown: Atom, value: Form];

/** The root of a x² + b x + c with the sign `sign` before the square root. */
export function quadraticRoot(algebra: Algebra, [c, b, a]: readonly Form[], sign: number): Form {
  if (isZero(b)) return times(number(sign), algebra.call("sqrt", polished(algebra, negated(over(c, a)))));
  const root = algebra.call("sqrt", algebra.minus(power(b, 2), times(number(4), a, c)));
  return over(algebra.minus(times(number(sign), root), b), times(number(2), a));
}

export class Solver {
  readonly steps: Step[] = [];
  /** Those that are left, each of which is zero, with the unknown whose rate it is. */
  equations: { readonly form: Form; readonly owner?: Atom }[];
  /** What has been divided by, with every later step put in. */
  divisors: Form[] = [];
  private readonly open: Set<Atom>;

  /** The first equations are the rates of the unknowns, in their order. `point` is a solution. */
  constructor(
    private readonly algebra: Algebra,
    equations: readonly Form[],
    unknowns: readonly Atom[],
    private readonly point: Point,
  ) {
    this.open = new Set(unknowns);
    this.equations = equations.flatMap((each, k) => this.essence(each).map((form) => ({ form, owner: unknowns[k] })));
  }

  /** For every unknown but `kept`, with the equation `last` only where no other serves. Throws `Irreducible` where it cannot. */
  solve(kept?: Atom, last?: Form): this {
    let waiting = last;
    const admit = (): void => {
      if (waiting) this.equations.push(...this.essence(waiting).map((form) => ({ form })));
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
      const divisors = [...this.divisors.map((each) => this.algebra.substituted(each, x, value)), value];
      this.divisors = divisors.flatMap((each, k) =>
        this.together(each).factors.flatMap(([atom, exponent]) =>
          this.isOpen(atom) && (exponent < 0 || k < divisors.length - 1) ? formOf(atom) : [],
        ),
      );
      this.equations = this.equations.flatMap((each) =>
        mentions(each.form, x)
          ? this.essence(this.algebra.substituted(each.form, x, value)).map((form) => ({ ...each, form }))
          : [each],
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
    const { factors } = this.together(equation);
    const zeros = factors.filter(([atom, exponent]) => exponent > 0 && this.isOpen(atom) && this.point.vanishes(atom));
    return zeros
      .sort(([a], [b]) => a.size - b.size)
      .slice(0, 1)
      .map(([atom]) => formOf(atom));
  }

  private isOpen({ leaves }: Atom): boolean {
    return [...this.open].some((x) => leaves.has(x));
  }

  /** The same form, with no unknown below a line inside any bracket. */
  private together(form: Form): Form {
    const { algebra } = this;
    return algebra.replaced(form, (atom) => {
      if (!this.isOpen(atom) || (atom.kind !== "sum" && !isAlias(atom))) return formOf(atom);
      const terms = atom.parts.map((term) => this.together(term));
      const below = denominatorOf(terms, (each) => this.isOpen(each));
      return over(algebra.sum(...terms.map((term) => times(term, below))), below);
    });
  }

  private nextStep(kept?: Atom): Step | undefined {
    const { algebra, point } = this;
    const openIn = (form: Form): Atom[] => [...leavesOf(form)].filter((leaf) => this.open.has(leaf) && leaf !== kept);
    const choices = this.equations.flatMap(({ form: equation, owner }, place) =>
      openIn(equation).flatMap((x, _, all) => {
        const powers = this.polynomial(equation, x) ?? [];
        const top = powers[powers.length - 1];
        const isRoot = powers.length === 3 && all.length === 1 && !(kept && mentions(equation, kept));
        if (
          !(powers.length === 2 || isRoot) ||
          top.factors.some(([atom, exponent]) => exponent > 0 && point.vanishes(atom))
        )
          return [];
        // What is zero goes first. Then the slope should be known, and a state is best taken from its own rate.
        const rank = [
          Number(!isZero(powers[0])),
          Number(isRoot),
          openIn(top).length,
          Number(x !== owner),
          all.length,
          place,
        ];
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
