import { elementsOf, settingsFor } from "../model/elements.ts";
import { ownValues } from "../model/evaluate.ts";
import { Flows } from "../model/flows/flows.ts";
import { type Equations, FIRST, toEquations } from "../model/graph/equations.ts";
import { type Expr, statesIn, Table } from "../model/graph/expr.ts";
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
  private readonly given: ReadonlyMap<string, Expr>;
  private readonly names: readonly [set: ReadonlySet<string>, varied: ReadonlySet<string>];
  /** What each node has become, since one node is bound for many purposes. */
  private readonly bound = new Table<Expr>();

  /**
   * The same problem as a run sees it: each parameter that events assign is one more input, after the varied ones.
   * In this one it has its first value.
   */
  readonly running: Problem;
  /** In `running`, those first values. */
  readonly firstValues: readonly Expr[];
  private readonly moving: ReadonlyMap<string, Expr>;

  constructor(model: Model, set: ReadonlyMap<string, number>, varied: readonly string[], atStart?: Problem) {
    this.model = model;
    this.varied = varied;
    this.names = [new Set(set.keys()), new Set(varied)];
    this.equations = atStart?.equations ?? toEquations(model, ...this.names);
    this.flows = atStart?.flows ?? Flows.of(this.equations);
    const g = this.equations.graph;
    this.graph = g;
    this.given = new Map([
      ...[...set].map(([name, value]): [string, Expr] => [name, g.constant(value)]),
      ...varied.map((name, index): [string, Expr] => [name, g.input(index)]),
    ]);
    this.moving = new Map(atStart && model.assigned.map((name, k) => [name, g.input(varied.length + k)]));
    this.firstValues = atStart?.bind(model.assigned.map((name) => g.symbol(name))) ?? [];
    this.rates = this.bind(this.equations.rates);
    this.initial = atStart?.initial ?? this.bind(this.equations.initial);
    this.valid =
      atStart?.valid ?? g.product(this.bind(this.equations.requirements).map((condition) => g.truth(condition)));
    this.running = atStart || !model.assigned.length ? this : new Problem(model, set, varied, this);
  }

  /** How many inputs its expressions have. */
  get inputs(): number {
    return this.varied.length + this.firstValues.length;
  }

  /** Puts in the parameters' values, and drops the `new(...)` marks. */
  bind(exprs: readonly Expr[]): Expr[] {
    const change = (expr: Expr, args: Expr[]): Expr | undefined =>
      expr.op === "new"
        ? args[0]
        : expr.op === "symbol"
          ? (this.moving.get(expr.name) ?? this.valueOf(expr.name.replace(FIRST, "")))
          : undefined;
    return this.graph.rewrite(exprs, change, undefined, this.bound);
  }

  /** A state, a definition or a parameter by name, or the sum of an array; without a name, the sum of the infected. */
  quantity(name: string | undefined): Expr {
    const { graph, equations, model } = this;
    if (name === undefined) return graph.sum(equations.infected.map((state) => graph.state(state)));
    const one = (element: string): Expr => {
      const state = equations.definitions.has(element) ? -1 : model.states.findIndex((each) => each.name === element);
      return state < 0 ? (equations.definitions.get(element) ?? graph.symbol(element)) : graph.state(state);
    };
    return graph.sum(this.bind(elementsOf(model, name).map(one)));
  }

  private valueOf(name: string): Expr {
    const { graph: g, given } = this;
    // The equations have had the settings of initial values applied.
    const { by, factor } = name.endsWith("(0)") ? { by: name, factor: undefined } : settingsFor(name, ...this.names);
    const value = by ? (given.get(by) as Expr) : g.constant(ownValues(this.model).get(name) as number);
    return factor ? g.mul(given.get(factor) as Expr, value) : value;
  }
}

/** Renumbers states so that those in `kept` are 0, 1, 2 and so on. */
export function renumber(g: Graph, exprs: readonly Expr[], kept: readonly number[]): Expr[] {
  const positions = new Map(kept.map((state, position) => [state, g.state(position)]));
  const stays = (state: number): boolean => kept[state] === state;
  return statesIn(exprs).every(stays) ? [...exprs] : g.withStates(exprs, (state) => positions.get(state) ?? g.zero);
}
