import { RestField, Role, type Verdict } from "../../../assembly/abi.ts";
import { jacobian } from "../../model/graph/derive.ts";
import { type Expr, hasState } from "../../model/graph/expr.ts";
import { emitProgram } from "../emit/module.ts";
import { Batch, type Cells, everyIndex, Kernel, type Runtime } from "../kernel.ts";
import type { Problem } from "../problem.ts";
import { closedForm } from "./formulas.ts";
import { type Frozen, freeze } from "./frozen.ts";
import { Shortcut } from "./shortcut.ts";

/** An equilibrium of the last cell searched. Vectors and matrices run over `Frozen.states`. */
export interface Root {
  readonly state: number[];
  readonly observed: number[];
  readonly verdict: Verdict;
  /** A real part smaller than this is zero, to rounding. */
  readonly noise: number;
  readonly eigenvalues: { re: number; im: number }[];
  readonly jacobian: number[][];
  readonly F: number[][];
  readonly V: number[][];
}

/** R0 and the equilibria of cells, with `levels` read at the endemic one. */
export class Equilibria {
  readonly frozen: Frozen;
  readonly recordLength: number;
  private readonly kernel: Kernel;
  private readonly batch: Batch;
  private readonly details: number;
  private readonly shortcut?: Shortcut;
  private readonly endemic: boolean;

  /** Without `levels`, for R0 alone. */
  constructor(runtime: Runtime, problem: Problem, levels: readonly Expr[] | undefined, capacity: number) {
    const g = problem.graph;
    const frozen = freeze(problem);
    const { rates, incidence, removal, roles } = frozen;
    const observed = frozen.adapt(levels ?? []);
    const n = rates.length;
    // The kernel keeps f, F, V and their three Jacobians in one array.
    const vectors = [rates, frozen.transmission, removal];
    const entries = [
      ...vectors.flat().map((value, at) => ({ value, at })),
      ...vectors.flatMap((vector, k) =>
        jacobian(g, vector)
          .filter(({ column }) => column < n)
          .map(({ row, column, value }) => ({ value, at: 3 * n + (k * n + row) * n + column })),
      ),
    ].filter(({ value }) => value !== g.zero);
    const linearise = entries.map(({ value }) => value);
    const isInfected = (state: number): boolean => (roles[state] & Role.Infected) !== 0;
    const healthy = g.withStates(linearise, (state) => (isInfected(state) ? g.zero : undefined));
    const isLinear = entries.every(({ at }, k) => {
      const inJacobian = at >= 3 * n && at < 3 * n + n * n;
      return !inJacobian || isInfected(at % n) || isInfected(Math.floor(at / n) - 3) || !hasState(healthy[k]);
    });
    const { bytes, cellRows } = emitProgram(g, {
      valid: problem.valid,
      immuneCounters: frozen.immuneCounters,
      start: frozen.start,
      functions: { rates, incidence, observe: observed, linearise, lineariseHealthy: healthy },
    });

    const kernel = new Kernel(runtime, bytes);
    const entered = kernel.storeIntegers(incidence.map((rate) => Number(rate !== g.zero)));
    const destinations = kernel.storeIntegers(entries.map(({ at }) => at));
    const inputs = problem.varied.length;
    kernel.exports.setUpEquilibria(
      n,
      kernel.storeIntegers(roles),
      entered,
      inputs,
      cellRows,
      observed.length,
      entries.length,
      destinations,
      isLinear,
    );
    this.frozen = frozen;
    this.kernel = kernel;
    this.recordLength = RestField.Values + observed.length;
    this.batch = new Batch(kernel, capacity, inputs, this.recordLength);
    this.details = kernel.reserve(1 + 2 * n + 3 * n * n + observed.length);
    this.endemic = levels !== undefined;
    const formulas = closedForm(problem, frozen);
    this.shortcut = formulas && new Shortcut(kernel, this.batch, problem, formulas, levels && observed);
  }

  /** A record for each cell, good until the next run. */
  run(cells: Cells): Float64Array {
    this.batch.load(cells);
    if (this.shortcut) this.shortcut.run(cells.count, (others) => this.search(others));
    else this.search(everyIndex(cells.count));
    return this.batch.read(cells.count);
  }

  /**
   * One cell's record, as a sweep has it, and all the equilibria that the search finds there.
   * The first is the disease-free state, if the record says that there is one.
   */
  inspect(inputs: readonly number[]): { record: Float64Array; roots: Root[] } {
    const record = this.run({ count: 1, columns: inputs.map((value) => Float64Array.of(value)) }).slice();
    if (this.shortcut) this.search([0]);
    return {
      record,
      roots: Array.from({ length: this.kernel.exports.equilibriumCount() + 1 }, (_, k) => this.root(k - 1)),
    };
  }

  private search(indices: ArrayLike<number>): void {
    const { batch } = this;
    batch.select(indices);
    this.kernel.exports.findEquilibria(batch.list, indices.length, batch.inputs, batch.records, this.endemic);
  }

  private root(index: number): Root {
    const { kernel, details } = this;
    const n = this.frozen.states.length;
    const read = (from: number, length: number): number[] => [...kernel.reals(details + 8 * from, length)];
    const matrix = (k: number): number[][] =>
      Array.from({ length: n }, (_, row) => read(1 + 2 * n + (k * n + row) * n, n));
    const verdict = kernel.exports.equilibriumAt(index, details);
    const state = read(0, n);
    const observed = read(n, this.recordLength - RestField.Values);
    const count = kernel.exports.describe(details);
    const imaginary = read(1 + n, count);
    const eigenvalues = read(1, count).map((re, k) => ({ re, im: imaginary[k] }));
    return {
      state,
      observed,
      verdict,
      noise: read(0, 1)[0],
      eigenvalues,
      jacobian: matrix(0),
      F: matrix(1),
      V: matrix(2),
    };
  }
}
