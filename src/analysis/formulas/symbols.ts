// From a model's expression graph to forms, with the names that an author would add.

import { Irreducible } from "../../engine/equilibrium/algebra/coefficient.ts";
import type { Problem } from "../../engine/problem.ts";
import { type Expr, fold, hasTime, isSteady, Table } from "../../model/graph/expr.ts";
import { isRateName } from "../../model/names.ts";
import {
  Algebra,
  type Atom,
  type Form,
  formOf,
  isZero,
  negated,
  number,
  over,
  power,
  sizeOf,
  termsOf,
  times,
  ZERO,
} from "./form.ts";
import type { Point } from "./point.ts";

/** A higher power stays a call, since it would never be multiplied out. */
const HIGHEST_POWER = 12;

const isPositive = ({ scale, factors }: Form): boolean =>
  scale.typical > 0 && factors.every(([atom]) => atom.kind !== "call" && atom.parts.every(isPositive));

export class Symbols {
  readonly algebra = new Algebra();
  /** One for each of the model's states. */
  readonly states: readonly Atom[];
  readonly parameters = new Map<string, Atom>();
  private known = new Table<Form>();
  private readonly defined: ReadonlyMap<Expr, string>;
  private readonly given = new Map<string, string>();
  private readonly taken: Set<string>;

  /** The names in `zeros` are left out of every formula. */
  constructor(
    readonly problem: Problem,
    private readonly typical: Point,
    private readonly zeros: ReadonlySet<string>,
    private readonly view: "at rest" | "moving" = "at rest",
  ) {
    const { model, equations, flows } = problem;
    const all = [...model.states, ...model.parameters, ...model.definitions, ...model.arrays].map(({ name }) => name);
    this.taken = new Set([...all, ...model.indices.keys()]);
    const steady = [...equations.definitions].filter(
      ([name, expr]) => !isRateName(name) && (view === "moving" || isSteady(expr)) && expr.args.length,
    );
    this.defined = new Map(steady.map(([name, expr]) => [expr, name]));
    this.states = model.states.map(({ name }, k) => this.algebra.name(name, 1 + 1 / (k + Math.PI)));
    // So that the rates of transmission are written first.
    this.formsOf(flows.infections.map(({ term }) => term.coefficient).filter((each) => !hasTime(each)));
  }

  /** A name that neither the model nor another formula has. `S[1]` gives `S_1`. */
  fresh(wanted: string): string {
    let name = wanted.replace(/\(0\)/, "0").replace(/[[,]/g, "_").replaceAll("]", "");
    while (this.taken.has(name)) name += "x";
    this.taken.add(name);
    return name;
  }

  /** The one name of a state at rest: `S_0` without infection, and `S_star` with it. */
  nameOf(state: string, mark: "0" | "star"): string {
    // R_0 would be read as R0.
    const wanted = `${state}_${state === "R" && mark === "0" ? "free" : mark}`;
    if (!this.given.has(wanted)) this.given.set(wanted, this.fresh(wanted));
    return this.given.get(wanted) as string;
  }

  isFree(name: string): boolean {
    return !this.taken.has(name);
  }

  /** At rest t is 0, as the equilibria have it. */
  formsOf(exprs: readonly Expr[]): Form[] {
    return fold<Form>(exprs, (expr, args) => this.named(expr, this.converted(expr, args)), undefined, this.known);
  }

  /** Gives a name to the rate at which each state is left, where that is a sum. They are numbered once it is known which are used. */
  nameOutflows(states: readonly number[]): void {
    const { graph: g, flows } = this.problem;
    for (const state of states) {
      const own = flows.terms[state].filter(({ flux }) => flux === g.state(state));
      const losses = this.formsOf(own.filter(({ sign }) => sign < 0).map(({ coefficient }) => coefficient));
      const total = this.algebra.sum(...losses);
      if (termsOf(total).length > 1 || sizeOf(total) >= 3)
        this.algebra.alias("outflow", flows.infected.has(state) ? "infected" : "", total);
    }
    // What was converted before does not have these names.
    this.known = new Table();
  }

  private named(expr: Expr, form: Form): Form {
    const name = this.defined.get(expr);
    return name && form.factors.length ? this.algebra.alias("definition", name, form) : form;
  }

  private converted(expr: Expr, args: Form[]): Form {
    const { algebra } = this;
    const [a, b, c] = args;
    switch (expr.op) {
      case "const":
        return expr.value === Math.PI ? this.parameter("pi") : number(expr.value);
      case "symbol":
        // A formula holds for one number of groups or stages.
        if (this.problem.model.sizes.includes(expr.name)) return number(this.typical.values.get(expr.name) as number);
        return this.zeros.has(expr.name) ? ZERO : this.parameter(expr.name);
      case "state":
        return formOf(this.states[expr.value]);
      case "time":
        return this.view === "moving" ? this.parameter("t") : ZERO;
      case "new":
        return a;
      case "neg":
        return negated(a);
      case "add":
        return algebra.sum(a, b);
      case "sub":
        return algebra.minus(a, b);
      case "mul":
        return times(a, b);
      case "div":
        return isZero(a) ? a : over(a, b);
      case "select":
        if (isZero(a) || isPositive(a)) return isZero(a) ? c : b;
        break;
      case "lt":
        if (this.view === "moving") break;
        // Parameters are taken to be positive, which settles the slope of min(r*I, cap) at I = 0.
        if (isZero(a) && isPositive(b)) return number(1);
        if (isZero(b) && isPositive(a)) return ZERO;
        break;
      case "pow":
        if (!b.factors.length && Number.isInteger(b.scale.typical) && Math.abs(b.scale.typical) <= HIGHEST_POWER)
          return power(a, b.scale.typical);
        break;
      case "input":
      case "regime":
        throw new Irreducible();
    }
    return algebra.call(expr.op, ...args);
  }

  private parameter(name: string): Form {
    if (!this.parameters.has(name))
      this.parameters.set(name, this.algebra.name(name, this.typical.values.get(name) ?? 1));
    return formOf(this.parameters.get(name) as Atom);
  }
}
