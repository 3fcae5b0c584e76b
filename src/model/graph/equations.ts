import { settingsFor } from "../elements.ts";
import { FACTORS } from "../evaluate.ts";
import type { Model, ModelEvent } from "../model.ts";
import type { BinaryOperator, FunctionName, Syntax } from "../syntax.ts";
import { childrenOf } from "../walk.ts";
import type { Expr } from "./expr.ts";
import { Graph } from "./graph.ts";

export interface Event {
  readonly kind: ModelEvent["kind"];
  /** The time; the interval and the first time; or the condition. */
  readonly trigger: readonly Expr[];
  /** By what it is given to: a state, or the leaf of a parameter. */
  readonly values: ReadonlyMap<Expr, Expr>;
}

/** The same events with `change` applied to all their expressions at once, the targets too. */
export function mapEvents<E extends Event>(events: readonly E[], change: (exprs: readonly Expr[]) => Expr[]): E[] {
  const changed = change(events.flatMap(exprsOf));
  let at = 0;
  const next = (): Expr => changed[at++];
  return events.map((event) => ({
    ...event,
    trigger: event.trigger.map(next),
    values: new Map([...event.values].map(() => [next(), next()])),
  }));
}

export const exprsOf = ({ trigger, values }: Event): Expr[] => [...trigger, ...[...values].flat()];

/** A model as one expression graph, with definitions substituted and parameters still named. */
export interface Equations {
  readonly model: Model;
  readonly graph: Graph;
  /** With their `new(...)` marks. */
  readonly rates: readonly Expr[];
  readonly initial: readonly Expr[];
  readonly definitions: ReadonlyMap<string, Expr>;
  readonly requirements: readonly Expr[];
  readonly events: readonly Event[];
  readonly period?: Expr;
  /** The running cost, the final cost, and the two sides of each budget. Empty without controls. */
  readonly costs: readonly Expr[];
  /** Indices of the infected states. */
  readonly infected: readonly number[];
}

/** After the name of a parameter that events change: its first value, which is the one that `S(0)` goes on meaning. */
export const FIRST = " at first";

const NONE: ReadonlySet<string> = new Set();

/** An initial value that is set or varied, such as `S(0)`, becomes a symbol like a parameter. */
export function toEquations(model: Model, set = NONE, varied = NONE): Equations {
  const g = new Graph();
  const indices = new Map(model.states.map((state, index) => [state.name, index]));
  const indexOf = (name: string): number => indices.get(name) as number;
  const syntaxOf = new Map(model.definitions.map(({ name, expression }) => [name, expression]));
  const done = new Map<string, Expr>();
  const once = (key: string, syntax: Syntax | undefined): Expr => {
    const expr = done.get(key) ?? (syntax ? lower(syntax) : g.zero);
    done.set(key, expr);
    return expr;
  };
  const initial = (name: string): Expr => {
    const { by, factor } = settingsFor(`${name}(0)`, set, varied);
    const value = by ? g.symbol(by) : once(`${name}(0)`, model.states[indexOf(name)].initial);
    return factor ? g.mul(g.symbol(factor), value) : value;
  };

  const beforeEvents = (value: Expr): Expr =>
    g.rewrite([value], ({ name }) => (model.assigned.includes(name) ? g.symbol(name + FIRST) : undefined))[0];

  function lower(syntax: Syntax): Expr {
    switch (syntax.kind) {
      case "number":
        return g.constant(syntax.value);
      case "pi":
        return g.constant(Math.PI);
      case "time":
        return g.time;
      case "parameter":
        return g.symbol(syntax.name);
      case "state":
        return g.state(indexOf(syntax.name));
      case "definition":
        return once(syntax.name, syntaxOf.get(syntax.name));
      case "initial":
        return model.assigned.length ? beforeEvents(initial(syntax.name)) : initial(syntax.name);
      case "unary":
        return syntax.operator === "-" ? g.neg(lower(syntax.operand)) : g.apply("eq", lower(syntax.operand), g.zero);
      case "binary":
        return binary(g, syntax.operator, lower(syntax.left), lower(syntax.right));
      case "call":
        return call(g, syntax.name, syntax.args.map(lower));
    }
  }

  // Definitions go first and in their order, so that a long chain of them never deepens the recursion.
  const definitions = new Map(model.definitions.map(({ name, expression }) => [name, once(name, expression)]));
  const { objective } = model;
  const costs = objective
    ? [objective.cost, objective.finalCost].map((each) => (each ? lower(each.syntax) : g.zero))
    : [];
  const budgets = objective?.budgets ?? [];
  return {
    model,
    graph: g,
    definitions,
    rates: model.states.map((state) => lower(state.rate)),
    initial: model.states.map((state) => initial(state.name)),
    requirements: model.requirements.map((requirement) => lower(requirement.condition)),
    events: model.events.map(({ kind, trigger, assignments }) => ({
      kind,
      trigger: (kind === "every" ? [trigger[0], trigger[1] ?? trigger[0]] : trigger).map(lower),
      values: new Map(assignments.map(([target, value]) => [lower(target), lower(value)])),
    })),
    period: model.period && lower(model.period),
    costs: [...costs, ...budgets.flatMap(({ syntax }) => childrenOf(syntax).map(lower))],
    infected: model.infected.map(indexOf),
  };
}

const OPS = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "/": "div",
  "^": "pow",
  "<": "lt",
  "<=": "le",
  "==": "eq",
  "!=": "ne",
} as const;

function binary(g: Graph, operator: BinaryOperator, a: Expr, b: Expr): Expr {
  if (operator === ">") return g.apply("lt", b, a);
  if (operator === ">=") return g.apply("le", b, a);
  if (operator === "and") return g.select(a, g.truth(b), g.zero);
  if (operator === "or") return g.select(a, g.one, g.truth(b));
  return g.apply(OPS[operator], a, b);
}

function call(g: Graph, name: FunctionName, args: Expr[]): Expr {
  const [a, b, c] = args;
  if (name === "if") return g.select(a, b, c);
  if (name === "min" || name === "max") return args.reduce((best, next) => g.apply(name, best, next));
  if (name === "mod") return g.sub(a, g.mul(b, g.apply("floor", g.div(a, b))));
  if (name === "log10") return g.div(g.apply("log", a), g.constant(Math.LN10));
  if (name === "ceil") return g.neg(g.apply("floor", g.neg(a)));
  if (name === "tan") return g.div(g.apply("sin", a), g.apply("cos", a));
  if (name === "cosh") return g.mul(g.constant(0.5), g.add(g.apply("exp", a), g.apply("exp", g.neg(a))));
  if (name === "sinh") return g.mul(g.apply("tanh", a), call(g, "cosh", args));
  if (name === "factorial") return factorial(g, a);
  if (name !== "asin" && name !== "acos") return g.apply(name, a);
  const [less, more] = [g.sub(g.one, a), g.add(g.one, a)];
  if (name === "asin") return g.apply("atan", g.div(a, g.apply("sqrt", g.mul(less, more))));
  return g.mul(g.constant(2), g.apply("atan", g.apply("sqrt", g.div(less, more))));
}

function factorial(g: Graph, n: Expr): Expr {
  const product = g.product(FACTORS.map((k) => g.select(g.apply("le", g.constant(k), n), g.constant(k), g.one)));
  return g.select(g.apply("eq", n, g.apply("floor", g.apply("abs", n))), product, g.constant(Number.NaN));
}
