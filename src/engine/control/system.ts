// A control problem as expressions, and what can be said against it before anything is computed.

import { type Diagnostic, InputError, place } from "../../model/diagnostic.ts";
import { upstream } from "../../model/graph/derive.ts";
import { type Expr, hasState, isComparison, postorder } from "../../model/graph/expr.ts";
import type { Graph } from "../../model/graph/graph.ts";
import type { Objective } from "../../model/model.ts";
import type { Problem } from "../problem.ts";

export interface Budget {
  /** It is met where this is at most zero, or for an equality zero. */
  readonly excess: Expr;
  readonly size: Expr;
  readonly isEquality: boolean;
}

/** Bound expressions. The cost so far is one more state, and the controls follow as states after that. */
export interface ControlSystem {
  readonly rates: readonly Expr[];
  readonly start: readonly Expr[];
  readonly finalCost: Expr;
  readonly budgets: readonly Budget[];
  readonly bounds: Objective["bounds"];
  /** The constant that each control is for every other command. */
  readonly own: readonly Expr[];
  /** The rate of new infections. */
  readonly incidence: Expr;
}

/** The derivatives are dense, and each takes a pass over the equations. */
const MOST_STATES = 400;
const MOST_CONTROLS = 40;

/** `sides` has the left and the right of each. */
export const budgetsOf = (g: Graph, budgets: Objective["budgets"], sides: readonly Expr[]): Budget[] =>
  budgets.map(({ syntax }, k) => {
    const [left, right] = sides.slice(2 * k);
    const operator = syntax.kind === "binary" ? syntax.operator : "";
    const size = g.apply("max", g.apply("abs", left), g.apply("abs", right));
    return {
      excess: operator.startsWith(">") ? g.sub(right, left) : g.sub(left, right),
      size,
      isEquality: operator === "==",
    };
  });

export function controlSystem(problem: Problem): ControlSystem {
  const { graph: g, model, equations, flows } = problem;
  const { controls, bounds, budgets } = model.objective as Objective;
  const asState = ({ op, name }: Expr): Expr | undefined =>
    op === "symbol" && controls.includes(name) ? g.state(model.states.length + 1 + controls.indexOf(name)) : undefined;
  const bind = (exprs: readonly Expr[]): Expr[] => problem.bind(g.rewrite(exprs, asState));
  const [cost, finalCost, ...sides] = bind(equations.costs);
  return {
    rates: [...bind(equations.rates), cost],
    start: [...problem.initial, g.zero],
    finalCost,
    budgets: budgetsOf(g, budgets, sides),
    bounds,
    own: problem.bind(controls.map((name) => g.symbol(name))),
    incidence: g.sum(bind(flows.incidence())),
  };
}

/** The controls that these expressions depend on, directly or through the states. */
export function controlsBehind({ rates, bounds }: ControlSystem, exprs: readonly Expr[], zero: Expr): number[] {
  const states = upstream([...rates, ...bounds.map(() => zero)], exprs);
  return states.filter((state) => state >= rates.length).map((state) => state - rates.length);
}

export function reviewControl(problem: Problem): Diagnostic[] {
  const { model, graph: g } = problem;
  const { objective } = model;
  if (!objective)
    throw new InputError({
      code: "no-control",
      message: "the model has no control problem",
      fix: 'add lines such as "control: u" and "cost: I + u^2", with u = 0 in [0, 1]',
    });
  const refuse = (code: string, message: string, fix?: string, span = objective.span): never => {
    throw new InputError({ code, message, fix, ...place(model, span) });
  };
  if (model.events.length)
    refuse(
      "control-with-events",
      "optimal control cannot follow events",
      "write a change at a set time as a rate with if(t < ...)",
      model.events[0].span,
    );
  if (model.states.length > MOST_STATES || objective.controls.length > MOST_CONTROLS)
    refuse("limit", `optimal control takes up to ${MOST_STATES} states and ${MOST_CONTROLS} controls`);
  const system = controlSystem(problem);
  const costs = [system.rates[model.states.length], system.finalCost];
  const ends = system.budgets.map(({ excess }) => excess);
  // The adjoint would jump there, and a gradient without that jump leads to a false optimum.
  if (
    postorder([...system.rates, ...costs, ...ends], hasState).some(
      (expr) => hasState(expr) && (isComparison(expr) || expr.op === "floor"),
    )
  )
    refuse(
      "control-with-jumps",
      "optimal control cannot follow a rate or a cost that jumps with a state or a control",
      "smooth the jump, as with tanh; min and max are fine",
    );
  if (!controlsBehind(system, costs, g.zero).length)
    refuse("cost-unaffected", "no control affects the cost", "put a control into a rate that the cost depends on");
  const acting = controlsBehind(system, [...costs, ...ends], g.zero);
  return objective.controls.flatMap((name, k) =>
    acting.includes(k)
      ? []
      : { code: "idle-control", message: `the control ${name} affects no cost or budget, and stays constant` },
  );
}
