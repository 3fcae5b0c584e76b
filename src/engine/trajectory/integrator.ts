import { LOG_ENTRY, Method, Option, RunField } from "../../../assembly/abi.ts";
import { differentiate, type Entry, jacobian, timeDerivative } from "../../model/graph/derive.ts";
import { type Expr, Uses } from "../../model/graph/expr.ts";
import type { Graph } from "../../model/graph/graph.ts";
import { liftedJacobian } from "../../model/graph/lifted.ts";
import { LARGE_MODEL } from "../../model/limits.ts";
import { emitProgram } from "../emit/module.ts";
import { Batch, type Cells, Kernel, type Runtime } from "../kernel.ts";
import { eliminationOrder, storePattern, valuesOf, withSumDiagonals } from "../pattern.ts";
import type { Problem } from "../problem.ts";
import { compileEvents, conditionOf, gapsOf } from "./events.ts";
import { locateSwitches } from "./switches.ts";
import type { System } from "./system.ts";

/** Times at which to read the observables: into a trace, or against observations. */
export interface Sampling {
  readonly times: ArrayLike<number>;
  readonly traced: boolean;
  /** For each time a value of each series, or NaN. The series are the first observables. */
  readonly observed: readonly number[];
  readonly increases: readonly boolean[];
}

export interface Settings {
  /** Where the search for peaks starts. */
  readonly from?: number;
  readonly until: number;
  readonly rtol: number;
  readonly atol?: number;
  /** For the classical method, its step. */
  readonly maxStep?: number;
  readonly sampling: Sampling;
  /** The most cells in one call. */
  readonly capacity: number;
  /** The most logged events that are kept for a cell. */
  readonly logRoom?: number;
}

/** The logged events of a run: when each was, and the first observable just after it. */
export interface Log {
  readonly times: readonly number[];
  readonly values: readonly number[];
  /** False where there were more than it has room for. */
  readonly isWhole: boolean;
}

/** One system compiled for one method. */
export class Integrator {
  readonly names: readonly string[];
  readonly batch: Batch;
  private readonly kernel: Kernel;
  private readonly traceLength: number;
  private readonly traces: number;
  private readonly logRoom: number;
  private readonly logs: number;
  /** The problem's inputs that events assign have no column. */
  private readonly withGap: (columns: Cells["columns"]) => Cells["columns"];

  constructor(
    runtime: Runtime,
    problem: Problem,
    system: System,
    method: Method,
    handOver: number,
    settings: Settings,
  ) {
    const g = problem.graph;
    const { variables, observed, events } = system;
    const { sampling, capacity, logRoom = 0 } = settings;
    const n = variables.length;
    const switched = locateSwitches(g, [
      ...variables.map(({ rate }) => rate),
      ...system.watched,
      ...events.map((event) => conditionOf(g, event)),
    ]);
    const peaks = system.watched.length;
    const rates = switched.exprs.slice(0, n);
    const { gaps, truths } = gapsOf(g, switched.exprs.slice(n + peaks));
    const watched = [...switched.exprs.slice(n, n + peaks), ...gaps];
    const { firstValues, varied } = problem;
    const jumps = compileEvents(g, events, truths, ({ op, value }) =>
      op === "state" ? value : n + value - varied.length,
    );
    const slopes = differentiate(g, watched, Uses.state | Uses.time, (leaf) =>
      leaf === g.time ? g.one : g.state(n + leaf.value),
    );
    const sparse = method === Method.Rosenbrock ? sparseJacobian(g, rates) : undefined;
    const given = g.constant(settings.maxStep ?? Number.POSITIVE_INFINITY);
    const emitted = emitProgram(g, {
      valid: problem.valid,
      maxStep: method === Method.Classical ? given : g.apply("min", given, switched.maxStep),
      start: [...variables.map(({ start }) => start), ...firstValues],
      routines: events.length ? jumps.routines : [],
      functions: {
        rates,
        ratesAlong: method === Method.Classical ? rates : undefined,
        incidence: variables.map(({ incidence }) => incidence),
        observe: observed,
        watch: watched.flatMap((value, k) => [value, slopes[k]]),
        nextSwitch: switched.nextSwitch && [switched.nextSwitch],
        linearise: sparse && [...rates, ...timeDerivative(g, rates), ...valuesOf(sparse.entries)],
      },
    });

    const kernel = new Kernel(runtime, emitted);
    const { cellRows } = emitted;
    const { exports } = kernel;
    const options =
      handOver |
      (rates.some((rate) => rate.uses & Uses.time) ? Option.TimeDependent : 0) |
      (switched.nextSwitch ? Option.Switches : 0);
    const roles = kernel.storeIntegers(variables.map(({ role }) => role));
    const inputs = problem.inputs + (system.moreInputs ?? 0);
    exports.setUpSystem(n, roles, inputs, cellRows, observed.length);
    exports.setUpWatch(peaks, system.quiet ?? 0, gaps.length, events.length);
    exports.setUpSettings(options, settings.from ?? 0, settings.until, settings.rtol, settings.atol ?? 0);
    exports.setUpEvents(jumps.store(kernel), varied.length, firstValues.length);
    this.logRoom = logRoom;
    this.logs = kernel.reserve(logRoom && capacity * (1 + LOG_ENTRY * logRoom));
    exports.setUpLog(this.logs, logRoom);
    const unused = firstValues.map(() => new Float64Array(capacity));
    this.withGap = (columns) => columns.toSpliced(varied.length, 0, ...unused);
    exports.setUpMethod(method);
    if (sparse)
      exports.setUpRosenbrock(storePattern(kernel, sparse.order, sparse.entries).pointer, sparse.entries.length);
    const increases = kernel.storeIntegers(sampling.increases.map(Number));
    exports.setUpSamples(
      sampling.times.length,
      kernel.storeReals(sampling.times),
      sampling.increases.length,
      kernel.storeReals(sampling.observed),
      increases,
    );

    this.kernel = kernel;
    this.names = [...variables.map(({ name }) => name), ...problem.model.assigned];
    this.batch = new Batch(kernel, capacity, inputs, RunField.Values + observed.length + 2 * peaks);
    this.traceLength = sampling.traced ? sampling.times.length * observed.length : 0;
    this.traces = this.traceLength ? kernel.reserve(capacity * this.traceLength) : 0;
  }

  run(cells: Cells, indices: ArrayLike<number>): void {
    const { batch, kernel } = this;
    batch.load({ count: cells.count, columns: this.withGap(cells.columns) });
    batch.select(indices);
    kernel.reals(this.traces, cells.count * this.traceLength).fill(Number.NaN);
    kernel.exports.integrate(batch.list, indices.length, batch.inputs, batch.records, this.traces);
  }

  log(cell: number): Log {
    const length = 1 + LOG_ENTRY * this.logRoom;
    const log = this.kernel.reals(this.logs + 8 * cell * length, length);
    const field = (k: number): number[] =>
      Array.from({ length: Math.min(log[0], this.logRoom) }, (_, entry) => log[1 + LOG_ENTRY * entry + k]);
    return { times: field(0), values: field(1), isWhole: log[0] <= this.logRoom };
  }

  /** A row of observables for each time; NaN from where the run failed. */
  trace(cell: number): Float64Array {
    return this.kernel.reals(this.traces + 8 * cell * this.traceLength, this.traceLength);
  }
}

/** The entries of the Jacobian, and the order in which the stiff method eliminates their rows. */
function sparseJacobian(g: Graph, rates: readonly Expr[]): { entries: Entry[]; order: number[] } {
  const n = rates.length;
  if (n <= LARGE_MODEL) return { entries: jacobian(g, rates), order: [...rates.keys()] };
  const lifted = liftedJacobian(g, rates, { first: n });
  const entries = withSumDiagonals(g, lifted, n);
  return { entries, order: eliminationOrder(n + lifted.sums, entries) };
}
