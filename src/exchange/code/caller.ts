// Writes out the calls of a script's own functions, and bounds the effect of what is not followed.

import { setVariable } from "./assignment.ts";
import { type Exit, forgetting, outcomeOf, snapshot } from "./control.ts";
import { callLibrary } from "./library.ts";
import { Machine } from "./machine.ts";
import { either } from "./operators.ts";
import { type Node, type NodeOf, nodesIn, variablesOf } from "./tree.ts";
import {
  type Argument,
  type Closure,
  NOTHING,
  type Scope,
  stuck,
  type Unknown,
  unknown,
  type Value,
} from "./values.ts";

export abstract class Caller extends Machine {
  /** Sees each call of a library first, and gives a value if it takes it. */
  intercept?: (name: string, given: readonly Argument[], at: number) => Value | undefined;
  readonly called = new Set<Node>();
  protected exits: Exit[] = [];
  protected outputs: (() => Value) | undefined;
  private readonly active = new Set<Node>();

  protected unfollowed(node: NodeOf<"opaque">, scope: Scope): Value {
    const cause = unknown(node.at, node.what);
    if (!node.parts.length) return cause;
    const inside = nodesIn(node, false);
    this.spend(node.at, inside.length);
    // A later round sees what an earlier one assigned.
    for (const each of inside)
      if (each.kind === "assign" && (each.target.kind === "name" || this.language !== "python"))
        for (const name of variablesOf(each.target))
          if (this.lookUp(name, scope)) setVariable(this, name, cause, scope, each.outer);
    const known = this.exits.length;
    forgetting(this, cause, () => {
      for (const part of node.parts) outcomeOf(() => this.evaluate(part, scope));
    });
    this.exits.length = known;
    if (inside.some(({ kind }) => kind === "return"))
      this.exits.push({ test: cause, value: cause, left: snapshot(this, node.at) });
    return cause;
  }

  protected frame(step: () => Value, at: number): Value {
    const outer = this.exits;
    // The last scope is the frame's own.
    const outside = this.scopes.length - 1;
    this.exits = [];
    try {
      const { value } = outcomeOf(step);
      for (const { left } of this.exits)
        for (const [k, { variables }] of this.scopes.slice(0, outside).entries())
          for (const [name, now] of variables)
            if (left[k].get(name) !== now) variables.set(name, unknown(at, "a change that a return may skip"));
      return this.exits.reduceRight((rest, exit) => either(this, exit.test, exit.value, rest, at), value);
    } finally {
      this.exits = outer;
    }
  }

  invoke(callee: Value, given: readonly Argument[], at: number, scope: Scope): Value {
    if (callee.kind === "closure") return this.inlined(callee, given, at);
    const taken = callee.kind === "library" ? this.intercept?.(callee.name, given, at) : undefined;
    if (taken) return taken;
    // What is handed a function may call it.
    for (const { value } of given)
      for (const each of value.kind === "closure" ? nodesIn(value.node) : []) {
        this.spend(at);
        const names =
          each.kind === "global" && this.language === "python"
            ? each.names
            : each.kind === "assign" && each.outer
              ? variablesOf(each.target)
              : [];
        for (const name of names)
          setVariable(this, name, unknown(each.at, "this change to an outer variable"), this.scopeIn(scope), true);
      }
    if (callee.kind === "library") return callLibrary(this, callee.name, given, at, scope);
    for (const { value } of given) this.mutate(value, unknown(at, "this call"), at);
    return stuck(at, "this call", callee);
  }

  private inlined({ node, scope: outer, presets }: Closure, given: readonly Argument[], at: number): Value {
    if (this.active.has(node)) stuck(at, "a function that calls itself");
    const scope = this.scopeIn(outer);
    scope.isShared = node.outputs !== undefined;
    const { parameters, outputs } = node;
    const isOpenEnded = parameters.some(({ name }) => name === "..." || name === "varargin");
    const queue = given.filter(({ name }) => !name);
    const absent = unknown(at, "a call that leaves out an argument");
    for (const name of outputs ?? []) scope.variables.set(name, NOTHING);
    for (const [k, { name, preset }] of parameters.entries()) {
      if (name === "..." || name === "varargin") {
        queue.length = 0;
        scope.variables.set(name, unknown(node.at, "a function with any number of arguments"));
        if (this.language === "python") scope.clouded = scope.variables.get(name) as Unknown;
        continue;
      }
      const value =
        (given.find((each) => each.name === name) ?? queue.shift())?.value ??
        presets?.[k] ??
        (preset ? this.evaluate(preset, scope) : absent);
      const isKept =
        value.kind === "scalar" &&
        (this.quantityOf(value)
          ? !this.quantityOf(value)?.isState && !/^[_~]$/.test(name)
          : !Number.isNaN(this.constant(value)));
      scope.variables.set(name, isKept ? this.label(name, value) : value);
    }
    const isStray = ({ name }: Argument): boolean =>
      name !== undefined && !parameters.some((each) => each.name === name);
    if (!isOpenEnded && (queue.length || given.some(isStray)))
      stuck(at, "a call with an argument that its function lacks");
    const results = (): Value => scope.variables.get(outputs?.[0] ?? "") ?? NOTHING;
    const previous = this.outputs;
    this.outputs = outputs && results;
    this.active.add(node);
    this.called.add(node);
    try {
      return this.frame(() => {
        const value = this.evaluate(node.body, scope);
        return outputs ? results() : value;
      }, at);
    } finally {
      this.outputs = previous;
      this.active.delete(node);
    }
  }
}
