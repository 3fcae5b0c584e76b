// Between the expression graph and the coefficients of the algebra, both ways. On the way back each value gets a
// running bound on its rounding error, to first order (Higham, Accuracy and Stability, section 3.3).

import { ownValues } from "../../../model/evaluate.ts";
import { type Expr, type Op, postorder } from "../../../model/graph/expr.ts";
import type { Problem } from "../../problem.ts";
import { Coefficient, ROUNDING, type Sign } from "./coefficient.ts";

/** The error is at most `relative * |value| + absolute`. A formula with no cancellation needs only the first, which is free. */
interface Bounded {
  readonly value: Expr;
  readonly relative: number;
  readonly absolute: Expr;
}

/** A sign counts as known where a value is this many error bounds from zero: they are only first-order bounds. */
const SAFETY = 2;
/** Whole powers up to this are multiplied out. */
const MAX_POWER = 8;
const ORDERINGS: readonly Op[] = ["min", "max", "lt", "le"];

export class Parameters {
  /** Conditions on a cell's inputs that the evident signs of the coefficients rest on. */
  readonly assumptions: Expr[] = [];
  private readonly coefficients = new Map<Expr, Coefficient>();
  private readonly bounded = new Map<Coefficient, Bounded>();
  private unknowns = 0;

  constructor(private readonly problem: Problem) {}

  /** Of an expression with named parameters and no states. */
  coefficientOf(root: Expr): Coefficient {
    for (const expr of postorder([root], (each) => !this.coefficients.has(each))) {
      if (!this.coefficients.has(expr)) this.coefficients.set(expr, this.convert(expr));
    }
    return this.coefficients.get(root) as Coefficient;
  }

  /** A whole exponent that is the same in every cell. */
  exponentOf(expr: Expr): number | undefined {
    const { isFixed, typical } = this.coefficientOf(expr);
    return isFixed && Number.isInteger(typical) && Math.abs(typical) <= MAX_POWER ? typical : undefined;
  }

  /** Stands for `value`, which is off by at most `error`. */
  unknown(value: Expr, error: Expr, sign: Sign, typical = 1): Coefficient {
    const leaf = Coefficient.unknown(this.unknowns++, typical, sign);
    this.bounded.set(leaf, { value, relative: ROUNDING, absolute: error });
    return leaf;
  }

  valueOf(coefficient: Coefficient): Expr {
    return this.lower(coefficient).value;
  }

  /** Beyond this distance from zero, the sign of the value is sure. */
  doubtOf(coefficient: Coefficient): Expr {
    const g = this.problem.graph;
    return g.mul(g.constant(SAFETY), this.errorOf(this.lower(coefficient)));
  }

  /** The condition that a coefficient surely has this sign or, for 0, either. */
  surely(coefficient: Coefficient, sign: Sign): Expr {
    const g = this.problem.graph;
    const { value, relative, absolute } = this.lower(coefficient);
    if (SAFETY * relative > 0.5) return g.zero;
    const signed = sign === 0 ? g.apply("abs", value) : sign > 0 ? value : g.neg(value);
    return g.apply("lt", g.mul(g.constant(2 * SAFETY), absolute), signed);
  }

  private convert(expr: Expr): Coefficient {
    const { graph: g, model } = this.problem;
    const [a, b, c] = expr.args.map((arg) => this.coefficients.get(arg) as Coefficient);
    if (expr.op === "new") return a;
    if (expr.op === "neg") return a.negated();
    if (expr.op === "add") return a.plus(b);
    if (expr.op === "mul") return a.times(b);
    if (expr.op === "div") return a.times(b.inverse());
    if (expr.op === "sub") {
      const difference = a.plus(b.negated());
      // 1 - p is a share.
      const isShare = expr.args[0] === g.one && !difference.isFixed && difference.typical >= 0;
      return isShare ? this.assumeNotNegative(difference.withSign(1)) : difference;
    }
    if (expr.op === "select" && a.isFixed) return a.isZero ? c : b;
    const order = ORDERINGS.includes(expr.op) ? this.orderOf(a, b) : 0;
    if (order && (expr.op === "min" || expr.op === "max")) return order > 0 === (expr.op === "min") ? a : b;
    if (order) return order > 0 ? Coefficient.one : Coefficient.zero;
    if (expr.op === "pow" && a.isZero && this.orderOf(a, b) > 0) return a;
    const power = expr.op === "pow" ? this.exponentOf(expr.args[1]) : undefined;
    if (power !== undefined) {
      const base = power < 0 ? a.inverse() : a;
      return Array.from({ length: Math.abs(power) }).reduce<Coefficient>((all) => all.times(base), Coefficient.one);
    }
    const [value] = this.problem.bind([expr]);
    if (value.op === "const") return Coefficient.of(value.value);
    // Slightly off the file's value, so that 1 - p has a sign even where p = 1.
    const typical = 0.999 * (ownValues(model).get(expr.name) ?? 1) || 1e-6;
    const isPositive = typical > 0 && ["symbol", "exp", "sqrt", "pow"].includes(expr.op);
    const leaf = this.unknown(value, g.zero, isPositive ? 1 : 0, typical);
    return isPositive ? this.assumeNotNegative(leaf) : leaf;
  }

  /** The sign of b - a, if it is evident: a limit on treatment is above the treatment of nobody. */
  private orderOf(a: Coefficient, b: Coefficient): Sign {
    const difference = b.plus(a.negated());
    if (difference.sign) this.assumptions.push(this.surely(difference, difference.sign));
    return difference.sign;
  }

  private assumeNotNegative(coefficient: Coefficient): Coefficient {
    const g = this.problem.graph;
    this.assumptions.push(g.apply("le", g.zero, this.valueOf(coefficient)));
    return coefficient;
  }

  private errorOf({ value, relative, absolute }: Bounded): Expr {
    const g = this.problem.graph;
    return g.add(g.mul(g.constant(relative), g.apply("abs", value)), absolute);
  }

  /** Iterative, because a sum of many terms is a long chain. */
  private lower(root: Coefficient): Bounded {
    const stack = [root];
    while (!this.bounded.has(root)) {
      const top = stack[stack.length - 1];
      const missing = top.isFixed ? undefined : top.operands.find((operand) => !this.bounded.has(operand));
      if (missing) stack.push(missing);
      else this.bounded.set(top, this.operate(stack.pop() as Coefficient));
    }
    return this.bounded.get(root) as Bounded;
  }

  private operate({ operation, operands, isFixed, typical, roundoff }: Coefficient): Bounded {
    const g = this.problem.graph;
    if (isFixed)
      return { value: g.constant(typical), relative: roundoff && roundoff / Math.abs(typical), absolute: g.zero };
    const [a, b] = operands.map((operand) => this.bounded.get(operand) as Bounded);
    const scaled = (error: Expr, by: Expr): Expr => (error === g.zero ? error : g.mul(error, g.apply("abs", by)));
    if (operation === "neg") return { ...a, value: g.neg(a.value) };
    if (operation === "inverse") {
      const value = g.div(g.one, a.value);
      return { value, relative: a.relative + ROUNDING, absolute: g.mul(g.mul(a.absolute, value), value) };
    }
    if (operation === "mul") {
      const absolute = g.add(scaled(a.absolute, b.value), scaled(b.absolute, a.value));
      return { value: g.mul(a.value, b.value), relative: a.relative + b.relative + ROUNDING, absolute };
    }
    const value = g.add(a.value, b.value);
    if (operands[0].sign * operands[1].sign > 0)
      return { value, relative: Math.max(a.relative, b.relative) + ROUNDING, absolute: g.add(a.absolute, b.absolute) };
    return { value, relative: ROUNDING, absolute: g.add(this.errorOf(a), this.errorOf(b)) };
  }
}
