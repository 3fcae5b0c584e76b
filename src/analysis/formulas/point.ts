import type { Op } from "../../model/graph/expr.ts";
import { type Atom, applied, type Form, isAlias } from "./form.ts";

/** A sum is zero if it is below this share of its terms: equilibria are good to about 1e-10. */
const VANISHING = 1e-7;

/** The values of forms, where each name has a number. */
export class Point {
  private readonly known = new Map<Atom, number>();

  constructor(readonly values: ReadonlyMap<string, number>) {}

  of({ scale, factors }: Form): number {
    return factors.reduce((product, [atom, power]) => product * this.ofAtom(atom) ** power, scale.typical);
  }

  with(values: Iterable<readonly [string, number]>): Point {
    return new Point(new Map([...this.values, ...values]));
  }

  /** Whether it is zero here, but for rounding. */
  vanishes(atom: Atom): boolean {
    if (atom.kind !== "sum") return this.ofAtom(atom) === 0;
    return (
      Math.abs(this.ofAtom(atom)) <= VANISHING * atom.parts.reduce((sum, term) => sum + Math.abs(this.of(term)), 0)
    );
  }

  private ofAtom(atom: Atom): number {
    if (atom.kind === "name") return this.values.get(atom.name) ?? Number.NaN;
    let value = this.known.get(atom);
    if (value !== undefined) return value;
    const parts = atom.parts.map((part) => this.of(part));
    if (isAlias(atom) || atom.kind === "sum") value = parts.reduce((sum, part) => sum + part);
    else value = applied(atom.name as Op, parts);
    this.known.set(atom, value);
    return value;
  }
}
