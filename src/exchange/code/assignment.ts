// Gives values to variables, to their elements, and to several at once.

import { number } from "../formula.ts";
import { element, withElement } from "./access.ts";
import { withNames } from "./library.ts";
import type { Machine } from "./machine.ts";
import { type Node, variablesOf } from "./tree.ts";
import { attempt, type Scope, scalar, stuck, unknown, type Value } from "./values.ts";

interface Manner {
  /** R's `<<-`. */
  readonly outer?: boolean;
  readonly description?: string;
}

export function setVariable(machine: Machine, name: string, value: Value, scope: Scope, outer = false): void {
  let home = scope.globals.has(name) ? machine.global : scope;
  if (outer) {
    home = scope.parent ?? scope;
    while (home.parent && !home.variables.has(name)) home = home.parent;
  } else if (scope.parent?.isShared && !scope.variables.has(name) && scope.parent.variables.has(name))
    home = scope.parent;
  home.variables.set(name, value);
}

export function store(
  machine: Machine,
  target: Node,
  value: Value,
  scope: Scope,
  { outer, description }: Manner = {},
): void {
  const { at } = target;
  machine.spend(at);
  if (target.kind === "name" || target.kind === "text") {
    const [name] = variablesOf(target);
    setVariable(machine, name, /^[_~]$/.test(name) ? value : machine.label(name, value, description), scope, outer);
  } else if (target.kind === "list" || target.kind === "row") {
    const { items } = target;
    const fits =
      value.kind === "vector"
        ? value.items.length === items.length && !value.names?.some(Boolean)
        : machine.isOpen(value);
    const isPlain =
      fits &&
      !items.some(({ spread }) => spread) &&
      (target.kind === "list" || (value.kind === "vector" && value.shape === "list"));
    for (const [k, item] of items.entries()) {
      const part = attempt(() => {
        if (target.kind === "row" && items.length === 1) return value;
        if (!isPlain) stuck(at, "this unpacking", value);
        return value.kind === "vector" ? value.items[k] : element(machine, value, [scalar(number(k))], at);
      });
      store(machine, item.value, part, scope);
    }
  } else if (target.kind === "call" && machine.language === "r") {
    const inner = target.items[0]?.value;
    if (!inner) return;
    const isNaming = target.target.kind === "name" && target.target.name === "names";
    const changed = attempt(() =>
      isNaming ? withNames(machine, machine.evaluate(inner, scope), value, at) : unknown(at, "this assignment"),
    );
    store(machine, inner, changed, scope, { outer });
  } else if (target.kind === "field" || target.kind === "index" || target.kind === "call") {
    const owner = target.target;
    const old = owner.kind === "name" ? machine.lookUp(owner.name, scope) : machine.evaluate(owner, scope);
    if (old?.kind === "library") return;
    const keys: Value[] =
      target.kind === "field"
        ? [{ kind: "text", text: target.name }]
        : target.items.map((item) => machine.evaluate(item.value, scope));
    const [key] = keys;
    let part = key?.kind === "text" ? machine.label(key.text, value, description) : value;
    if (key?.kind !== "text" && description && value.kind === "scalar" && !machine.quantityOf(value))
      part = machine.add({
        name: `${variablesOf(owner)[0]}_${machine.constant(key)}`,
        formula: value.formula,
        description,
        isUnnamed: true,
      });
    const changed = attempt(() => withElement(machine, old, keys, part, at));
    if (machine.language === "python" && old?.kind === "vector") machine.mutate(old, changed, at);
    else store(machine, owner, changed, scope, { outer });
  }
}
