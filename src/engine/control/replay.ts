// Runs a schedule with the adaptive solver, which shares no stepping with the passes that found it.

import { Outcome, RunField } from "../../../assembly/abi.ts";
import { type Expr, hasState, hasTime } from "../../model/graph/expr.ts";
import { samplingOf, settingsOf } from "../integration.ts";
import type { Runtime } from "../kernel.ts";
import type { Problem } from "../problem.ts";
import { integral } from "../trajectory/system.ts";
import { Trajectories } from "../trajectory/trajectories.ts";
import type { Schedule } from "./schedule.ts";
import type { ControlSystem } from "./system.ts";

const RTOL = 1e-11;
/** Of the largest state. A state that passes close to zero is asked for more digits than its rate has, and then gets this. */
const LOOSE_ATOL = 1e-14;

export interface Replayed {
  /** At each time the states, the cost so far, the infections so far, and what the cost would be without the controls. */
  readonly course: readonly Float64Array[];
  readonly cost: number;
  readonly infections: number;
  /** The part of the running cost that the controls add to that at their own values. */
  readonly spending: number;
  readonly excesses: readonly number[];
}

/** Each interval is a run of its own from 0 to 1, so that no step meets a corner of the controls. */
export class Replay {
  /** By their absolute tolerance. */
  private readonly solvers = new Map<number | undefined, Trajectories>();
  private readonly solverFor: (atol?: number) => Trajectories;
  private readonly columns: Float64Array[];
  private readonly variables: number;

  constructor(
    runtime: Runtime,
    problem: Problem,
    private readonly system: ControlSystem,
  ) {
    const g = problem.graph;
    const [n, controls] = [system.rates.length, system.own.length];
    const cost = system.rates[n - 1];
    const [idle] = g.withStates([cost], (state) => system.own[state - n]);
    const hasValue = g.apply("lt", g.apply("abs", idle), g.constant(Number.POSITIVE_INFINITY));
    const rates = [...system.rates, system.incidence, g.select(hasValue, idle, cost)];
    this.variables = rates.length;
    // After the problem's own inputs: the interval's start and length, the controls at both its ends, and the states.
    const input = (k: number): Expr => g.input(problem.inputs + k);
    const controlAt = (k: number): Expr =>
      g.add(input(2 + k), g.mul(g.time, g.sub(input(2 + controls + k), input(2 + k))));
    const within = (exprs: readonly Expr[]): Expr[] =>
      g.rewrite(
        exprs,
        (expr) => {
          if (expr === g.time) return g.add(input(0), g.mul(input(1), g.time));
          return expr.op === "state" && expr.value >= n ? controlAt(expr.value - n) : undefined;
        },
        (expr) => hasState(expr) || hasTime(expr),
      );
    const variables = within(rates).map((rate, k) => ({
      ...integral(g, g.mul(input(1), rate)),
      start: input(2 + 2 * controls + k),
    }));
    const observed = [
      ...rates.map((_, k) => g.state(k)),
      ...within([system.finalCost, ...system.budgets.map(({ excess }) => excess)]),
    ];
    const moreInputs = 2 + 2 * controls + rates.length;
    const whole = { variables, observed, watched: [], events: [], moreInputs };
    this.solverFor = (atol) => {
      if (!this.solvers.has(atol))
        this.solvers.set(
          atol,
          new Trajectories(runtime, problem, whole, "auto", settingsOf({ rtol: RTOL, atol }, 1, samplingOf(), 1)),
        );
      return this.solvers.get(atol) as Trajectories;
    };
    this.columns = Array.from({ length: problem.inputs + moreInputs }, () => new Float64Array(1));
  }

  /** Undefined where the run fails. */
  run(inputs: readonly number[], start: Float64Array, { times, values }: Schedule): Replayed | undefined {
    const { columns, variables } = this;
    const controls = this.system.own.length;
    const course: Float64Array[] = [Float64Array.from({ length: variables }, (_, k) => start[k] ?? 0)];
    for (const [k, value] of inputs.entries()) columns[k][0] = value;
    for (let interval = 0; interval + 1 < times.length; interval++) {
      let at = inputs.length;
      columns[at++][0] = times[interval];
      columns[at++][0] = times[interval + 1] - times[interval];
      for (let k = 0; k < 2 * controls; k++) columns[at++][0] = values[interval * controls + k];
      for (let k = 0; k < variables; k++) columns[at++][0] = course[interval][k];
      let { records, recordLength } = this.solverFor().run({ count: 1, columns });
      if (records[RunField.Outcome] !== Outcome.Done) {
        // To a power of ten, so that few solvers are compiled.
        const size = Number(
          `1e${
            Math.max(...course[interval].map(Math.abs))
              .toExponential()
              .split("e")[1]
          }`,
        );
        ({ records, recordLength } = this.solverFor(LOOSE_ATOL * size).run({ count: 1, columns }));
      }
      if (records[RunField.Outcome] !== Outcome.Done) return undefined;
      course.push(records.slice(RunField.Values, recordLength));
    }
    const [cost, infections, idle, finalCost, ...excesses] = course[course.length - 1].subarray(variables - 3);
    return Number.isFinite(cost + finalCost)
      ? { course, cost: cost + finalCost, infections, spending: cost - idle, excesses }
      : undefined;
  }
}
