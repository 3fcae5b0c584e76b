// Runs over one period from given starts, with the columns of a matrix carried along.

import { type Outcome, RunField } from "../../../assembly/abi.ts";
import type { Expr } from "../../model/graph/expr.ts";
import { samplingOf } from "../integration.ts";
import type { Cells, Runtime } from "../kernel.ts";
import type { Problem } from "../problem.ts";
import type { Variable } from "../trajectory/system.ts";
import { Trajectories } from "../trajectory/trajectories.ts";
import type { Season } from "./season.ts";

/** One column, whose rows are the states that follow the season's own. Column j starts as 1 in row j. */
export interface Carried {
  readonly columns: number;
  readonly rates: readonly Expr[];
  readonly roles?: readonly number[];
  /** For each of the season's events, the new value of each row. */
  readonly jumps: readonly (readonly Expr[])[];
}

/** One cell's period. Good until the next is told. */
export interface Passed {
  readonly outcome: Outcome;
  readonly arrivals: number;
  readonly drift: number;
  end(state: number): number;
  entry(row: number, column: number): number;
}

/** Up to this many columns share one run. More take a lane each. */
const MOST_TOGETHER = 4;
const CAPACITY = 256;

/** The input that a carried rate may use, with a value for each cell. */
export const factorInput = ({ graph, inputs }: Problem): Expr => graph.input(inputs);

export class Passage {
  private readonly trajectories: Trajectories;
  private readonly width: number;
  private readonly capacity: number;

  constructor(
    runtime: Runtime,
    problem: Problem,
    private readonly season: Season,
    private readonly carried: Carried,
    rtol: number,
  ) {
    const { graph: g, inputs } = problem;
    const { size } = season;
    const { columns, rates, roles, jumps } = carried;
    this.width = columns <= MOST_TOGETHER ? columns : 1;
    this.capacity = Math.max(CAPACITY, columns);
    const copies = Array.from({ length: this.width }, (_, k) => k);
    const inCopy = (exprs: readonly Expr[], copy: number): Expr[] =>
      g.withStates(exprs, (state) => (state < size ? undefined : g.state(state + copy * rates.length)));
    const variable = (rate: Expr, start: Expr, role = 0): Variable => ({
      name: "",
      rate,
      start,
      incidence: g.zero,
      role,
    });
    const startOf = (row: number, copy: number): Expr =>
      g.apply("eq", this.width === columns ? g.constant(copy) : g.input(inputs + 1), g.constant(row));
    const [arriving, ...arrivingAt] = season.arrivals;
    // Counters that stay at zero are left out of the run.
    const counted = season.drift !== g.zero || season.arrivals.some((each) => each !== g.zero);
    const variables = [
      ...season.rates.map((rate, state) => variable(rate, g.input(inputs + 2 + state))),
      ...copies.flatMap((copy) =>
        inCopy(rates, copy).map((rate, row) => variable(rate, startOf(row, copy), roles?.[row])),
      ),
    ];
    const states = variables.map((_, state) => g.state(state));
    const [arrivals, drift] = [0, 1].map((k) => (counted ? g.state(states.length + k) : g.zero));
    if (counted) variables.push(variable(arriving, g.zero), variable(season.drift, g.zero));
    const events = season.events.map((event, k) => {
      const own = states.slice(0, size).map((state) => event.values.get(state) ?? state);
      const after = [...own, ...copies.flatMap((copy) => inCopy(jumps[k], copy))];
      const pairs = [
        ...after.map((value, state) => [states[state], value] as const),
        [arrivals, g.add(arrivals, arrivingAt[k])] as const,
      ];
      return { ...event, values: new Map(pairs.filter(([target, value]) => target !== value)) };
    });
    const system = { variables, observed: [arrivals, drift, ...states], watched: [], events, moreInputs: 2 + size };
    const settings = { until: 1, rtol, sampling: samplingOf(), capacity: this.capacity };
    this.trajectories = new Trajectories(runtime, problem, system, "auto", settings);
  }

  /** For the `open` cells. `starts` has a column for each of the season's states. */
  run(
    cells: Cells,
    open: readonly number[],
    starts: readonly Float64Array[],
    factors: Float64Array,
    tell: (cell: number, passed: Passed) => void,
  ): void {
    const { width, season, carried } = this;
    const lanes = carried.columns / width;
    const atOnce = Math.floor(this.capacity / lanes);
    const firstState = RunField.Values + 2;
    for (let first = 0; first < open.length; first += atOnce) {
      const count = lanes * Math.min(atOnce, open.length - first);
      const spread = (column: Float64Array): Float64Array =>
        new Float64Array(count).map((_, k) => column[open[first + Math.floor(k / lanes)]]);
      const which = new Float64Array(count).map((_, k) => k % lanes);
      const columns = [...cells.columns.map(spread), spread(factors), which, ...starts.map(spread)];
      const { records, recordLength } = this.trajectories.run({ count, columns });
      for (let k = 0; k < count; k += lanes) {
        const at = k * recordLength;
        let outcome = 0;
        for (let lane = 0; lane < lanes; lane++) outcome ||= records[at + lane * recordLength + RunField.Outcome];
        const stride = lanes > 1 ? recordLength : carried.rates.length;
        tell(open[first + k / lanes], {
          outcome,
          arrivals: records[at + RunField.Values],
          drift: records[at + RunField.Values + 1],
          end: (state) => records[at + firstState + state],
          entry: (row, column) => records[at + firstState + season.size + column * stride + row],
        });
      }
    }
  }
}
