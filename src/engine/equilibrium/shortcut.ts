import { LANES, Outcome, Regime, RestField, ROW } from "../../../assembly/abi.ts";
import type { Expr } from "../../model/graph/expr.ts";
import { emitFormulas } from "../emit/module.ts";
import type { Batch, Kernel, ModelFunction } from "../kernel.ts";
import type { Problem } from "../problem.ts";
import type { Formulas } from "./formulas.ts";

/** The rows that the compiled formulas write. The observed follow. */
enum Row {
  R0,
  R0Holds,
  AllHolds,
  Observed,
}

/** Fills the records of the cells in which the closed forms hold, two cells at a time and with no iteration. */
export class Shortcut {
  private readonly compute: ModelFunction;
  private readonly rows: number;
  private readonly inputRows: number;
  private readonly panels: number;

  /** Without `observed`, for R0 alone. */
  constructor(
    private readonly kernel: Kernel,
    private readonly batch: Batch,
    { graph: g, varied }: Problem,
    formulas: Formulas,
    observed: readonly Expr[] | undefined,
  ) {
    const rest = observed && formulas.rest();
    const allHolds = observed ? g.mul(formulas.r0Holds, rest?.holds ?? g.zero) : formulas.r0Holds;
    const outputs = [
      formulas.r0,
      formulas.r0Holds,
      allHolds,
      ...(rest ? g.withStates(observed, (state) => rest.state[state]) : []),
    ];
    this.compute = kernel.link(emitFormulas(g, outputs)).compute;
    this.rows = outputs.length;
    this.inputRows = varied.length;
    this.panels = kernel.reserve(Math.ceil(batch.capacity / LANES) * this.rows * LANES);
  }

  /** `search` is given the other cells. Its R0 gives way to the formula's, so that R0 has the same bits whatever else is asked for. */
  run(count: number, search: (cells: number[]) => void): void {
    const { batch, rows, panels } = this;
    const blocks = Math.ceil(count / LANES);
    for (let block = 0; block < blocks; block++)
      this.compute(batch.inputs + block * this.inputRows * ROW, panels + block * rows * ROW, 0, 0, ROW);
    const out = this.kernel.reals(panels, blocks * rows * LANES);
    const laneOf = (cell: number): number => (cell - (cell % LANES)) * rows + (cell % LANES);
    const records = batch.read(count);
    const { recordLength } = batch;
    const others: number[] = [];
    for (let cell = 0, at = 0; cell < count; cell++, at += recordLength) {
      const lane = laneOf(cell);
      if (out[lane + Row.AllHolds * LANES] !== 1) {
        others.push(cell);
        continue;
      }
      records[at + RestField.Outcome] = Outcome.Done;
      records[at + RestField.Notes] = 0;
      records[at + RestField.R0] = out[lane];
      records[at + RestField.SearchOutcome] = Outcome.Done;
      records[at + RestField.Regime] = out[lane] > 1 ? Regime.Endemic : Regime.DiseaseFree;
      records[at + RestField.LevelOutcome] = Outcome.Done;
      for (let row = Row.Observed; row < rows; row++)
        records[at + RestField.Values + row - Row.Observed] = out[lane + row * LANES];
    }
    if (others.length) search(others);
    for (const cell of others) {
      if (out[laneOf(cell) + Row.R0Holds * LANES] === 1)
        records[cell * recordLength + RestField.R0] = out[laneOf(cell)];
    }
  }
}
