import { CellRow, EquilibriumField, LANES, Outcome, Regime, ROW } from "../../../../assembly/abi.ts";
import type { Expr } from "../../../model/graph/expr.ts";
import { emitProgram } from "../../emit/module.ts";
import { Batch, type Cells, Kernel, type Runtime } from "../../kernel.ts";
import type { Problem } from "../../problem.ts";
import type { Stage } from "../stage.ts";
import type { Formulas } from "./formulas.ts";

/** The rows that the compiled formulas write. The observed follow. */
const Row = { R0: CellRow.Start, R0Holds: CellRow.Start + 1, AllHolds: CellRow.Start + 2, Observed: CellRow.Start + 3 };

/** Fills the records of the cells in which the closed forms hold, two cells at a time and with no iteration. */
export class ClosedFormSolver implements Stage {
  readonly steps = 0;
  private readonly kernel: Kernel;
  private readonly batch: Batch;
  private readonly rows: number;
  private readonly panels: number;

  /** Without `observed`, for R0 alone. */
  constructor(
    runtime: Runtime,
    { graph: g, varied }: Problem,
    formulas: Formulas,
    observed: readonly Expr[] | undefined,
    capacity: number,
  ) {
    const rest = observed && formulas.rest();
    const allHolds = observed ? g.mul(formulas.r0Holds, rest?.holds ?? g.zero) : formulas.r0Holds;
    const outputs = [
      formulas.r0,
      formulas.r0Holds,
      allHolds,
      ...(rest ? g.withStates(observed, (state) => rest.state[state]) : []),
    ];
    // They depend on the inputs alone, so `prepare` computes them, as it does a start.
    const emitted = emitProgram(g, { valid: g.one, start: outputs, functions: {} });
    this.kernel = new Kernel(runtime, emitted);
    const { cellRows } = emitted;
    this.batch = new Batch(this.kernel, capacity, varied.length, EquilibriumField.Values + (observed?.length ?? 0));
    this.rows = cellRows;
    this.panels = this.kernel.reserve(Math.ceil(capacity / LANES) * cellRows * LANES);
  }

  run(cells: Cells): Float64Array {
    const { batch, rows, panels, kernel } = this;
    const { count } = cells;
    batch.load(cells);
    const blocks = Math.ceil(count / LANES);
    for (let block = 0; block < blocks; block++)
      kernel.model.prepare(batch.panelOf(block * LANES), panels + block * rows * ROW, 0, 0, ROW);
    const out = kernel.reals(panels, blocks * rows * LANES);
    const records = batch.read(count);
    const { recordLength } = batch;
    for (let cell = 0, at = 0; cell < count; cell++, at += recordLength) {
      const lane = (cell - (cell % LANES)) * rows + (cell % LANES);
      const r0 = out[lane + Row.R0 * LANES];
      records[at + EquilibriumField.Outcome] = out[lane + Row.R0Holds * LANES] === 1 ? Outcome.Done : Outcome.Undecided;
      records[at + EquilibriumField.R0] = r0;
      records[at + EquilibriumField.Notes] = 0;
      records[at + EquilibriumField.SearchOutcome] =
        out[lane + Row.AllHolds * LANES] === 1 ? Outcome.Done : Outcome.Undecided;
      records[at + EquilibriumField.Regime] = r0 > 1 ? Regime.Endemic : Regime.DiseaseFree;
      records[at + EquilibriumField.LevelOutcome] = Outcome.Done;
      for (let row = Row.Observed; row < rows; row++)
        records[at + EquilibriumField.Values + row - Row.Observed] = out[lane + row * LANES];
    }
    return records;
  }
}
