import { Method, Option, RunField } from "../../../assembly/abi.ts";
import { differentiate, type Entry, jacobian, timeDerivative } from "../../model/graph/derive.ts";
import { type Expr, Uses } from "../../model/graph/expr.ts";
import type { Graph } from "../../model/graph/graph.ts";
import { liftedJacobian } from "../../model/graph/lifted.ts";
import { LARGE_MODEL } from "../../model/limits.ts";
import { emitProgram } from "../emit/module.ts";
import { Batch, type Cells, Kernel, type Runtime } from "../kernel.ts";
import { eliminationOrder, storePattern, valuesOf, withSumDiagonals } from "../pattern.ts";
import type { Problem } from "../problem.ts";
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
  readonly until: number;
  readonly rtol: number;
  readonly atol?: number;
  /** For the classical method, its step. */
  readonly maxStep?: number;
  readonly sampling: Sampling;
  /** The most cells in one call. */
  readonly capacity: number;
}

/** One system compiled for one method. */
export class Integrator {
  readonly names: readonly string[];
  readonly batch: Batch;
  private readonly kernel: Kernel;
  private readonly traceLength: number;
  private readonly traces: number;

  constructor(
    runtime: Runtime,
    problem: Problem,
    system: System,
    method: Method,
    handOver: number,
    settings: Settings,
  ) {
    const g = problem.graph;
    const { variables, observed } = system;
    const { sampling, capacity } = settings;
    const n = variables.length;
    const switched = locateSwitches(g, [...variables.map(({ rate }) => rate), ...system.watched]);
    const rates = switched.exprs.slice(0, n);
    const watched = switched.exprs.slice(n);
    const slopes = differentiate(g, watched, Uses.state | Uses.time, (leaf) =>
      leaf === g.time ? g.one : g.state(n + leaf.value),
    );
    const sparse = method === Method.Rosenbrock ? sparseJacobian(g, rates) : undefined;
    const given = g.constant(settings.maxStep ?? Number.POSITIVE_INFINITY);
    const emitted = emitProgram(g, {
      valid: problem.valid,
      maxStep: method === Method.Classical ? given : g.apply("min", given, switched.maxStep),
      start: variables.map(({ start }) => start),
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
    const inputs = problem.varied.length;
    exports.setUpSystem(n, roles, inputs, cellRows, observed.length, watched.length);
    exports.setUpSettings(options, settings.until, settings.rtol, settings.atol ?? 0);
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
    this.names = variables.map(({ name }) => name);
    this.batch = new Batch(kernel, capacity, inputs, RunField.Values + observed.length + 2 * watched.length);
    this.traceLength = sampling.traced ? sampling.times.length * observed.length : 0;
    this.traces = this.traceLength ? kernel.reserve(capacity * this.traceLength) : 0;
  }

  run(cells: Cells, indices: ArrayLike<number>): void {
    const { batch, kernel } = this;
    batch.load(cells);
    batch.select(indices);
    kernel.reals(this.traces, cells.count * this.traceLength).fill(Number.NaN);
    kernel.exports.integrate(batch.list, indices.length, batch.inputs, batch.records, this.traces);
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
