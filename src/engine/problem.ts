import { Flows } from "../model/flows/flows.ts";
import { type Equations, toEquations } from "../model/graph/equations.ts";
import type { Expr } from "../model/graph/expr.ts";
import type { Graph } from "../model/graph/graph.ts";
import type { Model } from "../model/model.ts";

/** A model in which each parameter is either a number or an input that varies from cell to cell. */
export class Problem {
  readonly model: Model;
  readonly varied: readonly string[];
  readonly graph: Graph;
  /** With named parameters, for reading the model's structure and for messages. */
  readonly equations: Equations;
  readonly flows: Flows;
  /** These three are bound. */
  readonly rates: readonly Expr[];
  readonly initial: readonly Expr[];
  readonly valid: Expr;
  private readonly values: ReadonlyMap<string, Expr>;

  constructor(model: Model, set: ReadonlyMap<string, number>, varied: readonly string[]) {
    this.model = model;
    this.varied = varied;
    this.equations = toEquations(model, new Set([...set.keys(), ...varied]));
    this.flows = new Flows(this.equations);
    const g = this.equations.graph;
    this.graph = g;
    this.values = new Map([
      ...model.parameters.map(({ name, value }): [string, Expr] => [name, g.constant(value)]),
      ...[...set].map(([name, value]): [string, Expr] => [name, g.constant(value)]),
      ...varied.map((name, index): [string, Expr] => [name, g.input(index)]),
    ]);
    this.rates = this.bind(this.equations.rates);
    this.initial = this.bind(this.equations.initial);
    this.valid = g.product(this.bind(this.equations.requirements).map((condition) => g.truth(condition)));
  }

  /** Puts in the parameters' values, and drops the `new(...)` marks. */
  bind(exprs: readonly Expr[]): Expr[] {
    return this.graph.rewrite(exprs, (expr, args) => (expr.op === "new" ? args[0] : this.values.get(expr.name)));
  }

  /** A state, a definition or a parameter by name; without one, the sum of the infected. */
  quantity(name: string | undefined): Expr {
    const { graph, equations, model } = this;
    if (name === undefined) return graph.sum(equations.infected.map((state) => graph.state(state)));
    const definition = equations.definitions.get(name) ?? this.values.get(name);
    return definition
      ? this.bind([definition])[0]
      : graph.state(model.states.findIndex((state) => state.name === name));
  }
}

/** Renumbers states so that those in `kept` are 0, 1, 2 and so on. */
export function renumber(g: Graph, exprs: readonly Expr[], kept: readonly number[]): Expr[] {
  const positions = new Map(kept.map((state, position) => [state, g.state(position)]));
  return g.withStates(exprs, (state) => positions.get(state) ?? g.zero);
}
