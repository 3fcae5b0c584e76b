import { isRateName } from "../names.ts";
import { printSyntax } from "../print.ts";
import { type BinaryOperator, type FunctionName, type Syntax, NOWHERE as span } from "../syntax.ts";
import type { Equations } from "./equations.ts";
import type { Expr, Op } from "./expr.ts";

export const OPERATORS: Partial<Record<Op, BinaryOperator>> = {
  add: "+",
  sub: "-",
  mul: "*",
  div: "/",
  pow: "^",
  lt: "<",
  le: "<=",
  eq: "==",
  ne: "!=",
};
/** Nodes that a reader can take in. A shared graph can stand for a far larger tree. */
const READABLE = 400;
const defined = new WeakMap<Equations["definitions"], ReadonlyMap<Expr, string>>();

/** An expression as a user would write it, with the model's definitions by name. Undefined if too long to read. */
export function toSyntax({ model, definitions }: Equations, root: Expr): Syntax | undefined {
  const names =
    defined.get(definitions) ??
    new Map([...definitions].filter(([name]) => !isRateName(name)).map(([name, expr]) => [expr, name]));
  defined.set(definitions, names);
  let size = 0;
  const convert = (expr: Expr): Syntax => {
    const { op, value, args } = expr;
    if (++size > READABLE) return { kind: "pi", span };
    if (op === "const") return value === Math.PI ? { kind: "pi", span } : { kind: "number", value, span };
    if (op === "symbol") return { kind: "parameter", name: expr.name, span };
    if (op === "state") return { kind: "state", name: model.states[value].name, span };
    if (args.length === 0) return { kind: "time", span };
    const name = expr === root ? undefined : names.get(expr);
    if (name) return { kind: "definition", name, span };
    const parts = args.map(convert);
    const operator = OPERATORS[op];
    if (operator) return binary(operator, parts[0], parts[1]);
    if (op === "neg") return { kind: "unary", operator: "-", operand: parts[0], span };
    return { kind: "call", name: op === "select" ? "if" : (op as FunctionName), args: parts, span };
  };
  const syntax = convert(root);
  return size > READABLE ? undefined : syntax;
}

export function printExpr(equations: Equations, expr: Expr): string {
  const syntax = toSyntax(equations, expr);
  return syntax ? printSyntax(syntax) : "(a long expression)";
}

export function binary(operator: BinaryOperator, left: Syntax, right: Syntax): Syntax {
  // a*(b*c) and a*(b/c) read better without their parentheses.
  if (operator === "*" && right.kind === "binary" && (right.operator === "*" || right.operator === "/")) {
    return binary(right.operator, binary("*", left, right.left), right.right);
  }
  return { kind: "binary", operator, left, right, span };
}
