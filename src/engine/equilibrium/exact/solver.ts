import { EquilibriumField, LANES, MAX_CROSSINGS, Outcome, Role } from "../../../../assembly/abi.ts";
import type { Expr } from "../../../model/graph/expr.ts";
import { emitProgram } from "../../emit/module.ts";
import { Batch, type Cells, Kernel, type Runtime } from "../../kernel.ts";
import type { Problem } from "../../problem.ts";
import type { Frozen } from "../frozen.ts";
import type { Stage } from "../stage.ts";
import type { ChainPlan, ExactPlan } from "./plan.ts";

const NONE = -1;
const mostRoots = (chains: readonly ChainPlan[]): number =>
  chains.reduce((sum, { degree, diagram }) => sum + (diagram ? MAX_CROSSINGS : Math.max(1, degree)), 0);

/** A plan, compiled and handed to the kernel. */
export class ExactSolver implements Stage {
  private readonly kernel: Kernel;
  private readonly batch: Batch;
  private readonly solver: number;
  private readonly listing: number;
  private readonly states: number;

  constructor(
    runtime: Runtime,
    problem: Problem,
    frozen: Frozen,
    plan: ExactPlan,
    observed: readonly Expr[],
    capacity: number,
  ) {
    const { healthy, reproduction, levels } = plan;
    const { endemic = [], uninfected = [] } = levels ?? {};
    const premises = [levels?.premises ?? problem.graph.zero];
    const routines = [
      reproduction.rows,
      premises,
      ...[...healthy, ...endemic, ...uninfected].flatMap((chain) => [
        chain.diagram ?? [],
        chain.polynomial,
        chain.place,
        chain.linearised.outputs,
      ]),
    ];
    const { bytes, cellRows } = emitProgram(problem.graph, {
      valid: problem.valid,
      start: frozen.start,
      functions: { observe: observed },
      routines,
    });
    const kernel = new Kernel(runtime, bytes);
    // The fields are in the order of assembly/equilibrium/exact/plan.ts.
    const link = (
      next: number,
      { degree, diagram, polynomial, place, linearised, members, infected }: ChainPlan,
    ): number =>
      kernel.storeIntegers([
        next,
        degree,
        diagram ? routines.indexOf(diagram) : NONE,
        ...[polynomial, place, linearised.outputs].map((routine) => routines.indexOf(routine)),
        members.length,
        infected,
        kernel.storeIntegers(members),
        linearised.blockSizes.length,
        linearised.absentBlocks,
        kernel.storeIntegers(linearised.blockSizes),
      ]);
    this.states = frozen.states.length;
    const stored = kernel.storeIntegers([
      this.states,
      problem.varied.length,
      cellRows,
      observed.length,
      Math.max(...routines.map(({ length }) => length)),
      healthy.reduce(link, 0),
      mostRoots(healthy),
      kernel.storeIntegers(plan.isAutonomous.map(Number)),
      kernel.storeIntegers(frozen.roles.map((role) => role & Role.Infectious)),
      routines.indexOf(reproduction.rows),
      reproduction.size,
      levels ? routines.indexOf(premises) : NONE,
      endemic.reduce(link, 0),
      uninfected.reduce(link, 0),
      levels?.withoutRest ?? NONE,
    ]);
    this.kernel = kernel;
    this.solver = kernel.exports.createExactSolver(stored);
    this.listing = kernel.reserve(mostRoots(endemic) * this.states);
    this.batch = new Batch(kernel, capacity, problem.varied.length, EquilibriumField.Values + observed.length);
  }

  get steps(): number {
    return this.kernel.exports.exactStepsTaken(this.solver);
  }

  run(cells: Cells): Float64Array {
    const { batch } = this;
    batch.load(cells);
    for (let first = 0; first < cells.count; first += LANES)
      this.kernel.exports.solveExactly(this.solver, batch.panelOf(first), cells.count - first, batch.recordOf(first));
    return batch.read(cells.count);
  }

  /** The states of one cell's endemic equilibria, or undefined if it is not decided. */
  list(cell: Cells): number[][] | undefined {
    const { batch, kernel, states, listing } = this;
    batch.load(cell);
    const length = kernel.exports.listExactly(this.solver, batch.inputs, batch.records, listing);
    if (batch.read(1)[EquilibriumField.SearchOutcome] === Outcome.Undecided) return undefined;
    return Array.from({ length }, (_, k) => [...kernel.reals(listing + 8 * k * states, states)]);
  }
}
