// What the numerical engine says at random values, against which every formula is checked.

import { EquilibriumField, Outcome } from "../../../assembly/abi.ts";
import { Equilibria } from "../../engine/equilibrium/equilibria.ts";
import type { Runtime } from "../../engine/kernel.ts";
import { PeriodicNumber } from "../../engine/periodic/number.ts";
import { Problem } from "../../engine/problem.ts";
import { settableValues } from "../../model/evaluate.ts";
import { lazy } from "../../model/lazy.ts";
import type { Model } from "../../model/model.ts";
import { exp } from "../../model/portable-math.ts";
import { inspect } from "../inspect.ts";
import { keyOf, streamOf } from "../statistics/random.ts";
import { Point } from "./point.ts";

/** A formula must hold at this many random values, out of at most this many that are drawn. */
export const TRIALS = 6;
const DRAWS = 40;
/** Each value moves by up to this many factors of e. */
const REACH = 0.5;
/** What stands in for a value of zero. */
const FOR_ZERO = 0.05;
const PERIODIC_RTOL = 1e-11;
const BATCH = 64;

export interface Found {
  /** Each has the states among its values. */
  readonly diseaseFree?: Point;
  readonly endemic: readonly Point[];
}

export class Trials {
  readonly problem: Problem;
  /** The study's own values. */
  readonly own: Point;
  /** The parameters that are zero there. */
  readonly zeros: readonly string[];
  private readonly numbers: () => Equilibria | PeriodicNumber;
  private readonly search: () => Equilibria;

  constructor(runtime: Runtime, model: Model, set: ReadonlyMap<string, number>) {
    const values = settableValues(model, set);
    // Where some initial values are formulas, the numbers among them may be there to cancel.
    const isPlain = model.states.every(({ initial }) => !initial || initial.kind === "number");
    const starts = model.states.filter(({ name }) => (set.has(`${name}(0)`) || isPlain) && values.get(`${name}(0)`));
    const names = [
      ...model.parameters.map(({ name }) => name).filter((name) => !model.sizes.includes(name)),
      ...starts.map(({ name }) => `${name}(0)`),
    ];
    const emptied = [...set].filter(([name, value]) => name.endsWith("(0)") && value === 0);
    this.problem = new Problem(model, new Map(emptied), names);
    this.own = new Point(new Map([...values, ["pi", Math.PI]]));
    this.zeros = names.filter((name) => values.get(name) === 0);
    this.search = lazy(() => new Equilibria(runtime, this.problem, [], BATCH));
    this.numbers = model.period
      ? lazy(() => new PeriodicNumber(runtime, this.problem, BATCH, PERIODIC_RTOL))
      : this.search;
  }

  /** Values around the study's own. Those in `held` stay, and one that may be a share stays below 1. */
  draws(held: ReadonlySet<string>): Point[] {
    return Array.from({ length: DRAWS }, (_, trial) => {
      const draw = streamOf(keyOf(trial));
      return this.own.with(
        this.problem.varied.map((name, k) => {
          const own = this.own.values.get(name) as number;
          const moved = (own || FOR_ZERO) * exp(REACH * (2 * draw(k) - 1));
          return [name, held.has(name) ? own : own <= 1 && moved >= 1 ? (own * own) / moved : moved];
        }),
      );
    });
  }

  /** NaN where there is none. */
  r0(points: readonly Point[]): number[] {
    const found: number[] = [];
    for (let first = 0; first < points.length; first += BATCH) {
      const some = points.slice(first, first + BATCH);
      const columns = this.problem.varied.map((name) =>
        Float64Array.from(some, ({ values }) => values.get(name) as number),
      );
      const records = this.numbers().run({ count: some.length, columns });
      for (let at = 0; at < records.length; at += records.length / some.length)
        found.push(
          records[at + EquilibriumField.Outcome] === Outcome.Done ? records[at + EquilibriumField.R0] : Number.NaN,
        );
    }
    return found;
  }

  equilibria(point: Point): Found {
    const search = this.search();
    const { record, roots } = inspect(
      search,
      this.problem.varied.map((name) => point.values.get(name) as number),
    );
    const names = search.frozen.states.map((state) => this.problem.flows.name(state));
    const points = (endemic: boolean): Point[] =>
      roots
        .filter((root) => root.endemic === endemic)
        .map(({ state }) => point.with(names.map((name, k) => [name, state[k]])));
    return record[EquilibriumField.Outcome] === Outcome.Invalid
      ? { endemic: [] }
      : { diseaseFree: points(false)[0], endemic: points(true) };
  }
}

/** The first `TRIALS` of the candidates for which `look` gives anything. */
export function gathered<T, R>(candidates: readonly T[], look: (candidate: T) => R | undefined): R[] {
  const found: R[] = [];
  for (const candidate of candidates) {
    const each = look(candidate);
    if (each !== undefined && found.push(each) === TRIALS) break;
  }
  return found;
}

/** To the engine's accuracy. `scale` is a size against which a value may be zero. */
export const agrees = (formula: number, engine: number, scale = 0, tolerance = 1e-7): boolean =>
  Math.abs(formula - engine) <= tolerance * (Math.abs(engine) + tolerance * scale);
