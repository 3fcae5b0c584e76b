import type { BinaryOperator, Written } from "./syntax.ts";

/** How tightly each form binds, for the parser and the printers alike. */
export const LEVEL = { or: 1, and: 2, not: 3, comparison: 4, sum: 5, product: 6, sign: 7, power: 8, atom: 9 } as const;

export const OPERATOR_LEVEL: Readonly<Record<BinaryOperator, number>> = {
  or: LEVEL.or,
  and: LEVEL.and,
  "<": LEVEL.comparison,
  "<=": LEVEL.comparison,
  ">": LEVEL.comparison,
  ">=": LEVEL.comparison,
  "==": LEVEL.comparison,
  "!=": LEVEL.comparison,
  "+": LEVEL.sum,
  "-": LEVEL.sum,
  "*": LEVEL.product,
  "/": LEVEL.product,
  "^": LEVEL.power,
};

export function levelOf(syntax: Written): number {
  if (syntax.kind === "binary") return OPERATOR_LEVEL[syntax.operator];
  if (syntax.kind === "unary") return syntax.operator === "-" ? LEVEL.sign : LEVEL.not;
  return syntax.kind === "number" && syntax.value < 0 ? LEVEL.sign : LEVEL.atom;
}

/** The loosest forms that can stand on each side of an operator without parentheses. */
export function operandLevels(operator: BinaryOperator): [left: number, right: number] {
  const level = OPERATOR_LEVEL[operator];
  if (level === LEVEL.power) return [LEVEL.atom, LEVEL.sign];
  return [level === LEVEL.comparison ? level + 1 : level, level + 1];
}
