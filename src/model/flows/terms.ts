import { ownValues } from "../evaluate.ts";
import type { Equations } from "../graph/equations.ts";
import { estimate } from "../graph/estimate.ts";
import { countUses, type Expr, hasState, postorder, statesIn, Table } from "../graph/expr.ts";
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
/** In a large model, a longer sum that multiplies a state stays whole: each group then has one term of infection. */
const SHORT_SUM = 3;

export const termValue = (g: Graph, term: Term): Expr => g.mul(term.coefficient, term.flux);
export const signedValue = (g: Graph, term: Term): Expr => g.mul(g.constant(term.sign), termValue(g, term));

/** Cuts rates into the flows that a modeller would draw as arrows. */
export class TermSplitter {
  private readonly g: Graph;
  private readonly infected: ReadonlySet<number>;
  private readonly typical: (name: string) => number;
  /** Of each node, where long sums are kept. */
  private readonly uses?: Table<number>;
  private readonly factorTerms = new Table<Term[]>();
  private readonly states = new Table<number[]>();
  private readonly terms = new Table<Term[]>();
  private readonly products = new Table<Product>();
  private readonly estimates = new Table<number>();
  private readonly longSums = new Table<boolean>();
  private readonly healthy = new Table<Expr>();

  constructor({ graph, infected, model, rates }: Equations, keepsSums: boolean) {
    this.g = graph;
    this.infected = new Set(infected);
    this.uses = keepsSums ? countUses(postorder(rates, hasState), rates) : undefined;
    const own = ownValues(model);
    // Slightly off the file's values, so that 1 - p has a sign even where p = 1.
    this.typical = (name) => (own.has(name) ? (own.get(name) as number) * 0.999 || 1e-6 : 1);
  }

  /** The terms of a rate or of any part of one. For a part that `multiplies` a state, long sums stay whole. */
  split(expr: Expr, multiplies = false): Term[] {
    const known = multiplies && this.uses ? this.factorTerms : this.terms;
    const terms = known.get(expr) ?? this.learn(expr, known === this.factorTerms);
    known.set(expr, terms);
    return terms;
  }

  /** Whether a factor of a flux is surely not negative: a state, or a long sum of such that was left whole. */
  isAmount(factor: Expr): boolean {
    return factor.op === "state" || this.isLongSum(factor);
  }

  /** That depends on the sum alone, so both ends of a flow are cut alike. */
  private isLongSum(sum: Expr): boolean {
    if (!this.uses || sum.op !== "add" || !hasState(sum)) return false;
    const known = this.longSums.get(sum);
    if (known !== undefined) return known;
    const parts = this.summands(sum);
    const isPlain = (part: Product): boolean =>
      part.over.length > 0 && this.isPositive(part) && !part.over.some((factor) => this.isLongSum(factor));
    const isCaused = ({ over }: Product): boolean => over.some((factor) => this.needsInfected(factor));
    const isState = ({ over }: Product): boolean => over.length === 1 && over[0].op === "state";
    // A force of infection with a term from outside is two flows, of which only one is a new infection.
    const isLong = parts.length > SHORT_SUM && parts.every(isPlain) && (parts.every(isCaused) || parts.every(isState));
    this.longSums.set(sum, isLong);
    return isLong;
  }

  private isPositive({ sign, over, marked }: Product): boolean {
    const addsUp = (factor: Expr): boolean =>
      factor.op === "add" && this.summands(factor).every((part) => this.isPositive(part));
    return sign > 0 && !marked && over.every((factor) => this.isAmount(factor) || addsUp(factor));
  }

  /** A sum within it that is also used elsewhere counts as one. */
  private summands(sum: Expr): Product[] {
    const isInner = (expr: Expr): boolean => expr.op === "add" && (expr === sum || this.uses?.get(expr) === 1);
    return postorder([sum], isInner)
      .filter((expr) => !isInner(expr))
      .map((part) => this.productOf(part));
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
    return estimate(coefficient, this.typical, 0, this.estimates);
  }

  /** Whether it is zero wherever nobody is infected. */
  needsInfected(expr: Expr): boolean {
    if (expr.op === "state" || !this.hasInfected(expr)) return this.hasInfected(expr);
    const { g } = this;
    const emptied = (each: Expr): Expr | undefined =>
      each.op === "state" && this.infected.has(each.value) ? g.zero : undefined;
    return (this.healthy.get(expr) ?? g.rewrite([expr], emptied, hasState, this.healthy)[0]) === g.zero;
  }

  private learn(expr: Expr, multiplies: boolean): Term[] {
    if (expr === this.g.zero) return [];
    if (!hasState(expr)) return this.merge([this.productOf(expr)]);
    const added: Product[][] = [];
    const isWhole = (sum: Expr): boolean => multiplies && this.isLongSum(sum);
    let left = expr;
    for (; (left.op === "add" || left.op === "sub") && hasState(left) && !isWhole(left); left = left.args[0]) {
      const terms = this.split(left.args[1], multiplies);
      added.push(left.op === "add" ? terms : terms.map(negated));
    }
    if (left === expr) return this.merge(this.multiplyOut(this.productOf(expr), multiplies));
    return this.merge([this.split(left, multiplies), ...added.reverse()].flat());
  }

  private productOf(expr: Expr): Product {
    const product = this.products.get(expr) ?? this.asProduct(expr);
    this.products.set(expr, product);
    return product;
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
    if (!["neg", "new", "mul", "div"].includes(expr.op)) return whole;
    const [a, b] = expr.args.map((arg) => this.productOf(arg));
    if (expr.op === "neg") return negated(a);
    if (expr.op === "new") return { ...a, marked: true };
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

  private multiplyOut(product: Product, multiplies: boolean): Product[] {
    const isFactor = multiplies || product.over.length > 1;
    let done: Product[] = [{ ...product, over: [] }];
    for (const [k, factor] of product.over.entries()) {
      const isSum = (factor.op === "add" || factor.op === "sub") && !(isFactor && this.isLongSum(factor));
      const parts = isSum ? this.split(factor, isFactor) : [];
      const open = isSum && done.length * parts.length <= MAX_TERMS;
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
    const merged = new Map<number, Term>();
    for (const product of products) {
      const flux = "flux" in product ? (product as Term).flux : this.fluxOf(product);
      const { sign, over, under, marked } = product;
      const key = 4 * flux.id + 2 * Number(marked) + Number(sign > 0);
      const twin = merged.get(key);
      const coefficient = g.add(twin?.coefficient ?? g.zero, product.coefficient);
      if (!twin && merged.get(key ^ 1)?.coefficient === coefficient) merged.delete(key ^ 1);
      else merged.set(key, { sign, coefficient, flux, over, under, marked });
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
