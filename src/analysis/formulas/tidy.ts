// The shortest of several ways to write a form: as it is, regrouped, or multiplied out and factored again.

import { indexOf, Polynomial, variableAt } from "../../engine/equilibrium/algebra/polynomial.ts";
import type { Op } from "../../model/graph/expr.ts";
import {
  type Algebra,
  type Atom,
  collected,
  constant,
  type Form,
  formOf,
  isAlias,
  isSame,
  ONE,
  over,
  power,
  powerOf,
  sizeOf,
  smallest,
  times,
  ZERO,
} from "./form.ts";

/** What is longer than this multiplied out seldom comes back shorter. */
const MOST_TERMS = 160;
const MOST_DIVISORS = 24;

type Opens = (atom: Atom) => boolean;
const BRACKETS: Opens = ({ kind }) => kind === "sum";
export const ABBREVIATIONS: Opens = ({ kind }) => kind === "sum" || kind === "outflow" || kind === "definition";

/** The terms with every numerator multiplied out. Undefined if there are too many. */
export function expanded(algebra: Algebra, form: Form, opens: Opens): Form[] | undefined {
  let terms = [constant(form.scale)];
  for (const [atom, exponent] of form.factors) {
    const parts = opens(atom) && exponent > 0 ? atom.parts.map((part) => expanded(algebra, part, opens)) : undefined;
    if (parts?.includes(undefined)) return undefined;
    const others = (parts?.flat() as Form[] | undefined) ?? [formOf(atom, exponent)];
    for (let k = parts ? exponent : 1; k > 0; k--) {
      if (terms.length * others.length > 2 * MOST_TERMS) return undefined;
      algebra.spend(terms.length * others.length);
      terms = collected(terms.flatMap((term) => others.map((other) => times(term, other))));
    }
  }
  return terms.length > MOST_TERMS ? undefined : terms;
}

/** The least product that clears the terms of those divisors that `counts`. */
export function denominatorOf(terms: readonly Form[], counts: Opens = () => true): Form {
  let product = ONE;
  for (const [atom, exponent] of terms.flatMap(({ factors }) => factors))
    if (-exponent > powerOf(product, atom) && counts(atom))
      product = times(product, formOf(atom, -exponent - powerOf(product, atom)));
  return product;
}

/** A polynomial, and what it is to be divided by. */
function fractionOf(algebra: Algebra, form: Form, opens: Opens): [Form[], Form] | undefined {
  let [terms, below]: [Form[] | undefined, Form] = [[form], ONE];
  for (let more = ONE; terms; below = times(below, more)) {
    const opened: (Form[] | undefined)[] = terms.map((term) => expanded(algebra, times(term, more), opens));
    terms = opened.includes(undefined) ? undefined : collected(opened.flat() as Form[]);
    if (!terms || terms.length > MOST_TERMS) return undefined;
    more = denominatorOf(terms);
    if (!more.factors.length) return [terms, below];
  }
  return undefined;
}

/** Horner's rule, by whichever factor most terms share. Brackets that then turn out equal come to the front. */
function grouped(algebra: Algebra, terms: readonly Form[]): Form {
  if (terms.length < 3) return algebra.sum(...terms);
  const counts = new Map<bigint, { unit: Form; members: Form[] }>();
  for (const term of terms) {
    for (const [atom, exponent] of term.factors) {
      const key = BigInt(Math.sign(exponent)) * atom.value.residue;
      if (!counts.get(key)?.members.push(term))
        counts.set(key, { unit: formOf(atom, Math.sign(exponent)), members: [term] });
    }
  }
  const saving = ({ unit, members }: { unit: Form; members: Form[] }): number => (members.length - 1) * sizeOf(unit);
  const [best] = [...counts.values()].sort((a, b) => saving(b) - saving(a));
  if (!best || !saving(best)) return algebra.sum(...terms);
  const inner = grouped(
    algebra,
    best.members.map((term) => over(term, best.unit)),
  );
  const [part, rest] = [
    times(best.unit, inner),
    grouped(
      algebra,
      terms.filter((term) => !best.members.includes(term)),
    ),
  ];
  return terms.indexOf(best.members[0]) ? algebra.sum(rest, part) : algebra.sum(part, rest);
}

/** Undefined where something is left over. */
function divided(algebra: Algebra, terms: readonly Form[], divisor: readonly Form[]): Form[] | undefined {
  const atoms: Atom[] = [];
  const variableOf = (atom: Atom): string => {
    const at = atoms.findIndex((other) => isSame(other, atom));
    return variableAt(at < 0 ? atoms.push(atom) - 1 : at);
  };
  const polynomialOf = (all: readonly Form[]): Polynomial =>
    all.reduce((sum, { scale, factors }) => {
      const monomial = factors
        .map(([atom, exponent]) => variableOf(atom).repeat(exponent))
        .sort()
        .join("");
      return sum.plus(Polynomial.term(monomial, scale));
    }, Polynomial.zero);
  if (divisor.length < 2 || divisor.length > terms.length) return undefined;
  if (!divisor.every(({ factors }) => factors.every(([atom]) => terms.some((term) => powerOf(term, atom)))))
    return undefined;
  algebra.spend(terms.length);
  const quotient = polynomialOf(terms).over(polynomialOf(divisor));
  return (
    quotient &&
    [...quotient.terms].map(([monomial, scale]) =>
      times(constant(scale), ...[...monomial].map((variable) => formOf(atoms[indexOf(variable)]))),
    )
  );
}

export function bracketsIn(form: Form, found = new Map<bigint, Atom>()): Map<bigint, Atom> {
  for (const [atom] of form.factors) {
    if (!ABBREVIATIONS(atom) || found.has(atom.value.residue)) continue;
    found.set(atom.value.residue, atom);
    for (const part of atom.parts) bracketsIn(part, found);
  }
  return found;
}

/** Over one denominator, and divided by each of the `divisors` that goes into it. */
function factored(algebra: Algebra, bracket: Atom, divisors: readonly Atom[], opens: Opens): Form[] {
  const fraction = fractionOf(algebra, formOf(bracket), opens);
  if (!fraction) return [];
  let [terms, outside] = [fraction[0], power(fraction[1], -1)];
  for (const atom of divisors) {
    const [divisor, below] = (!isSame(atom, bracket) && opens(atom) && fractionOf(algebra, formOf(atom), opens)) || [
      [],
      ONE,
    ];
    for (let quotient = divided(algebra, terms, divisor); quotient; quotient = divided(algebra, terms, divisor)) {
      terms = quotient;
      outside = times(outside, formOf(atom), below);
    }
  }
  return [times(outside, terms.length ? grouped(algebra, terms) : ZERO)];
}

/** Whether a name comes twice in it. If none does, nothing cancels or factors. */
const overlaps = ({ parts, leaves }: Atom): boolean =>
  parts.flatMap(({ factors }) => factors).reduce((sum, [atom]) => sum + atom.leaves.size, 0) > leaves.size;

/** What each bracket can also be written as. */
const WAYS = new WeakMap<Atom, readonly Form[]>();
/** A brief effort for each, after which it is left as it is. */
const POLISHING = 2500;

function waysOf(algebra: Algebra, bracket: Atom, around: readonly Form[]): readonly Form[] {
  const known = WAYS.get(bracket);
  if (known) return known;
  const below = denominatorOf(bracket.parts);
  const ways = [over(algebra.sum(...bracket.parts.map((term) => times(term, below))), below)];
  if (overlaps(bracket))
    algebra.extra(POLISHING, () => {
      const found = [...around, ...algebra.namedOutflows].reduce(
        (all, each) => bracketsIn(each, all),
        new Map<bigint, Atom>(),
      );
      const divisors = [...found.values()].slice(0, MOST_DIVISORS);
      ways.push(grouped(algebra, bracket.parts));
      const flat = expanded(algebra, formOf(bracket), BRACKETS);
      if (flat) ways.push(grouped(algebra, flat));
      if ([...bracketsIn(formOf(bracket)).values()].some(isAlias))
        ways.push(...factored(algebra, bracket, divisors, BRACKETS));
      ways.push(...factored(algebra, bracket, divisors, ABBREVIATIONS));
    });
  WAYS.set(bracket, ways);
  return ways;
}

/** `hints` are forms whose brackets may divide it. */
export function polished(algebra: Algebra, form: Form, hints: readonly Form[] = []): Form {
  const inner = (atom: Atom): Form => {
    if (atom.kind !== "sum" && atom.kind !== "call") return formOf(atom);
    const parts = atom.parts.map((part) => polished(algebra, part));
    if (parts.every((part, k) => part === atom.parts[k])) return formOf(atom);
    return atom.kind === "sum" ? algebra.sum(...parts) : algebra.call(atom.name as Op, ...parts);
  };
  let best = times(constant(form.scale), ...form.factors.map(([atom, exponent]) => power(inner(atom), exponent)));
  for (const [bracket] of best.factors.filter(([atom]) => BRACKETS(atom))) {
    const exponent = powerOf(best, bracket);
    const rest = over(best, formOf(bracket, exponent));
    const ways = exponent ? waysOf(algebra, bracket, [best, ...hints]) : [];
    best = smallest([best, ...ways.map((way) => times(rest, power(way, exponent)))]);
  }
  return sizeOf(best) < sizeOf(form) ? polished(algebra, best, hints) : form;
}

/** With every earlier result in it written out. */
export const writtenOut = (algebra: Algebra, form: Form): Form =>
  algebra.replaced(form, (atom) => (atom.kind === "result" ? writtenOut(algebra, atom.parts[0]) : undefined));
