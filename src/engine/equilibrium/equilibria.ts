// Five methods, each more general and slower than the one before, pass on the cells that they cannot vouch for: a closed
// form for one flux of infection, sparse matrices for a large model, elimination to one polynomial on each face, the
// bifurcation diagram of one infection, and a numerical search.

import { EquilibriumField, Outcome } from "../../../assembly/abi.ts";
import type { Expr } from "../../model/graph/expr.ts";
import { lazy } from "../../model/lazy.ts";
import { LARGE_MODEL } from "../../model/limits.ts";
import { type Cells, type Runtime, someCells } from "../kernel.ts";
import type { Problem } from "../problem.ts";
import { closedForm } from "./closed-form/formulas.ts";
import { ClosedFormSolver } from "./closed-form/solver.ts";
import { planExactly } from "./exact/plan.ts";
import { exactSolver } from "./exact/solver.ts";
import { type Frozen, freeze } from "./frozen.ts";
import { type Root, Search } from "./search.ts";
import { planSparsely } from "./sparse/plan.ts";
import { sparseSolver } from "./sparse/solver.ts";
import type { BlockSolver, Stage } from "./stage.ts";

/** From this many states on, sparse matrices are quicker than dense ones in lanes, and far quicker to derive. */
const SPARSE_FROM = 20;

/** R0 and the equilibria of cells, with the `wanted` levels read at the endemic one. A method is compiled when a cell first needs it. */
export class Equilibria {
  readonly frozen: Frozen;
  readonly recordLength: number;
  /** The cells that each method has been given, and the linear systems that they have solved. */
  readonly effort = { cells: [0, 0, 0, 0, 0], steps: 0 };
  readonly search: () => Search;
  private readonly listers: readonly (() => BlockSolver | undefined)[];
  private readonly stages: readonly (() => Stage | undefined)[];
  /** The field that says whether a cell has all that is asked for. */
  private readonly verdict: EquilibriumField;

  /** With nothing `wanted`, for R0 alone. */
  constructor(runtime: Runtime, problem: Problem, wanted: readonly Expr[] | undefined, capacity: number) {
    const frozen = freeze(problem);
    const levels = frozen.shares ? [...(wanted ?? []), ...problem.bind([frozen.shares.drift])] : wanted;
    const observed = levels && frozen.adapt(levels);
    this.frozen = frozen;
    this.recordLength = EquilibriumField.Values + (observed?.length ?? 0);
    this.verdict = levels ? EquilibriumField.SearchOutcome : EquilibriumField.Outcome;
    const plans = planExactly(problem, frozen, levels !== undefined);
    const sparsePlan = lazy(() =>
      frozen.states.length >= SPARSE_FROM ? planSparsely(problem, frozen, levels !== undefined) : undefined,
    );
    const sparse = lazy(() => {
      const plan = sparsePlan();
      return plan && sparseSolver(runtime, problem, frozen, plan, observed ?? [], capacity);
    });
    const next = (): BlockSolver | undefined => {
      // For the few cells that the sparse method leaves, the algebra of a large model would cost more than the search.
      if (frozen.states.length > LARGE_MODEL && (sparsePlan()?.endemic || sparsePlan()?.drains)) return undefined;
      const { done, value } = plans.next();
      return done ? undefined : exactSolver(runtime, problem, frozen, value, observed ?? [], capacity);
    };
    this.listers = [sparse, lazy(next), lazy(next)];
    this.search = lazy(() => new Search(runtime, problem, frozen, observed, capacity));
    const direct = lazy(() => {
      const formulas = closedForm(problem, frozen);
      return formulas && new ClosedFormSolver(runtime, problem, formulas, observed, capacity);
    });
    this.stages = [direct, ...this.listers, this.search];
  }

  get isInShares(): boolean {
    return this.frozen.shares !== undefined;
  }

  /** A record for each cell, good until the next run. */
  run(cells: Cells): Float64Array {
    return this.runFrom(0, cells);
  }

  /** How fast the total grows where a cell's levels are read. Zero unless the model is taken in shares. */
  growthIn(records: Float64Array, cell: number): number {
    const at = cell * this.recordLength;
    const isRead = this.frozen.shares && records[at + EquilibriumField.LevelOutcome] === Outcome.Done;
    return isRead ? records[at + this.recordLength - 1] : 0;
  }

  /**
   * One cell's record, as a sweep has it, and all its equilibria.
   * The first is the disease-free state, if the record says that there is one.
   */
  inspect(inputs: readonly number[]): { record: Float64Array; roots: Root[] } {
    const cell = { count: 1, columns: inputs.map((value) => Float64Array.of(value)) };
    const record = this.run(cell).slice();
    let known: number[][] | undefined;
    for (const solver of this.listers) known ??= solver()?.list(cell);
    const search = this.search();
    search.run(cell, !known);
    return { record, roots: [...search.list(), ...(known ?? [])].map((state) => search.describe(state)) };
  }

  private runFrom(first: number, cells: Cells): Float64Array {
    const stage = this.stages[first]();
    if (!stage) return this.runFrom(first + 1, cells);
    const before = stage.steps;
    const records = stage.run(cells);
    this.effort.cells[first] += cells.count;
    this.effort.steps += stage.steps - before;
    const { recordLength, verdict } = this;
    const open: number[] = [];
    for (let cell = 0; cell < cells.count; cell++) {
      if (records[cell * recordLength + verdict] === Outcome.Undecided) open.push(cell);
    }
    if (!open.length) return records;
    const later = this.runFrom(first + 1, someCells(cells, open));
    for (let k = 0; k < open.length; k++) {
      const at = open[k] * recordLength;
      const r0 = records[at + EquilibriumField.R0];
      const hasR0 = records[at + EquilibriumField.Outcome] === Outcome.Done;
      for (let field = 0; field < recordLength; field++) records[at + field] = later[k * recordLength + field];
      if (!hasR0) continue;
      // The first method's R0 stands, so that R0 has the same bits whatever else is asked for.
      records[at + EquilibriumField.R0] = r0;
      records[at + EquilibriumField.Outcome] = Outcome.Done;
    }
    return records;
  }
}
