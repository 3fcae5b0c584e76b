// Follows branches, and what cannot be followed, for their effect on the variables.

import { keysIn } from "../../model/walk.ts";
import { binary, not } from "../formula.ts";
import type { Machine } from "./machine.ts";
import { either } from "./operators.ts";
import type { NodeOf } from "./tree.ts";
import { attempt, formulaOf, type Scope, scalar, type Unknown, type Value } from "./values.ts";

/** Thrown by `return`, and caught by its function. */
export class Returned {
  readonly value: Value;

  constructor(value: Value) {
    this.value = value;
  }
}

/** A `return` that happens only if `test` holds. */
export interface Exit {
  readonly test: Value;
  readonly value: Value;
  /** The variables as it leaves them. */
  readonly left: Snapshot;
}

export function outcomeOf(step: () => Value): { value: Value; hasReturned: boolean } {
  try {
    return { value: step(), hasReturned: false };
  } catch (thrown) {
    if (thrown instanceof Returned) return { value: thrown.value, hasReturned: true };
    throw thrown;
  }
}

type Snapshot = Map<string, Value>[];

export function snapshot(machine: Machine, at: number): Snapshot {
  return machine.scopes.map(({ variables }) => {
    machine.spend(at, variables.size + 1);
    return new Map(variables);
  });
}

/** Runs the step, and makes unknown each variable that it changed. Tells whether there was one. */
export function forgetting(machine: Machine, cause: Unknown, step: () => void): boolean {
  const before = snapshot(machine, cause.at);
  step();
  let hasChanged = false;
  for (const [k, old] of before.entries()) {
    const { variables } = machine.scopes[k];
    for (const [name, value] of variables) {
      if (old.get(name) === value) continue;
      variables.set(name, cause);
      hasChanged = true;
    }
  }
  return hasChanged;
}

export function branch(machine: Machine, node: NodeOf<"if">, scope: Scope, exits: Exit[]): Value {
  const { at } = node;
  const test = machine.evaluate(node.test, scope);
  const fixed = machine.constant(test);
  const isKept = Number.isNaN(fixed) || (machine.inRates && keysIn(formulaOf(test, at)).length > 0);
  if (!isKept) return machine.evaluate(fixed ? node.yes : node.no, scope);

  const before = snapshot(machine, at);
  const [yes, no] = [node.yes, node.no].map((body, side) => {
    for (const [k, variables] of before.entries()) machine.scopes[k].variables = new Map(variables);
    const holds = attempt(() => scalar(side ? not(formulaOf(test, at)) : formulaOf(test, at)));
    const known = exits.length;
    const outcome = outcomeOf(() => machine.evaluate(body, scope));
    return { ...outcome, holds, inner: exits.splice(known), after: before.map((_, k) => machine.scopes[k].variables) };
  });
  const [left, stayed] = yes.hasReturned ? [yes, no] : [no, yes];
  const leave = (holds: Value, inner: readonly Exit[]): void => {
    for (const exit of inner)
      exits.push({
        ...exit,
        test: attempt(() => machine.checked(binary("and", formulaOf(holds, at), formulaOf(exit.test, at)), at)),
      });
  };
  leave(left.holds, left.inner);
  if (left.hasReturned) {
    // What comes after this exit need not repeat that its test failed.
    exits.push({ test: left.holds, value: left.value, left: left.after.map((variables) => new Map(variables)) });
    for (const exit of stayed.inner) exits.push(exit);
  } else leave(stayed.holds, stayed.inner);
  for (const k of before.keys()) {
    const each = machine.scopes[k];
    if (left.hasReturned && each === scope) {
      each.variables = stayed.after[k];
      continue;
    }
    const [a, b] = [yes.after[k], no.after[k]];
    const merged = (name: string): Value => {
      if (a.get(name) === b.get(name)) return a.get(name) as Value;
      // Each branch's own line for the name becomes a part of the one line.
      const [x, y] = [a.get(name), b.get(name)].map((value) => {
        const own = value === before[k].get(name) ? undefined : machine.quantityOf(value);
        return own?.name === name && own.formula && machine.measure(own.formula).size > 1 ? scalar(own.formula) : value;
      });
      return machine.label(name, either(machine, test, x, y, at));
    };
    each.variables = new Map([...new Set([...a.keys(), ...b.keys()])].map((name) => [name, merged(name)]));
  }
  if (!left.hasReturned) return either(machine, test, yes.value, no.value, at);
  if (stayed.hasReturned) throw new Returned(stayed.value);
  return stayed.value;
}
