// Runs the model at many points at once, a point in each lane.

import { Outcome, RunField } from "../../../assembly/abi.ts";
import { Evaluator } from "../../engine/evaluator.ts";
import { settingsOf } from "../../engine/integration.ts";
import type { Cells, Runtime } from "../../engine/kernel.ts";
import { R0 } from "../../engine/metric.ts";
import { buildSystem } from "../../engine/trajectory/system.ts";
import { type Runs, Trajectories } from "../../engine/trajectory/trajectories.ts";
import type { FitPlan } from "./plan.ts";

/** The model at one point. */
export interface Prediction {
  /** For each time a value of each series. NaN where the run failed. */
  readonly means: Float64Array;
  readonly r0: number;
}

/** A search asks for the predictions at some points, each with a value for each estimate, and goes on from those. */
export type Search<T> = Generator<readonly (readonly number[])[], T, readonly Prediction[]>;

/** The searches side by side, so that their points share the lanes. No search depends on the others. */
export function* together<T>(searches: readonly Search<T>[]): Search<T[]> {
  const states = searches.map((search) => search.next());
  while (states.some(({ done }) => !done)) {
    const answers = yield states.flatMap((state) => (state.done ? [] : state.value));
    let at = 0;
    for (const [k, state] of states.entries()) {
      if (state.done) continue;
      at += state.value.length;
      states[k] = searches[k].next(answers.slice(at - state.value.length, at));
    }
  }
  return states.map(({ value }) => value as T);
}

/** A derivative loses some of the digits that the solver gives. */
const RTOL = 1e-9;
const CAPACITY = 128;

export class Predictor {
  private readonly trajectories: Trajectories;
  private evaluator?: Evaluator;

  static async of(runtime: Runtime, plan: FitPlan): Promise<Predictor> {
    const predictor = new Predictor(runtime, plan);
    if (plan.hasR0) predictor.evaluator = await Evaluator.of(runtime, plan.problem, { metrics: [R0] }, CAPACITY);
    return predictor;
  }

  private constructor(
    runtime: Runtime,
    private readonly plan: FitPlan,
  ) {
    const { problem, integration, data } = plan;
    const { running } = problem;
    // The first row of a trace is the start, from which the first rise counts.
    const sampling = { times: [0, ...data.times], traced: true, observed: [], increases: [] };
    const settings = settingsOf({ rtol: RTOL, ...integration }, integration.until, sampling, CAPACITY);
    const observed = data.series.map(({ of }) => running.quantity(of));
    const system = buildSystem(running, { observed, integrated: [], watched: [] }, settings.rtol);
    this.trajectories = new Trajectories(runtime, running, system, integration.solver ?? "auto", settings);
  }

  /** For what went wrong in them. */
  runsAt(points: readonly (readonly number[])[]): Runs {
    return this.trajectories.run(this.cellsOf(points));
  }

  predict(points: readonly (readonly number[])[]): Prediction[] {
    const { series } = this.plan.data;
    const predictions: Prediction[] = [];
    for (let first = 0; first < points.length; first += CAPACITY) {
      const cells = this.cellsOf(points.slice(first, first + CAPACITY));
      const r0 = new Float64Array(cells.count).fill(Number.NaN);
      this.evaluator?.evaluate(cells, [{ values: r0, status: new Uint8Array(cells.count) }]);
      const { records, recordLength, trace } = this.trajectories.run(cells);
      for (let cell = 0; cell < cells.count; cell++) {
        const rows = trace(cell);
        const means = rows.slice(series.length);
        for (let at = 0; at < means.length; at++) if (series[at % series.length].increase) means[at] -= rows[at];
        if (records[cell * recordLength + RunField.Outcome] !== Outcome.Done) means.fill(Number.NaN);
        predictions.push({ means, r0: r0[cell] });
      }
    }
    return predictions;
  }

  private cellsOf(points: readonly (readonly number[])[]): Cells {
    const columns = this.plan.coordinates.map((_, k) => new Float64Array(points.map((point) => point[k])));
    return { count: points.length, columns };
  }
}
