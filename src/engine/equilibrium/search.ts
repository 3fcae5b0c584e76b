import { EquilibriumField, MAX_EQUILIBRIA, Role, SearchRoutine, type Verdict } from "../../../assembly/abi.ts";
import { jacobian, termSizes } from "../../model/graph/derive.ts";
import { type Expr, isAffine } from "../../model/graph/expr.ts";
import { liftedJacobian } from "../../model/graph/lifted.ts";
import { LARGE_MODEL } from "../../model/limits.ts";
import { emitProgram } from "../emit/module.ts";
import { Batch, type Cells, Kernel, type Runtime } from "../kernel.ts";
import { storeLifted, valuesOf } from "../pattern.ts";
import type { Problem } from "../problem.ts";
import { type Frozen, withoutInfection } from "./frozen.ts";
import { scaledRates } from "./scaled.ts";
import type { Stage } from "./stage.ts";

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

/** The kernel's numerical search, which takes any model and decides every cell. */
export class Search implements Stage {
  private readonly kernel: Kernel;
  private readonly batch: Batch;
  private readonly search: number;
  private readonly scratch: number;
  private readonly n: number;

  /** Without `observed`, for R0 alone. */
  constructor(
    runtime: Runtime,
    problem: Problem,
    frozen: Frozen,
    private readonly observed: readonly Expr[] | undefined,
    capacity: number,
  ) {
    const g = problem.graph;
    const { rates, roles } = frozen;
    const n = rates.length;
    // The kernel keeps the rates, their sizes and the Jacobians of f, F and V in one array.
    const wide = n + 1;
    const isLarge = n > LARGE_MODEL;
    const slopes = (vector: readonly Expr[], matrix: number) =>
      (isLarge ? [] : jacobian(g, vector))
        .filter(({ column }) => column < wide)
        .map((entry) => ({ ...entry, at: (2 + matrix * wide + entry.row) * wide + entry.column }));
    // κ is state n, and state n + 1 + i marks state i as scaled.
    const scale = g.state(n);
    const factorOf = (sources: number[]): Expr =>
      g.select(g.sum(sources.map((state) => g.state(wide + state))), scale, g.one);
    const scaled = [...scaledRates(problem, frozen, factorOf), g.sub(g.one, scale)];
    const J = slopes(scaled, 0);
    const linearised = [...[...scaled, ...termSizes(g, scaled)].map((value, at) => ({ value, at })), ...J];
    const generation = [...slopes(frozen.incidence, 1), ...slopes(frozen.removal, 2)];
    const lifted = (isLarge ? [scaled, frozen.incidence, frozen.removal] : []).map((vector) =>
      liftedJacobian(g, vector, { first: wide, by: (state) => state < wide }),
    );
    const [liftedJ = [], ...liftedGeneration] = lifted.map(({ entries }) => valuesOf(entries));
    const routines: Expr[][] = [];
    routines[SearchRoutine.Linearise] = [...linearised.map(({ value }) => value), ...liftedJ];
    routines[SearchRoutine.Generation] = [...generation.map(({ value }) => value), ...liftedGeneration.flat()];
    routines[SearchRoutine.LineariseHealthy] = withoutInfection(g, frozen, routines[SearchRoutine.Linearise]);
    const uninfected = rates.map((rate, state) => (roles[state] & Role.Infected ? g.zero : rate));
    const isLinear = isAffine(withoutInfection(g, frozen, uninfected));
    const emitted = emitProgram(g, {
      valid: problem.valid,
      immuneCounters: frozen.immuneCounters,
      start: [...frozen.start, ...frozen.initial],
      functions: { rates, observe: observed },
      routines,
    });

    const kernel = new Kernel(runtime, emitted);
    const { cellRows } = emitted;
    const observables = observed?.length ?? 0;
    // The fields are in the order of `Layout` in assembly/equilibrium/search/system.ts.
    const layout = kernel.storeIntegers([
      n,
      kernel.storeIntegers([...roles, 0]),
      cellRows,
      observables,
      ...[linearised, generation].flatMap((entries) => [
        entries.length,
        kernel.storeIntegers(entries.map(({ at }) => at)),
      ]),
      Number(isLinear),
      ...[0, 1, 2].map((k) => (isLarge ? storeLifted(kernel, lifted[k], wide) : 0)),
      Math.max(observables, ...routines.map(({ length }) => length)),
      Math.max(0, ...lifted.map(({ sums }) => sums)),
    ]);
    this.n = n;
    this.kernel = kernel;
    this.search = kernel.exports.createSearch(layout);
    this.batch = new Batch(kernel, capacity, problem.varied.length, EquilibriumField.Values + observables);
    this.scratch = kernel.reserve(Math.max((MAX_EQUILIBRIA + 2) * n, 2 + 3 * n + 3 * n * n + observables));
  }

  get steps(): number {
    return this.kernel.exports.stepsTaken(this.search);
  }

  run(cells: Cells, endemic: boolean = this.observed !== undefined): Float64Array {
    const { batch } = this;
    batch.load(cells);
    for (let cell = 0; cell < cells.count; cell++)
      this.kernel.exports.searchCell(this.search, batch.panelOf(cell), batch.recordOf(cell), endemic);
    return batch.read(cells.count);
  }

  /** The states of the last cell's equilibria: the disease-free one, or the start if there is none, then the endemic ones. */
  list(): number[][] {
    const { kernel, scratch, n } = this;
    const length = kernel.exports.listFound(this.search, scratch);
    return Array.from({ length }, (_, k) => [...kernel.reals(scratch + 8 * k * n, n)]);
  }

  /** Of an equilibrium of the last cell. */
  describe(state: number[]): Root {
    const { kernel, scratch, n } = this;
    kernel.reals(scratch, n).set(state);
    const verdict = kernel.exports.describe(this.search, scratch, scratch + 8 * n);
    let at = scratch + 8 * n;
    const read = (length: number): number[] => {
      at += 8 * length;
      return [...kernel.reals(at - 8 * length, length)];
    };
    const matrix = (): number[][] => Array.from({ length: n }, () => read(n));
    const [noise, count] = read(2);
    const [real, imaginary] = [read(n), read(n)];
    const eigenvalues = real.slice(0, count).map((re, k) => ({ re, im: imaginary[k] }));
    return {
      state,
      verdict,
      noise,
      eigenvalues,
      jacobian: matrix(),
      F: matrix(),
      V: matrix(),
      observed: read(this.observed?.length ?? 0),
    };
  }
}
