// All non-negative solutions of polynomial equations, as triangular chains (Wu 1978; Wang, Elimination Methods, 2001).
//
// An equation a·v + b = 0 gives v = -b/a, which leaves the other equations; the case a = b = 0 is followed apart.
// An equation with a factor v splits into v = 0 and v ≠ 0, which is how every face of the orthant comes to be
// searched. One whose terms all have one sign has no solution. What is left at the end is one polynomial in one unknown.

import { MAX_DEGREE } from "../../../../assembly/abi.ts";
import { Coefficient, Irreducible } from "./coefficient.ts";
import { linearPivot, nonlinearPivot, type Pivot } from "./pivot.ts";
import { Polynomial, type Variable, workDone } from "./polynomial.ts";
import type { Ring } from "./rational.ts";

/** `variable = numerator / denominator`, in terms of the variables of later steps. */
export interface Step {
  readonly variable: Variable;
  readonly numerator: Polynomial;
  readonly denominator: Polynomial;
}

/** A variable that is neither in a step nor in `last` is free. */
export interface Chain {
  readonly steps: readonly Step[];
  /** In one variable, of degree two or more. */
  readonly last?: Polynomial;
}

export interface Decomposition {
  readonly chains: Chain[];
  /** Cases were dismissed because these are not zero, which each cell must confirm. */
  readonly premises: Coefficient[];
}

/** One case: where the equations are zero, and neither the `factors` nor the variables in `nonzero` are. */
interface Case {
  equations: Polynomial[];
  factors: Polynomial[];
  nonzero: string;
  steps: Step[];
  /** A divisor vanishes here. A cell in which that is more than an accident shows it as 0/0 in another chain. */
  readonly exceptional: boolean;
}

/** Terms handled in all, which bounds the time that an attempt can waste to some tens of milliseconds. */
const MAX_WORK = 12_000;
/** A larger equation does not end in a polynomial that is worth having. */
const MAX_TERMS = 60;
/** Five strains that can all coexist have 32 faces. */
const MAX_CHAINS = 40;

/** The variables in `kept` are eliminated last, so that one of them is the unknown of the polynomial. */
export function decompose(ring: Ring, equations: readonly Polynomial[], kept: string): Decomposition {
  return new Elimination(ring, kept).run(equations);
}

class Elimination {
  private readonly open: Case[] = [];
  private readonly chains: Chain[] = [];
  private readonly premises: Coefficient[] = [];
  private readonly deadline = workDone() + MAX_WORK;

  constructor(
    private readonly ring: Ring,
    private readonly kept: string,
  ) {}

  run(equations: readonly Polynomial[]): Decomposition {
    this.open.push({
      equations: [...equations],
      factors: [],
      nonzero: this.ring.nonzero,
      steps: [],
      exceptional: false,
    });
    for (let next = this.open.pop(); next; next = this.open.pop()) {
      while (this.advance(next));
      if (this.chains.length > MAX_CHAINS) throw new Irreducible();
    }
    return { chains: this.chains, premises: this.premises };
  }

  /** False once the case is solved or dismissed. */
  private advance(current: Case): boolean {
    if (workDone() > this.deadline || current.equations.some(({ size }) => size > MAX_TERMS)) throw new Irreducible();
    const equations = current.equations
      .filter(({ size }) => size)
      .map((each) => withoutFactors(each, current).rescaled());
    current.equations = equations;
    if (equations.some((equation) => this.neverVanishes(equation, current))) return false;

    const variable = this.splittingVariable(current);
    if (variable) {
      const empty = copy(current);
      if (substitute(empty, { variable, numerator: Polynomial.zero, denominator: Polynomial.one }))
        this.open.push(empty);
      current.nonzero += variable;
      return true;
    }
    const linear = linearPivot(equations, this.kept);
    if (linear) return this.solveFor(linear, current);
    const pivot = nonlinearPivot(equations);
    if (pivot) return this.reduceBy(pivot, current);
    const [last, ...others] = equations;
    if (others.length || (last && (last.variables.length > 1 || last.leading.length > MAX_DEGREE)))
      throw new Irreducible();
    this.chains.push({ steps: current.steps, last });
    return false;
  }

  /** Whether its terms have one sign, and one of them is not zero. */
  private neverVanishes(polynomial: Polynomial, { nonzero, exceptional }: Case): boolean {
    if (polynomial.size > 1 && this.ring.signOf(polynomial) === 0) return false;
    let sure = Coefficient.zero;
    for (const [monomial, coefficient] of polynomial.terms) {
      if ([...monomial].every((variable) => nonzero.includes(variable))) sure = sure.plus(coefficient);
    }
    if (!sure.isZero && !exceptional) this.premises.push(sure);
    return !sure.isZero;
  }

  /** A variable that divides an equation, or that is in one whose terms must each be zero. */
  private splittingVariable({ equations, nonzero }: Case): Variable | undefined {
    const oneSigned = equations.find((equation) => this.ring.signOf(equation) !== 0);
    if (oneSigned) return [...oneSigned.variables].find((variable) => !nonzero.includes(variable));
    return equations.map(({ content }) => content).find(Boolean)?.[0];
  }

  private solveFor({ equation, variable, parts: [offset, slope] }: Pivot, current: Case): boolean {
    current.equations = current.equations.filter((other) => other !== equation);
    if (slope.variables) {
      const isSure = this.neverVanishes(offset, current);
      if (isSure) current.nonzero += variable;
      this.excludeZero(slope, [offset], current, isSure);
    }
    const numerator = offset.negated();
    if (current.nonzero.includes(variable)) addFactor(numerator, current);
    return substitute(current, { variable, numerator, denominator: slope });
  }

  private reduceBy({ equation, variable, parts }: Pivot, current: Case): boolean {
    const others = current.equations.filter((other) => other !== equation);
    const top = parts[parts.length - 1];
    const lower = equation.minus(top.times(Polynomial.term(variable.repeat(parts.length - 1))));
    current.equations = others;
    if (top.variables) this.excludeZero(top, [lower], current, false);
    current.equations = [equation, ...others.map((other) => other.remainder(equation, variable))];
    return true;
  }

  /** Goes on with `divisor` ≠ 0, and opens the case in which it is zero with `rest` unless that is known to be empty. */
  private excludeZero(divisor: Polynomial, rest: readonly Polynomial[], current: Case, isSure: boolean): void {
    const unknown = withoutFactors(divisor, current);
    if (!isSure && !this.neverVanishes(unknown, current)) {
      const exceptional = current.exceptional || this.ring.signOf(unknown) === 0;
      this.open.push({ ...copy(current), equations: [unknown, ...rest, ...current.equations], exceptional });
    }
    addFactor(unknown, current);
  }
}

const copy = (original: Case): Case => ({ ...original, factors: [...original.factors], steps: [...original.steps] });

/** Divides out what is known not to vanish. */
function withoutFactors(polynomial: Polynomial, { factors, nonzero }: Case): Polynomial {
  const content = [...polynomial.content].filter((variable) => nonzero.includes(variable)).join("");
  let left = content ? (polynomial.over(Polynomial.term(content)) as Polynomial) : polynomial;
  for (const factor of factors) {
    for (let next = left.over(factor); next; next = left.over(factor)) left = next;
  }
  return left;
}

/** Notes that a polynomial does not vanish. Known factors are kept as small as they can be. */
function addFactor(polynomial: Polynomial, current: Case): void {
  current.nonzero += [...polynomial.content].filter((variable) => !current.nonzero.includes(variable)).join("");
  if (polynomial.size > MAX_TERMS) throw new Irreducible();
  const factor = withoutFactors(polynomial, current).rescaled();
  if (!factor.variables) return;
  const rests = current.factors.map((known) => known.over(factor) ?? known);
  current.factors = [...rests.filter(({ variables }) => variables), factor];
}

/** False if the step makes a known factor vanish, so that the case is empty. */
function substitute(current: Case, step: Step): boolean {
  const { variable, denominator } = step;
  // A constant divisor goes into the numerator, which keeps the other coefficients as they are.
  const isConstant = !denominator.variables;
  const numerator = isConstant ? step.numerator.scaled(denominator.coefficient("").inverse()) : step.numerator;
  const put = (polynomial: Polynomial): Polynomial =>
    polynomial.substitute(variable, numerator, isConstant ? Polynomial.one : denominator);
  current.steps.push(step);
  current.equations = current.equations.map(put);
  const changed = current.factors.filter(({ variables }) => variables.includes(variable));
  current.factors = current.factors.filter((factor) => !changed.includes(factor));
  for (const factor of changed.map(put)) {
    if (!factor.size) return false;
    addFactor(factor, current);
  }
  return true;
}
