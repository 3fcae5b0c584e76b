// Formulas as an author writes them: products of powers of names, brackets and functions, never multiplied out unasked.
// Each carries its value at one random point modulo a prime, by which equal factors are known however they are written.

import { Coefficient, Irreducible } from "../../engine/equilibrium/algebra/coefficient.ts";
import { EXACT_OR_ROUNDED } from "../../model/graph/estimate.ts";
import type { Op } from "../../model/graph/expr.ts";

export interface Atom {
  /** An `outflow` and a `definition` are names for their one part. So is a `result`, which is never written out again. */
  readonly kind: "name" | "sum" | "call" | "outflow" | "definition" | "result";
  /** For a call, its operation. */
  readonly name: string;
  readonly parts: readonly Form[];
  readonly value: Coefficient;
  /** In the order of making, which is the order of writing. */
  readonly id: number;
  /** About the number of names that a reader sees. */
  readonly size: number;
  /** The atoms of the kind `name` that it depends on. */
  readonly leaves: ReadonlySet<Atom>;
}

export type Factor = readonly [atom: Atom, power: number];

export interface Form {
  readonly scale: Coefficient;
  /** No two have the same value, and no power is zero. */
  readonly factors: readonly Factor[];
  /** Of the factors alone. */
  readonly monomial: Coefficient;
}

export const constant = (scale: Coefficient): Form => ({ scale, factors: [], monomial: Coefficient.one });
export const number = (value: number): Form => constant(Coefficient.of(value));
export const ZERO = constant(Coefficient.zero);
export const ONE = constant(Coefficient.one);

export const isZero = ({ scale }: Form): boolean => scale.isZero;
export const fingerprint = ({ scale, monomial }: Form): Coefficient => scale.times(monomial);
export const isSame = (a: Atom, b: Atom): boolean => a.value.residue === b.value.residue;
export const isAlias = ({ kind }: Atom): boolean => kind === "outflow" || kind === "definition" || kind === "result";
export const mentions = ({ factors }: Form, leaf: Atom): boolean => factors.some(([atom]) => atom.leaves.has(leaf));
export const leavesOf = ({ factors }: Form): Set<Atom> => new Set(factors.flatMap(([atom]) => [...atom.leaves]));
export const powerOf = ({ factors }: Form, atom: Atom): number => factors.find(([own]) => isSame(own, atom))?.[1] ?? 0;

/** A number or a minus sign is half a name, so that of two forms with the same names the plainer wins. */
export function sizeOf({ scale, factors }: Form): number {
  const number = (Math.abs(scale.typical) === 1 && factors.length ? 0 : 0.5) + (scale.typical < 0 ? 0.5 : 0);
  return factors.reduce((sum, [atom, power]) => sum + atom.size + (Math.abs(power) > 1 ? 0.5 : 0), number);
}

export const smallest = (forms: readonly Form[]): Form => forms.reduce((a, b) => (sizeOf(b) < sizeOf(a) ? b : a));

function raised(base: Coefficient, power: number): Coefficient {
  let value = Coefficient.one;
  for (let k = 0; k < Math.abs(power); k++) value = value.times(power < 0 ? base.inverse() : base);
  return value;
}

export const formOf = (atom: Atom, power = 1): Form =>
  power ? { scale: Coefficient.one, factors: [[atom, power]], monomial: raised(atom.value, power) } : ONE;

export const negated = (form: Form): Form => ({ ...form, scale: form.scale.negated() });

export function power(form: Form, exponent: number): Form {
  const scale = raised(form.scale, exponent);
  return times(constant(scale), ...form.factors.map(([atom, own]) => formOf(atom, own * exponent)));
}

export function times(...forms: readonly Form[]): Form {
  if (forms.some(isZero)) return ZERO;
  let [scale, monomial] = [Coefficient.one, Coefficient.one];
  const factors: Factor[] = [];
  for (const form of forms) {
    scale = scale.times(form.scale);
    monomial = monomial.times(form.monomial);
    for (const [atom, own] of form.factors) {
      const at = factors.findIndex(([other]) => isSame(other, atom));
      if (at < 0) factors.push([atom, own]);
      else factors[at] = [atom.size < factors[at][0].size ? atom : factors[at][0], factors[at][1] + own];
    }
  }
  return { scale, monomial, factors: factors.filter(([, own]) => own !== 0) };
}

export const over = (a: Form, b: Form): Form => times(a, power(b, -1));

/** The terms of a bracket that stands alone, or else the form itself. */
export function termsOf(form: Form): readonly Form[] {
  const [[atom, exponent] = [], second] = form.factors;
  return atom?.kind === "sum" && exponent === 1 && !second
    ? atom.parts.map((term) => times(constant(form.scale), term))
    : [form];
}

export function collected(terms: readonly Form[]): Form[] {
  const alike = new Map<bigint, Form>();
  for (const term of terms) {
    const known = alike.get(term.monomial.residue);
    alike.set(term.monomial.residue, known ? { ...known, scale: known.scale.plus(term.scale) } : term);
  }
  return [...alike.values()].filter((term) => !isZero(term));
}

export function commonTo(terms: readonly Form[]): Form {
  const [{ scale, factors }] = terms;
  const shared = factors.map(([atom, own]) => {
    const powers = terms.map((term) => Math.max(0, Math.sign(own) * powerOf(term, atom)));
    return formOf(atom, Math.sign(own) * Math.min(...powers));
  });
  const isEven = terms.every((term) => Math.abs(term.scale.typical) === Math.abs(scale.typical));
  return times(isEven ? constant(scale.typical < 0 ? scale.negated() : scale) : ONE, ...shared);
}

function unlessIrreducible<T>(derive: () => T): T | undefined {
  try {
    return derive();
  } catch (error) {
    if (error instanceof Irreducible) return undefined;
    throw error;
  }
}

/** What a fraction within a bracket adds to its size. */
const NESTED = 0.25;

/** Makes atoms, and gives up after a set amount of work, which is the same on every machine. */
export class Algebra {
  private atoms = 0;
  private left = Number.POSITIVE_INFINITY;
  private spare = 0;
  private readonly calls = new Map<string, Atom>();
  private readonly outflows = new Map<bigint, Atom>();

  /**
   * Undefined where it divides by zero, or takes more than `work`, in terms added or multiplied. It may spend `spare`
   * more on `extra`.
   */
  within<T>(work: number, spare: number, derive: () => T): T | undefined {
    [this.left, this.spare] = [work, spare];
    const found = unlessIrreducible(derive);
    this.left = Number.POSITIVE_INFINITY;
    return found;
  }

  /** For what can be done without. */
  extra<T>(work: number, derive: () => T): T | undefined {
    const [before, allowed] = [this.left, Math.min(work, this.spare)];
    this.left = allowed;
    const found = allowed > 0 ? unlessIrreducible(derive) : undefined;
    this.spare -= allowed - this.left;
    this.left = before;
    return found;
  }

  spend(work: number): void {
    this.left -= work;
    if (this.left < 0) throw new Irreducible();
  }

  /** `typical` decides only which way round a difference is written. */
  name(name: string, typical: number): Atom {
    const leaves = new Set<Atom>();
    const id = this.atoms++;
    const atom = {
      kind: "name",
      name,
      parts: [],
      value: Coefficient.unknown(id, typical, 0),
      id,
      size: 1,
      leaves,
    } as const;
    leaves.add(atom);
    return atom;
  }

  get namedOutflows(): Form[] {
    return [...this.outflows.values()].map((atom) => formOf(atom));
  }

  /** From now on, a sum that equals an outflow is written as that. */
  alias(kind: "outflow" | "definition" | "result", name: string, form: Form): Form {
    const atom = this.atom(kind, name, [form], fingerprint(form), 1);
    if (kind === "outflow") this.outflows.set(atom.value.residue, atom);
    return formOf(atom);
  }

  call(op: Op, ...parts: Form[]): Form {
    const values = parts.map(fingerprint);
    const key = [op, ...values.map(({ residue }) => residue)].join();
    const value =
      this.calls.get(key)?.value ??
      Coefficient.unknown(
        this.atoms,
        applied(
          op,
          values.map(({ typical }) => typical),
        ),
        0,
      );
    if (Number.isInteger(value.typical) && parts.every(({ factors }) => !factors.length)) return number(value.typical);
    const atom = this.atom("call", op, parts, value, 1 + parts.reduce((sum, part) => sum + sizeOf(part), 0));
    this.calls.set(key, atom);
    return formOf(atom);
  }

  /** With what all terms share in front of the bracket, and the bracket positive at the typical values. */
  sum(...forms: readonly Form[]): Form {
    const terms = collected(forms.flatMap(termsOf));
    this.spend(forms.length + terms.length);
    const value = terms.reduce((total, term) => total.plus(fingerprint(term)), Coefficient.zero);
    if (value.isZero || terms.length === 1) return value.isZero ? ZERO : terms[0];
    if (value.typical < 0 && terms.reduce((total, term) => total - fingerprint(term).typical, 0) > 0)
      return negated(this.sum(...terms.map(negated)));
    const named = this.outflows.get(value.residue);
    if (named) return formOf(named);
    const common = commonTo(terms);
    if (common.factors.length || common.scale.residue !== 1n)
      return times(common, this.sum(...terms.map((term) => over(term, common))));
    return formOf(
      this.atom(
        "sum",
        "",
        terms,
        value,
        terms.reduce((size, term) => size + sizeOf(term) + (term.factors.some(([, own]) => own < 0) ? NESTED : 0), 0),
      ),
    );
  }

  minus(a: Form, b: Form): Form {
    return this.sum(a, negated(b));
  }

  /** Rebuilds a form with other forms in the place of the atoms for which `change` gives one. Aliases stay, unless it does. */
  replaced(form: Form, change: (atom: Atom) => Form | undefined): Form {
    const done = new Map<Atom, Form>();
    const inAtom = (atom: Atom): Form => {
      const changed = change(atom);
      if (changed || (atom.kind !== "sum" && atom.kind !== "call")) return changed ?? formOf(atom);
      const parts = atom.parts.map(inForm);
      const isKept = ({ factors }: Form, k: number): boolean =>
        factors.length === atom.parts[k].factors.length &&
        factors.every(([each], j) => each === atom.parts[k].factors[j][0]);
      if (parts.every(isKept)) return formOf(atom);
      return atom.kind === "sum" ? this.sum(...parts) : this.call(atom.name as Op, ...parts);
    };
    const inForm = ({ scale, factors }: Form): Form =>
      times(
        constant(scale),
        ...factors.map(([atom, exponent]) => {
          if (!done.has(atom)) done.set(atom, inAtom(atom));
          return power(done.get(atom) as Form, exponent);
        }),
      );
    return inForm(form);
  }

  /** Also within aliases, which are then written out. */
  substituted(form: Form, leaf: Atom, value: Form): Form {
    return this.replaced(form, (atom) => {
      if (atom === leaf || !atom.leaves.has(leaf)) return atom === leaf ? value : formOf(atom);
      return isAlias(atom) ? this.substituted(atom.parts[0], leaf, value) : undefined;
    });
  }

  private atom(kind: Atom["kind"], name: string, parts: readonly Form[], value: Coefficient, size: number): Atom {
    return {
      kind,
      name,
      parts,
      value,
      id: this.atoms++,
      size,
      leaves: new Set(parts.flatMap((part) => [...leavesOf(part)])),
    };
  }
}

export const applied = (op: Op, [a, b, ...more]: readonly number[]): number =>
  op === "select"
    ? a
      ? b
      : more[0]
    : op === "max"
      ? Math.max(a, b, ...more)
      : (EXACT_OR_ROUNDED[op]?.(a, b) ?? Number.NaN);
