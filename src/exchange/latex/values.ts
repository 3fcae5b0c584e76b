// Settles on one value for a name, of all that a paper gives it.

import { printSyntax } from "../../model/print.ts";
import { keysIn, nodesOf } from "../../model/walk.ts";
import { binary, type Formula, ONE } from "../formula.ts";
import { type Fact, isSupposed } from "./facts.ts";
import { flat } from "./heads.ts";
import type { Scope } from "./scope.ts";
import { stop } from "./tokens.ts";

export interface Value {
  readonly value: Formula;
  readonly fact: Fact;
}

export const isConstant = (formula: Formula): boolean =>
  !keysIn(formula).length && nodesOf(formula).every(({ kind }) => kind !== "time");

/** With `prefersNumber`, a number counts before a formula. Undefined where the paper gives none, or several. */
export function settled(name: string, facts: readonly Fact[], scope: Scope, prefersNumber = false): Value | undefined {
  const distinct = new Map<string, Value>();
  const isNear = ({ statement }: Fact): boolean => statement.region.section === scope.section;
  const isNumeric = ({ right }: Fact): boolean => !/[A-Za-z]/.test(flat(right).replace(/\\frac|\d[eE]-?\d/g, ""));
  // The analysis of a model has formulas such as \beta = \beta^*, which hold only there.
  const hasBetter = facts.some((fact) => !isSupposed(fact.statement.region) && isNear(fact) && !isNumeric(fact));
  const hasNumber = facts.some((fact) => !isSupposed(fact.statement.region) && isNumeric(fact));
  for (const fact of facts) {
    const { first, region } = fact.statement;
    if (!isNear(fact) && !isNumeric(fact) && !isSupposed(region)) {
      const isTaken = !hasBetter && !hasNumber;
      scope.warn(first, `this formula for ${name} is in another section, and is ${isTaken ? "" : "not "}taken`);
      if (!isTaken) continue;
    }
    if (isSupposed(region)) {
      scope.warn(first, `this value of ${name} is only supposed, and is not taken`);
      continue;
    }
    const unbound = fact.args?.find((arg) => arg !== scope.time && !scope.vocabulary.known.has(arg));
    if (unbound) stop(first, `${name} is a function of ${unbound} here, and is used without it`);
    const right = scope.read(fact.right, first);
    const value = fact.isReciprocal ? binary("/", ONE, right) : right;
    const text = printSyntax(value);
    if (!distinct.has(text)) distinct.set(text, { value, fact });
  }
  const all = [...distinct.values()];
  const [numbers, formulas] = [true, false].map((wanted) => all.filter(({ value }) => isConstant(value) === wanted));
  const [chosen, rival] = !formulas.length || (prefersNumber && numbers.length) ? numbers : formulas;
  if (!chosen) return undefined;
  const { first } = chosen.fact.statement;
  if (rival) {
    const [here, message] = [rival.fact.statement.first, `${name} is given differently here and on line ${first.line}`];
    if (!isConstant(rival.value)) stop(here, message, "remove one of the two");
    scope.warn(here, `${message}, so it is left without a value`);
    return undefined;
  }
  if (all.length > 1)
    scope.warn(first, `${name} has both a number and a formula, and is taken as ${printSyntax(chosen.value)}`);
  return chosen;
}
