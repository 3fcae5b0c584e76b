// Pontryagin's conditions for a model's control problem, as formulas.

import { budgetsOf } from "../../engine/control/system.ts";
import { Problem } from "../../engine/problem.ts";
import { settableValues } from "../../model/evaluate.ts";
import { differentiate } from "../../model/graph/derive.ts";
import { type Expr, Uses } from "../../model/graph/expr.ts";
import { binary } from "../../model/graph/to-syntax.ts";
import type { Model, Objective } from "../../model/model.ts";
import { NOWHERE, numberSyntax, type Syntax } from "../../model/syntax.ts";
import { type Atom, type Form, formOf, isZero, mentions, negated, over, times, ZERO } from "./form.ts";
import { Point } from "./point.ts";
import { powersOf } from "./powers.ts";
import { Symbols } from "./symbols.ts";
import { polished } from "./tidy.ts";
import { nameSyntax, Writer } from "./writer.ts";

/** More would fill pages. */
export const MOST_STATES = 16;
/** In terms added or multiplied, to find the formulas and to shorten them. */
const WORK = 100_000;

export interface ControlLaw {
  readonly control: string;
  /** The derivative of the Hamiltonian in it. */
  readonly slope: Syntax;
  /** Where the Hamiltonian is a parabola in it: the control. */
  readonly optimum?: Syntax;
  /** Where the Hamiltonian is linear in it, so that the sign of the slope decides. */
  readonly isLinear: boolean;
  readonly bounds: readonly [low: number, high: number];
}

export interface Conditions {
  readonly hamiltonian: Syntax;
  readonly adjoints: readonly { readonly name: string; readonly rate: Syntax; readonly end: Syntax }[];
  /** The multiplier of each budget. */
  readonly multipliers: readonly string[];
  readonly laws: readonly ControlLaw[];
}

/** Undefined where they are too large. */
export function conditionsOf(model: Model): Conditions | undefined {
  if (model.states.length > MOST_STATES) return undefined;
  const problem = new Problem(model, new Map(), []);
  const { graph: g, equations } = problem;
  const { controls, bounds: ranges, budgets, cost } = model.objective as Objective;
  const values = [...settableValues(model, new Map())].map(([name, value]): [string, number] => [name, value || 0.1]);
  const symbols = new Symbols(problem, new Point(new Map(values)), new Set(), "moving");
  const { algebra } = symbols;
  const writer = new Writer(symbols, [], []);
  const named = (name: string, k: number): Atom => algebra.name(symbols.fresh(name), 1 / (k + Math.E));
  const adjoints = model.states.map(({ name }, k) => named(`lambda_${name}`, k));
  const multipliers = budgets.map((_, k) => named(budgets.length > 1 ? `nu_${k + 1}` : "nu", k));
  const [running, final, ...sides] = equations.costs;
  const excesses = budgetsOf(g, budgets, sides).map(({ excess }) => excess);
  /** Of the first expression, plus each of the others times its weight. */
  const slopeOf = (exprs: readonly Expr[], weights: readonly Atom[], leaf: Expr): Form => {
    const [first, ...others] = symbols.formsOf(
      differentiate(g, exprs, Uses.state | Uses.parameter, (each) => (each === leaf ? g.one : undefined)),
    );
    return algebra.sum(first, ...others.map((slope, k) => times(formOf(weights[k]), slope)));
  };
  const written = (form: Form): Syntax => writer.syntaxOf(polished(algebra, form));
  const call = (name: "min" | "max", bound: number, value: Syntax): Syntax => ({
    kind: "call",
    name,
    args: [numberSyntax(bound), value],
    span: NOWHERE,
  });
  const lawOf = (control: string, k: number): ControlLaw => {
    const slope = slopeOf([running, ...equations.rates], adjoints, g.symbol(control));
    const bounds = ranges[k];
    const x = symbols.parameters.get(control);
    const [constant, bend = ZERO, more] = (x ? powersOf(algebra, slope, x) : [slope]) ?? [];
    // A curvature that holds an adjoint may have either sign.
    const isConvex = constant && !more && bend.scale.typical > 0 && !adjoints.some((each) => mentions(bend, each));
    const optimum = isConvex
      ? call("min", bounds[1], call("max", bounds[0], written(negated(over(constant, bend)))))
      : undefined;
    return {
      control,
      slope: written(slope),
      optimum,
      isLinear: constant !== undefined && !more && isZero(bend),
      bounds,
    };
  };
  const terms = model.states.map(
    ({ rate }, k): Syntax => ({
      kind: "binary",
      operator: "*",
      left: nameSyntax(adjoints[k].name),
      right: rate,
      span: NOWHERE,
    }),
  );
  return algebra.within(WORK, WORK, () => ({
    hamiltonian: [...(cost ? [cost.syntax] : []), ...terms].reduce((sum, term) => binary("+", sum, term)),
    adjoints: adjoints.map(({ name }, k) => ({
      name,
      rate: written(negated(slopeOf([running, ...equations.rates], adjoints, g.state(k)))),
      end: written(slopeOf([final, ...excesses], multipliers, g.state(k))),
    })),
    multipliers: multipliers.map(({ name }) => name),
    laws: controls.map(lawOf),
  }));
}
