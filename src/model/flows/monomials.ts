import { type Expr, fold } from "../graph/expr.ts";
import type { Term } from "./terms.ts";

/** A coefficient multiplied out: the weight of each product of irreducible factors, keyed by their ids. */
export type Monomials = Map<string, number>;

const MAX_MONOMIALS = 256;

export function monomialsOf(coefficient: Expr): Monomials {
  const expand = (expr: Expr, [a, b]: Monomials[]): Monomials => {
    const atom = new Map([[String(expr.id), 1]]);
    if (expr.op === "const") return new Map([["", expr.value]]);
    if (expr.op === "new") return a;
    if (expr.op === "neg") return plus(new Map(), a, -1);
    if (expr.op === "add" || expr.op === "sub") return plus(a, b, expr.op === "add" ? 1 : -1);
    if (expr.op === "div") {
      const [, divisor] = expr.args;
      return times(a, new Map([divisor.op === "const" ? ["", 1 / divisor.value] : [`/${divisor.id}`, 1]]));
    }
    const small =
      expr.op === "mul" &&
      a.size * b.size <= MAX_MONOMIALS &&
      [...a.keys(), ...b.keys()].every((key) => key.length < 200);
    return small ? times(a, b) : atom;
  };
  return fold([coefficient], expand)[0];
}

const plus = (a: Monomials, b: Monomials, scale: number): Monomials => addTo(new Map(a), b, scale);

function addTo(sum: Monomials, b: Monomials, scale: number): Monomials {
  for (const [key, weight] of b) {
    const total = (sum.get(key) ?? 0) + scale * weight;
    if (Math.abs(total) > 1e-12 * Math.abs(weight)) sum.set(key, total);
    else sum.delete(key);
  }
  return sum;
}

function times(a: Monomials, b: Monomials): Monomials {
  const product: Monomials = new Map();
  for (const [left, weight] of a) {
    const joined = (right: string): string => `${left} ${right}`.split(" ").filter(Boolean).sort().join(" ");
    addTo(product, new Map([...b].map(([right, other]) => [joined(right), other])), weight);
  }
  return product;
}

/** The sum of the terms' coefficients, with their signs. */
export const netOf = (terms: readonly Term[]): Monomials =>
  terms.reduce((sum: Monomials, { sign, coefficient }) => addTo(sum, monomialsOf(coefficient), sign), new Map());
