import { type Expr, fold, hasState } from "../../../model/graph/expr.ts";
import type { Coefficient } from "./coefficient.ts";
import type { Parameters } from "./parameters.ts";
import { Polynomial, type Variable, variableAt } from "./polynomial.ts";

/**
 * Writes rates as polynomials. The first variables are the states. Each further one stands for the reciprocal of a
 * divisor, or for a function that is not rational.
 */
export class Ring {
  /** One equation for each reciprocal. */
  readonly definitions: Polynomial[] = [];
  readonly divisors: Polynomial[] = [];
  /** Variables that are never zero, that can be negative, and that no equation defines. */
  nonzero = "";
  signed = "";
  opaque = "";
  private readonly named = new Map<string, Polynomial>();

  constructor(
    private readonly parameters: Parameters,
    private readonly states: number,
  ) {}

  get variables(): Variable[] {
    return Array.from({ length: this.states + this.named.size }, (_, index) => variableAt(index));
  }

  polynomialsOf(exprs: readonly Expr[]): Polynomial[] {
    return fold<Polynomial>(exprs, (expr, args) => this.convert(expr, args), hasState);
  }

  /** The sign that it has wherever it is not zero, or 0 if that is not evident. */
  signOf(polynomial: Polynomial): number {
    return [...this.signed].some((variable) => polynomial.variables.includes(variable)) ? 0 : polynomial.sign;
  }

  private convert(expr: Expr, [a, b, c]: Polynomial[]): Polynomial {
    if (!hasState(expr)) return Polynomial.term("", this.parameters.coefficientOf(expr));
    if (expr.op === "state") return Polynomial.term(variableAt(expr.value));
    if (expr.op === "new") return a;
    if (expr.op === "neg") return a.negated();
    if (expr.op === "add") return a.plus(b);
    if (expr.op === "sub") return a.minus(b);
    if (expr.op === "mul") return a.times(b);
    if (expr.op === "div") return a.size ? a.times(this.reciprocal(b)) : a;
    if (expr.op === "select" && !a.variables && a.coefficient("").isFixed) return a.size ? b : c;
    const power = expr.op === "pow" && !hasState(expr.args[1]) ? this.parameters.exponentOf(expr.args[1]) : undefined;
    if (power === undefined) return this.function(expr, a);
    const base = power < 0 ? this.reciprocal(a) : a;
    return Array.from({ length: Math.abs(power) }).reduce<Polynomial>((all) => all.times(base), Polynomial.one);
  }

  private reciprocal(divisor: Polynomial): Polynomial {
    if (!divisor.variables) return Polynomial.term("", divisor.coefficient("").inverse());
    const [scale, monic, key] = normalised(divisor);
    const define = (variable: Variable): void => {
      this.nonzero += variable;
      if (this.signOf(monic) <= 0) this.signed += variable;
      this.divisors.push(monic);
      this.definitions.push(monic.times(Polynomial.term(variable)).minus(Polynomial.one));
    };
    return this.name(`1/ ${key}`, define).scaled(scale.inverse());
  }

  private function(expr: Expr, argument: Polynomial): Polynomial {
    return this.name(`function ${expr.id}`, (variable) => {
      this.opaque += variable;
      const isPositive = expr.op === "exp" || expr.op === "sqrt" || (expr.op === "pow" && this.signOf(argument) > 0);
      if (!isPositive) this.signed += variable;
    });
  }

  private name(key: string, define: (variable: Variable) => void): Polynomial {
    let known = this.named.get(key);
    if (!known) {
      const variable = variableAt(this.states + this.named.size);
      known = Polynomial.term(variable);
      this.named.set(key, known);
      define(variable);
    }
    return known;
  }
}

/** A polynomial as a multiple of one that is the same however it was written, and a key for that one. */
function normalised(polynomial: Polynomial): [scale: Coefficient, monic: Polynomial, key: string] {
  // A fixed coefficient cannot vanish in some cell.
  const monomials = [...polynomial.terms.keys()].sort();
  const scale = polynomial.coefficient(monomials.find((each) => polynomial.coefficient(each).isFixed) ?? monomials[0]);
  const monic = polynomial.scaled(scale.inverse());
  return [scale, monic, monomials.map((monomial) => `${monomial}:${monic.coefficient(monomial).residue}`).join(" ")];
}
