// Follows a script with formulas in the place of numbers. Nothing of it is run.

import { IMPORT_LIMITS } from "../draft.ts";
import { number } from "../formula.ts";
import { element } from "./access.ts";
import { store } from "./assignment.ts";
import { Caller } from "./caller.ts";
import { branch, Returned } from "./control.ts";
import { callLibrary, constantNamed } from "./library.ts";
import { joined, operate } from "./operators.ts";
import { type Item, type Node, type NodeOf, variablesOf } from "./tree.ts";
import {
  type Argument,
  argumentsIn,
  attempt,
  type Closure,
  NOTHING,
  type Scope,
  scalar,
  stuck,
  unknown,
  type Value,
  vector,
} from "./values.ts";

/** Nodes being followed inside one another, across calls. Well within the stack of any engine. */
const DEEPEST = 5 * IMPORT_LIMITS.nesting;
/** Any other word alone in a MATLAB statement may be a script, which can set any variable. */
const COMMANDS =
  /^(clear|clearvars|clc|clf|cla|close|figure|hold|grid|box|tic|toc|drawnow|legend|colorbar|shg|pause|format|break|continue|axis)$/;
/** Words with a value that no model can have. */
const UNUSABLE = {
  r: /^(NA|NA_real_|NaN|Inf|\.\.\.)$/,
  python: /^(float|int|inf|nan)$/,
  matlab: /^([iI]nf|NaN|nan|rand|randn|nargin|end|realmax|realmin)$/,
};
/** Methods of figures and axes, which leave their arguments as they are. */
const DRAWING = /^(plot|scatter|semilog[xy]|loglog|legend|bar|text|annotate|fill_between|set_\w+)$/;
const COPYING_METHODS = /^(copy|tolist|flatten|sum|dot)$/;

export class Interpreter extends Caller {
  private depth = 0;

  evaluate(node: Node, scope: Scope): Value {
    this.spend(node.at);
    if (this.depth >= DEEPEST) this.tooMuch(node.at, "the script", DEEPEST, "operations and calls in depth");
    this.depth++;
    try {
      return attempt(() => this.follow(node, scope));
    } finally {
      this.depth--;
    }
  }

  private follow(node: Node, scope: Scope): Value {
    const { at } = node;
    switch (node.kind) {
      case "number":
        return Number.isFinite(node.value) ? scalar(number(node.value)) : unknown(at, "so large a number");
      case "text":
        return { kind: "text", text: node.text };
      case "name":
        return this.variable(node, scope);
      case "library":
        return constantNamed(this, node.name) ?? { kind: "library", name: node.name, at };
      case "slice":
        return {
          kind: "slice",
          from: node.from && this.evaluate(node.from, scope),
          to: node.to && this.evaluate(node.to, scope),
        };
      case "operation":
        return this.operation(node, scope);
      case "call":
        return this.call(node, scope);
      case "index":
        return this.indexed(this.evaluate(node.target, scope), node, scope);
      case "field":
        return this.field(this.evaluate(node.target, scope), node);
      case "list": {
        const given = this.arguments(node.items, scope, true);
        return vector(
          given.map(({ value }) => value),
          "list",
          given.map(({ name }) => name),
        );
      }
      case "row":
      case "column":
        return joined(this, this.arguments(node.items, scope, true), node.kind, at);
      case "function":
        return this.closure(node, scope);
      case "block":
        return node.parts.reduce((_: Value, part) => this.evaluate(part, scope), NOTHING);
      case "return":
        throw new Returned(node.parts.length ? this.evaluate(node.parts[0], scope) : (this.outputs?.() ?? NOTHING));
      case "if":
        return branch(this, node, scope, this.exits);
      case "assign": {
        const description = this.commentOn(node) ?? this.commentAbove(node);
        const value = this.assigned(node, this.evaluate(node.value, scope), description);
        store(this, node.target, value, scope, { outer: node.outer, description });
        return value;
      }
      case "global":
        for (const name of node.names) scope.globals.add(name);
        return NOTHING;
      case "opaque":
        return this.unfollowed(node, scope);
    }
  }

  /** Outside the rates, a second name for a parameter is a definition, and the numbers of a list are parameters. */
  private assigned({ target, value: node }: NodeOf<"assign">, value: Value, description?: string): Value {
    if (target.kind !== "name" || this.inRates) return value;
    const known = this.quantityOf(value);
    if (
      node.kind === "name" &&
      value.kind === "scalar" &&
      known?.formula &&
      !known.isUnnamed &&
      known.name !== target.name
    )
      return this.add({ name: target.name, formula: value.formula, description });
    const isArray = node.kind === "call" && "name" in node.target && node.target.name === "array";
    const isFresh = this.language === "python" && (node.kind === "list" || isArray);
    return isFresh && value.kind === "vector" ? { ...value, items: this.labelled(target.name, value.items) } : value;
  }

  private variable({ name, at }: NodeOf<"name">, from: Scope): Value {
    if (name === "__name__") return { kind: "text", text: "__main__" };
    let cloud: Value | undefined;
    for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
      const value = (scope.globals.has(name) ? this.global : scope).variables.get(name);
      if (value?.kind === "closure" && value.node.outputs && !value.node.parameters.length)
        return this.invoke(value, [], at, from);
      if (value) return value.kind === "closure" || value.kind === "library" ? value : (cloud ?? value);
      cloud ??= scope.clouded;
    }
    if (UNUSABLE[this.language].test(name)) return { kind: "library", name, at };
    return constantNamed(this, name) ?? cloud ?? this.freeValue(name);
  }

  private callee(node: Node, scope: Scope): Value {
    if (node.kind !== "name") return this.evaluate(node, scope);
    const own = this.lookUp(node.name, scope);
    // R passes over what is no function, so a parameter may be called c.
    const isHidden = this.language === "r" && (own?.kind === "scalar" || own?.kind === "vector");
    return own && !isHidden ? own : { kind: "library", name: node.name, at: node.at };
  }

  private operation({ operator, parts, at }: NodeOf<"operation">, scope: Scope): Value {
    if (operator === "handle") return this.callee(parts[0], scope);
    if (operator !== "command")
      return operate(
        this,
        operator,
        parts.map((part) => this.evaluate(part, scope)),
        at,
      );
    const [name] = variablesOf(parts[0]);
    if (this.lookUp(name, scope)) return this.evaluate(parts[0], scope);
    if (!COMMANDS.test(name) && !this.free.has(name)) this.cloud(scope, unknown(at, `the script ${name}`));
    return NOTHING;
  }

  private field(owner: Value, { name, at }: NodeOf<"field">): Value {
    if (owner.kind !== "library") return element(this, owner, [{ kind: "text", text: name }], at);
    return constantNamed(this, `${owner.name}.${name}`) ?? { kind: "library", name: `${owner.name}.${name}`, at };
  }

  private indexed(owner: Value, { items, at }: NodeOf<"call" | "index">, scope: Scope): Value {
    let inner = scope;
    if (this.language === "matlab" && owner.kind === "vector" && items.length === 1)
      inner = { variables: new Map([["end", scalar(number(owner.items.length))]]), globals: new Set(), parent: scope };
    return element(
      this,
      owner,
      items.map(({ value }) => this.evaluate(value, inner)),
      at,
    );
  }

  /** Where they make a list, each named number is a parameter. */
  private arguments(items: readonly Item[], scope: Scope, areElements: boolean): Argument[] {
    return items.flatMap(({ name, spread, value: node }): Argument[] => {
      const value = this.evaluate(node, scope);
      if (spread) return value.kind === "vector" ? argumentsIn(value) : stuck(node.at, "this unpacking", value);
      const description = this.commentOn(node);
      if (name) return [{ name, value: areElements ? this.label(name, value, description) : value }];
      const isDescribed = areElements && description && value.kind === "scalar" && !this.quantityOf(value);
      return [
        {
          value: isDescribed
            ? this.add({ name: "value", formula: value.formula, description, isUnnamed: true })
            : value,
        },
      ];
    });
  }

  private call(node: NodeOf<"call">, scope: Scope): Value {
    const { target, items, at } = node;
    let callee: Value;
    if (target.kind === "field" && this.language === "python") {
      const owner = this.evaluate(target.target, scope);
      if (owner.kind === "vector" && !owner.names?.includes(target.name)) {
        if (COPYING_METHODS.test(target.name))
          return callLibrary(this, target.name, [{ value: owner }, ...this.arguments(items, scope, false)], at, scope);
        const failure = unknown(at, `the method ${target.name}`);
        if (!/^(get|items|keys|values)$/.test(target.name)) this.mutate(owner, failure, at);
        this.arguments(items, scope, false);
        return failure;
      }
      callee = attempt(() => this.field(owner, target));
      if (callee.kind === "unknown" && DRAWING.test(target.name))
        callee = { kind: "library", name: `matplotlib.${target.name}`, at };
    } else callee = this.callee(target, scope);
    if (this.language === "matlab" && callee.kind !== "closure" && callee.kind !== "library")
      return this.indexed(callee, node, scope);
    const name = callee.kind === "library" ? callee.name : "";
    if (this.language === "r" && name === "with" && items.length === 2) return this.within(items, scope);
    if (this.language === "r" && /^(odin|quote|expression)$/.test(name)) return { kind: "library", name, at };
    if (this.language === "r" && /^(switch|tryCatch|local|within|replicate)$/.test(name))
      return this.unfollowed({ kind: "opaque", at, what: name, parts: items.map(({ value }) => value) }, scope);
    return this.invoke(
      callee,
      this.arguments(items, scope, /^(c|list|data\.frame|dict|types\.SimpleNamespace)$/.test(name)),
      at,
      scope,
    );
  }

  private within([data, body]: readonly Item[], scope: Scope): Value {
    const [list, inner] = [this.evaluate(data.value, scope), this.scopeIn(scope)];
    if (list.kind === "unknown") inner.clouded = list;
    // Of two elements with one name, the first counts.
    if (list.kind === "vector")
      for (const { name, value } of argumentsIn(list).reverse()) if (name) inner.variables.set(name, value);
    return this.frame(() => this.evaluate(body.value, inner), body.value.at);
  }

  private closure(node: NodeOf<"function">, scope: Scope): Closure {
    if (this.language === "python")
      return {
        kind: "closure",
        node,
        scope,
        presets: node.parameters.map(({ preset }) => preset && this.evaluate(preset, scope)),
      };
    if (this.language === "r" || node.outputs) return { kind: "closure", node, scope };
    // A MATLAB handle keeps the values that it saw when it was made.
    const kept: Scope = { ...scope, variables: new Map(scope.variables), globals: new Set(), isShared: false };
    this.spend(node.at, scope.variables.size);
    for (const name of scope.globals)
      kept.variables.set(name, this.variable({ kind: "name", name, at: node.at }, scope));
    return { kind: "closure", node, scope: kept };
  }
}
