// Rates as sums of products of the author's own factors. The expression graph has lost their names and their order.

import type { Model } from "../model.ts";
import { printSyntax } from "../print.ts";
import { type BinaryOperator, NOWHERE, numberSyntax, type Syntax } from "../syntax.ts";
import { childrenOf } from "../walk.ts";

export interface Product {
  readonly sign: number;
  readonly over: readonly Syntax[];
  readonly under: readonly Syntax[];
}

/** The weight of each monomial, whose key is its sorted factors. */
export type Polynomial = ReadonlyMap<string, number>;

/** A factor with more monomials than this stays whole, which bounds the work. */
const MAX_MONOMIALS = 400;
/** Definitions deeper than this stay whole, which bounds the recursion. */
const MAX_DEPTH = 12;
/** What rounding may leave of a weight that cancels. */
const ROUNDING = 1e-12;

const join =
  (operator: BinaryOperator) =>
  (left: Syntax, right: Syntax): Syntax => ({ kind: "binary", operator, left, right, span: NOWHERE });

export const isSum = (syntax: Syntax): boolean =>
  syntax.kind === "binary" && (syntax.operator === "+" || syntax.operator === "-");
const negated = (product: Product): Product => ({ ...product, sign: -product.sign });

function productOf(syntax: Syntax): Product {
  if (syntax.kind === "unary" && syntax.operator === "-") return negated(productOf(syntax.operand));
  if (syntax.kind === "call" && syntax.name === "new") return productOf(syntax.args[0]);
  if (syntax.kind !== "binary" || (syntax.operator !== "*" && syntax.operator !== "/"))
    return { sign: 1, over: syntax.kind === "number" && syntax.value === 1 ? [] : [syntax], under: [] };
  const [a, b] = [productOf(syntax.left), productOf(syntax.right)];
  const [over, under] = syntax.operator === "*" ? [b.over, b.under] : [b.under, b.over];
  return { sign: a.sign * b.sign, over: [...a.over, ...over], under: [...a.under, ...under] };
}

export function summandsOf(syntax: Syntax): Product[] {
  if (syntax.kind === "binary" && isSum(syntax)) {
    const right = summandsOf(syntax.right);
    return [...summandsOf(syntax.left), ...(syntax.operator === "-" ? right.map(negated) : right)];
  }
  const product = productOf(syntax);
  return product.over.some((factor) => factor.kind === "number" && factor.value === 0) ? [] : [product];
}

/** The product with each of `parts` in the place of its factor `k`. */
export const distributed = <P extends Product>(product: P, k: number, parts: readonly Product[]): P[] =>
  parts.map(({ sign, over, under }) => ({
    ...product,
    sign: product.sign * sign,
    over: product.over.toSpliced(k, 1, ...over),
    under: [...product.under, ...under],
  }));

/** Without its sign. */
export function syntaxOf({ over, under }: Omit<Product, "sign">): Syntax {
  const top = over.length ? over.reduce(join("*")) : numberSyntax(1);
  return under.length ? join("/")(top, under.reduce(join("*"))) : top;
}

/** What is left of `factors` without `some`, if it has them all. */
export function without(factors: readonly Syntax[], some: readonly Syntax[]): Syntax[] | undefined {
  const left = [...factors];
  for (const text of some.map(printSyntax)) {
    const k = left.findIndex((factor) => printSyntax(factor) === text);
    if (k < 0) return undefined;
    left.splice(k, 1);
  }
  return left;
}

/** The sum of their sizes, with what they have in common taken out. */
export function factored(products: readonly Product[]): Syntax {
  if (products.length === 1) return syntaxOf(products[0]);
  const common = (side: "over" | "under"): Syntax[] => {
    const found: Syntax[] = [];
    for (const factor of products[0][side])
      if (products.every((each) => without(each[side], [...found, factor]))) found.push(factor);
    return found;
  };
  const [over, under] = [common("over"), common("under")];
  const rest = products.map((each) =>
    syntaxOf({ over: without(each.over, over) ?? [], under: without(each.under, under) ?? [] }),
  );
  return syntaxOf({ over: [...over, rest.reduce(join("+"))], under });
}

export const complementOf = (shares: readonly Syntax[]): Syntax => shares.reduce(join("-"), numberSyntax(1));

export function sumOf(polynomials: readonly Polynomial[]): Polynomial {
  const sum = new Map<string, number>();
  for (const [key, weight] of polynomials.flatMap((each) => [...each])) {
    const total = (sum.get(key) ?? 0) + weight;
    if (Math.abs(total) > ROUNDING * Math.abs(weight)) sum.set(key, total);
    else sum.delete(key);
  }
  return sum;
}

const atom = (key: string, weight = 1): Polynomial => new Map([[key.replaceAll(" ", ""), weight]]);
const times = (a: Polynomial, b: Polynomial): Polynomial =>
  sumOf(
    [...a].map(
      ([left, x]) =>
        new Map([...b].map(([right, y]) => [`${left} ${right}`.split(" ").filter(Boolean).sort().join(" "), x * y])),
    ),
  );

/** Looks into one model's definitions. */
export class Algebra {
  private readonly definitions: ReadonlyMap<string, Syntax>;
  private readonly depths = new Map<string, number>();
  private readonly states = new Map<string, ReadonlySet<string>>();
  private readonly drivers = new Map<string, ReadonlySet<string>>();
  private readonly polynomials = new Map<Syntax, Polynomial>();

  constructor(model: Model) {
    this.definitions = new Map(model.definitions.map(({ name, expression }) => [name, expression]));
    const depthOf = (syntax: Syntax): number =>
      syntax.kind === "definition"
        ? 1 + (this.depths.get(syntax.name) ?? 0)
        : Math.max(0, ...childrenOf(syntax).map(depthOf));
    for (const { name, expression } of model.definitions) {
      this.depths.set(name, depthOf(expression));
      this.states.set(name, new Set(this.statesIn(expression)));
      this.drivers.set(name, new Set(this.driversOf(expression)));
    }
  }

  statesIn(syntax: Syntax): string[] {
    if (syntax.kind === "definition") return [...(this.states.get(syntax.name) ?? [])];
    return syntax.kind === "state" ? [syntax.name] : childrenOf(syntax).flatMap((child) => this.statesIn(child));
  }

  /** The states of an expression but for those that only divide it, as a population does. */
  driversOf(syntax: Syntax): string[] {
    if (syntax.kind === "definition") return [...(this.drivers.get(syntax.name) ?? [])];
    if (syntax.kind === "binary" && syntax.operator === "/") return this.driversOf(syntax.left);
    return syntax.kind === "state" ? [syntax.name] : childrenOf(syntax).flatMap((child) => this.driversOf(child));
  }

  /** The summands of a sum or of a definition. */
  partsOf(factor: Syntax): Product[] | undefined {
    if (factor.kind !== "definition") return isSum(factor) ? summandsOf(factor) : undefined;
    const body = this.definitions.get(factor.name);
    return body && (this.depths.get(factor.name) ?? 0) < MAX_DEPTH ? summandsOf(body) : undefined;
  }

  /** Whether it is a plain sum of states, `member` among them. */
  isPopulation(factor: Syntax, member: string): boolean {
    const parts = this.partsOf(factor) ?? [];
    const isPlain = ({ sign, over, under }: Product): boolean =>
      sign > 0 && !under.length && over.length === 1 && (over[0].kind === "state" || over[0].kind === "definition");
    return parts.length > 1 && parts.every(isPlain) && this.statesIn(factor).includes(member);
  }

  /** With its sign. Factors that `isWhole` are not multiplied out. */
  polynomialOf({ sign, over, under }: Product, isWhole?: (factor: Syntax) => boolean): Polynomial {
    const whole = (factor: Syntax): Polynomial => atom(`(${printSyntax(factor)})`);
    const divisors = under.map((each) =>
      each.kind === "number" ? atom("", 1 / each.value) : atom(`/${printSyntax(each)}`),
    );
    const factors = over.map((factor) =>
      isWhole?.(factor) ? whole(factor) : (this.expanded(factor) ?? whole(factor)),
    );
    const isLarge = factors.reduce((count, { size }) => count * size, 1) > MAX_MONOMIALS;
    const kept = isLarge ? factors.map((each, k) => (each.size > 1 ? whole(over[k]) : each)) : factors;
    return [...kept, ...divisors].reduce(times, atom("", sign));
  }

  private expanded(factor: Syntax): Polynomial | undefined {
    if (factor.kind === "number") return atom("", factor.value);
    const source = (factor.kind === "definition" && this.definitions.get(factor.name)) || factor;
    const known = this.polynomials.get(source);
    if (known) return known;
    const parts = this.partsOf(factor);
    if (!parts || parts.length > MAX_MONOMIALS) return undefined;
    const sum = sumOf(parts.map((part) => this.polynomialOf(part)));
    this.polynomials.set(source, sum);
    return sum;
  }

  /** The product divided by a state. A definition is opened only if the state is one of its factors. */
  perHead(product: Product, name: string): Product {
    const state: Syntax = { kind: "state", name, span: NOWHERE };
    const divide = (whole: Product): Product | undefined => {
      const over = without(whole.over, [state]);
      if (over) return { ...whole, over };
      for (const [k, factor] of whole.over.entries()) {
        if (factor.kind === "binary" && factor.operator === "^" && printSyntax(factor) === `${name}^2`)
          return { ...whole, over: whole.over.with(k, state) };
        const parts = this.partsOf(factor);
        const inner = parts?.length === 1 && parts[0].sign > 0 && divide(parts[0]);
        if (inner) return distributed(whole, k, [inner])[0];
        const each = isSum(factor) ? summandsOf(factor).map((part) => part.sign > 0 && divide(part)) : [];
        if (each.length && each.every(Boolean))
          return { ...whole, over: whole.over.with(k, factored(each as Product[])) };
      }
      return undefined;
    };
    return divide(product) ?? { ...product, under: [...product.under, state] };
  }
}
