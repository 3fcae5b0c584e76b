import type { Equations } from "../graph/equations.ts";
import { estimate } from "../graph/estimate.ts";
import { type Expr, fold, hasState, statesIn } from "../graph/expr.ts";
import type { Graph } from "../graph/graph.ts";

/** One summand of a rate: `sign * coefficient * flux`. */
export interface Term {
  /** 1 for an inflow, -1 for an outflow. */
  readonly sign: number;
  /** The part without states, positive at the model's own values. */
  readonly coefficient: Expr;
  /** The part with states. Equal products are the same node, however they were ordered. */
  readonly flux: Expr;
  /** The factors of the flux's numerator and denominator. */
  readonly over: readonly Expr[];
  readonly under: readonly Expr[];
  /** Written inside `new(...)`. */
  readonly marked: boolean;
}

type Product = Omit<Term, "flux">;

/** A product is left whole rather than multiplied out into more terms or factors than these. */
const MAX_TERMS = 2000;
const MAX_FACTORS = 24;

export const termValue = (g: Graph, term: Term): Expr => g.mul(term.coefficient, term.flux);
export const signedValue = (g: Graph, term: Term): Expr => g.mul(g.constant(term.sign), termValue(g, term));

/** Cuts rates into the flows that a modeller would draw as arrows. */
export class TermSplitter {
  private readonly g: Graph;
  private readonly infected: ReadonlySet<number>;
  private readonly typical: ReadonlyMap<string, number>;
  private readonly states = new Map<Expr, number[]>();
  private readonly terms = new Map<Expr, Term[]>();
  private readonly products = new Map<Expr, Product>();

  constructor({ graph, infected, model, rates }: Equations) {
    this.g = graph;
    this.infected = new Set(infected);
    // Slightly off the file's values, so that 1 - p has a sign even where p = 1.
    this.typical = new Map(model.parameters.map(({ name, value }) => [name, value ? value * 0.999 : 1e-6]));
    fold(rates, (expr) => this.learn(expr), hasState);
  }

  /** The terms of a rate or of any part of one. */
  split(expr: Expr): Term[] {
    return this.terms.get(expr) as Term[];
  }

  statesOf(expr: Expr): number[] {
    const states = this.states.get(expr) ?? statesIn(expr);
    this.states.set(expr, states);
    return states;
  }

  hasInfected(expr: Expr): boolean {
    return this.statesOf(expr).some((index) => this.infected.has(index));
  }

  hasUninfected(expr: Expr): boolean {
    return this.statesOf(expr).some((index) => !this.infected.has(index));
  }

  /** Near the model's own values. */
  estimate(coefficient: Expr): number {
    return estimate(coefficient, (name) => this.typical.get(name) ?? 1);
  }

  /** Whether it is zero wherever nobody is infected. */
  needsInfected(expr: Expr): boolean {
    if (expr.op === "state" || !this.hasInfected(expr)) return this.hasInfected(expr);
    return (
      this.g.withStates([expr], (state) => (this.infected.has(state) ? this.g.zero : undefined))[0] === this.g.zero
    );
  }

  private learn(expr: Expr): void {
    const product = this.asProduct(expr);
    this.products.set(expr, product);
    const [a, b] = expr.args;
    let terms: Product[];
    if (expr === this.g.zero) terms = [];
    else if (!hasState(expr)) terms = [product];
    else if (expr.op === "add") terms = [...this.split(a), ...this.split(b)];
    else if (expr.op === "sub") terms = [...this.split(a), ...this.split(b).map(negated)];
    else terms = this.multiplyOut(product, expr);
    this.terms.set(expr, this.merge(terms));
  }

  private asProduct(expr: Expr): Product {
    const { g } = this;
    if (!hasState(expr)) {
      const marked = expr.op === "new";
      const flipped = expr.op === "neg" || this.estimate(expr) < 0;
      const coefficient = flipped ? g.neg(expr) : expr;
      const product = { sign: flipped ? -1 : 1, coefficient, over: [], under: [], marked };
      return this.estimate(coefficient) < 0 ? { ...product, sign: 1, coefficient: expr } : product;
    }
    const whole: Product = { sign: 1, coefficient: g.one, over: [expr], under: [], marked: false };
    const [a, b] = expr.args.map((arg) => this.products.get(arg) as Product);
    if (expr.op === "neg") return negated(a);
    if (expr.op === "new") return { ...a, marked: true };
    if (expr.op !== "mul" && expr.op !== "div") return whole;
    const divided = expr.op === "div";
    const product = this.times(a, divided ? { ...b, coefficient: g.one, over: b.under, under: b.over } : b);
    if (product.over.length + product.under.length > MAX_FACTORS) return whole;
    return divided ? { ...product, coefficient: g.div(a.coefficient, b.coefficient) } : product;
  }

  private times(a: Product, b: Product): Product {
    return {
      sign: a.sign * b.sign,
      coefficient: this.g.mul(a.coefficient, b.coefficient),
      over: [...a.over, ...b.over],
      under: [...a.under, ...b.under],
      marked: a.marked || b.marked,
    };
  }

  private multiplyOut(product: Product, self: Expr): Product[] {
    let done: Product[] = [{ ...product, over: [] }];
    for (const [k, factor] of product.over.entries()) {
      const parts = factor === self ? [] : this.split(factor);
      const open = (factor.op === "add" || factor.op === "sub") && done.length * parts.length <= MAX_TERMS;
      done =
        open && !this.isRisk(factor, parts) && this.separates(parts, product.over.toSpliced(k, 1), product.sign)
          ? done.flatMap((term) => parts.map((part) => this.times(term, part)))
          : done.map((term) => ({ ...term, over: [...term.over, factor] }));
    }
    return done.some((term) => term.over.length + term.under.length > MAX_FACTORS) ? [product] : done;
  }

  /** A difference such as 1 - exp(-b*I), which is zero without the infected although its parts are not. */
  private isRisk(sum: Expr, parts: readonly Term[]): boolean {
    return parts.some(({ flux }) => flux === this.g.one) && this.needsInfected(sum);
  }

  /**
   * Whether a sum inside a product stands for separate flows, as in (beta*S - gamma)*I,
   * or only scales one, as in beta*S*I*(1 - M) and beta*(N - I - R)*I.
   */
  private separates(parts: readonly Term[], others: readonly Expr[], sign: number): boolean {
    if (parts.some((part) => part.marked) || parts.every((part) => part.sign === parts[0].sign)) return true;
    if (!others.some((factor) => this.hasInfected(factor))) return true;
    if (others.some((factor) => this.hasUninfected(factor))) return false;
    // (beta*(1 - I) - gamma)*I holds a gain and a loss even where I is small.
    if (parts.filter(({ flux }) => flux === this.g.one).length > 1) return true;
    return parts.some((part) => part.sign === sign && this.hasUninfected(part.flux));
  }

  /** Joins like terms, which keeps a chain of definitions from doubling their number at each link. */
  private merge(products: readonly Product[]): Term[] {
    const { g } = this;
    const merged = new Map<string, Term>();
    for (const product of products) {
      const flux = "flux" in product ? (product as Term).flux : this.fluxOf(product);
      const key = (sign: number): string => `${flux.id} ${sign} ${product.marked}`;
      const twin = merged.get(key(product.sign));
      const coefficient = g.add(twin?.coefficient ?? g.zero, product.coefficient);
      if (!twin && merged.get(key(-product.sign))?.coefficient === coefficient) merged.delete(key(-product.sign));
      else merged.set(key(product.sign), { ...product, flux, coefficient });
    }
    return [...merged.values()];
  }

  private fluxOf({ over, under }: Product): Expr {
    const rank = (factor: Expr): number => (factor.op === "state" ? factor.value - 1e9 : factor.id);
    const ordered = (factors: readonly Expr[]): Expr => this.g.product(factors.toSorted((a, b) => rank(a) - rank(b)));
    return this.g.div(ordered(over), ordered(under));
  }
}

function negated<T extends Product>(term: T): T {
  return { ...term, sign: -term.sign };
}
