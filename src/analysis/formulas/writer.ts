// Forms as expressions of the model language, and the abbreviations that they need.

import type { Op } from "../../model/graph/expr.ts";
import { binary, OPERATORS } from "../../model/graph/to-syntax.ts";
import { type FunctionName, NOWHERE, numberSyntax, type Syntax } from "../../model/syntax.ts";
import {
  type Atom,
  type Factor,
  type Form,
  formOf,
  isAlias,
  negated,
  ONE,
  power,
  sizeOf,
  termsOf,
  times,
} from "./form.ts";
import type { Symbols } from "./symbols.ts";

/** Up to this denominator a number is written as a fraction. */
const SIMPLE = 12;

export const nameSyntax = (name: string): Syntax => {
  if (name === "pi" || name === "t") return { kind: name === "t" ? "time" : name, span: NOWHERE };
  return name.endsWith("(0)")
    ? { kind: "initial", name: name.slice(0, -3), span: NOWHERE }
    : { kind: "parameter", name, span: NOWHERE };
};

function fractionOf(value: number): [number, number] {
  const isWhole = (x: number): boolean => Math.abs(x - Math.round(x)) <= 1e-13 * x;
  for (let below = 1; below <= SIMPLE; below++)
    if (below % 5 && isWhole(value * below)) return [Math.round(value * below), below];
  const decimal = Number(value.toPrecision(15));
  return String(decimal).length > 8 && isWhole(1 / value) ? [1, Math.round(1 / value)] : [decimal, 1];
}

/** Each alias beneath the forms, after those that it names, with the number of its uses. */
export function aliasesIn(forms: readonly Form[], uses = new Map<Atom, number>()): Map<Atom, number> {
  for (const [atom] of forms.flatMap(({ factors }) => factors)) {
    if (!uses.has(atom) && atom.kind !== "definition") aliasesIn(atom.parts, uses);
    if (isAlias(atom) && atom.kind !== "definition") uses.set(atom, (uses.get(atom) ?? 0) + 1);
  }
  return uses;
}

/** The order of factors. A state counts as a result. */
const RANKS = { name: 0, definition: 0, result: 1, outflow: 2, sum: 3, call: 3 };

const isNegative = ({ scale }: Form): boolean => scale.typical < 0;
/** But for 1 - p, which reads best as it is. */
const isDifference = ({ kind, parts }: Atom): boolean =>
  kind === "sum" &&
  parts.some(isNegative) &&
  !(
    parts.some((term) => !term.factors.length && !isNegative(term)) &&
    parts.every(({ factors }) => factors.every(([atom]) => atom.kind === "name"))
  );
const hasFraction = ([atom]: Factor): boolean =>
  atom.kind === "sum" && atom.parts.some(({ factors }) => factors.some(([, power]) => power < 0));

export class Writer {
  /** Those outflows that are abbreviated. */
  private readonly outflows = new Map<Atom, string>();

  /** An outflow is abbreviated if it is long, is one of several of the infected, or comes twice in the `main` formulas. */
  constructor(
    private readonly symbols: Symbols,
    main: readonly Form[],
    all: readonly Form[],
  ) {
    const uses = aliasesIn(main);
    const outflows = [...aliasesIn(all).keys()].filter(({ kind }) => kind === "outflow").sort((a, b) => a.id - b.id);
    const ofInfected = outflows.filter(({ name }) => name);
    const chosen = outflows.filter(
      (atom) => sizeOf(atom.parts[0]) >= 3 || (uses.get(atom) ?? 0) > 1 || (atom.name && ofInfected.length > 1),
    );
    const letter = [..."kqhz"].find((each) => chosen.every((_, k) => symbols.isFree(`${each}${k + 1}`))) ?? "k_";
    for (const [k, atom] of chosen.entries()) this.outflows.set(atom, symbols.fresh(`${letter}${k + 1}`));
  }

  /** Undefined for an outflow that is written out. */
  nameOf(atom: Atom): string | undefined {
    return atom.kind === "outflow" ? this.outflows.get(atom) : atom.name;
  }

  syntaxOf(written: Form): Syntax {
    const form = this.opened(written);
    const terms = termsOf(form);
    if (terms.length > 1 && Math.abs(form.scale.typical) === 1) return this.sum(terms);
    // The sign goes into a difference, if there is one: R0 - 1, not -(1 - R0).
    const turned = isNegative(form) && form.factors.find(([atom, power]) => power % 2 && isDifference(atom));
    const factorOf = (factor: Factor): Syntax => {
      const [atom, power] = factor;
      const base = factor === turned ? this.sum(atom.parts.map(negated)) : this.atom(atom);
      return Math.abs(power) > 1 ? binary("^", base, numberSyntax(Math.abs(power))) : base;
    };
    const rank = ([atom]: Factor): number => (this.symbols.states.includes(atom) ? 1 : RANKS[atom.kind]);
    const factors = form.factors.toSorted((a, b) => rank(a) - rank(b) || a[0].id - b[0].id);
    const [top, bottom] = fractionOf(Math.abs(form.scale.typical));
    const below = [
      ...(bottom > 1 ? [numberSyntax(bottom)] : []),
      ...factors.filter(([, power]) => power < 0).map(factorOf),
    ];
    const raised = factors.filter(([, power]) => power > 0);
    // A bracket of fractions follows the fraction of the rest.
    const after = below.length && raised.length > 1 ? raised.filter(hasFraction).slice(-1) : [];
    const plain = raised.filter((factor) => !after.includes(factor)).map(factorOf);
    const above = top !== 1 || !plain.length ? [numberSyntax(top), ...plain] : plain;
    const product = (parts: Syntax[]): Syntax =>
      parts.reduce((left, right) => ({ kind: "binary", operator: "*", left, right, span: NOWHERE }));
    const fraction = below.length ? binary("/", product(above), product(below)) : product(above);
    const whole = product([fraction, ...after.map(factorOf)]);
    return isNegative(form) && !turned ? negative(whole) : whole;
  }

  private opened(form: Form): Form {
    const parts = form.factors.map(([atom, exponent]) =>
      atom.kind === "outflow" && !this.outflows.has(atom) ? power(atom.parts[0], exponent) : formOf(atom, exponent),
    );
    return times({ ...ONE, scale: form.scale }, ...parts);
  }

  private atom(atom: Atom): Syntax {
    if (atom.kind === "sum") return this.sum(atom.parts);
    if (atom.kind !== "call") return nameSyntax(this.nameOf(atom) as string);
    const [op, args] = [atom.name as Op, atom.parts.map((part) => this.syntaxOf(part))];
    const operator = OPERATORS[op];
    if (operator) return binary(operator, args[0], args[1]);
    return { kind: "call", name: op === "select" ? "if" : (op as FunctionName), args, span: NOWHERE };
  }

  private sum(parts: readonly Form[]): Syntax {
    const all = parts.flatMap((part) => (Math.abs(part.scale.typical) === 1 ? termsOf(this.opened(part)) : [part]));
    const [first, ...rest] = [...all.filter((term) => !isNegative(term)), ...all.filter(isNegative)];
    return rest.reduce(
      (left, term) =>
        isNegative(term) ? binary("-", left, this.syntaxOf(negated(term))) : binary("+", left, this.syntaxOf(term)),
      this.syntaxOf(first),
    );
  }
}

/** On the first factor, where it needs no brackets. */
function negative(syntax: Syntax): Syntax {
  if (syntax.kind === "binary" && syntax.operator === "*") return { ...syntax, left: negative(syntax.left) };
  return { kind: "unary", operator: "-", operand: syntax, span: NOWHERE };
}
