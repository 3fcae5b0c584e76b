// The reproduction number at a state that has infection in it: the spectral radius of F V⁻¹, where F and V hold each
// flow per head of the infected who cause it. Unlike a derivative, that leaves N alone, and is 1 where they are steady.

import { CellRow, LANES, ROW } from "../../assembly/abi.ts";
import { jacobian } from "../model/graph/derive.ts";
import type { Expr } from "../model/graph/expr.ts";
import { emitProgram } from "./emit/module.ts";
import { generationRadius } from "./equilibrium/generation.ts";
import { Batch, type Cells, Kernel, type Runtime } from "./kernel.ts";
import type { Problem } from "./problem.ts";

/** What a factor that is zero without the infected comes to for each of them: it is the sum of these times the states. */
function perHead({ graph: g, flows }: Problem, factor: Expr): { column: number; value: Expr }[] {
  if (factor.op === "state") return [{ column: factor.value, value: g.one }];
  const slopes = jacobian(g, [factor]).filter(({ column }) => flows.infected.has(column));
  const tangent = g.sum(slopes.map(({ column, value }) => g.mul(value, g.state(column))));
  // Where a factor of one state has levelled off, its slope says nothing of its size.
  const [whole, weights] =
    slopes.length > 1 ? [tangent, slopes.map(({ value }) => value)] : [g.state(slopes[0].column), [g.one]];
  return slopes.map(({ column, value }, k) => ({
    column,
    value: g.select(whole, g.div(g.mul(factor, weights[k]), whole), value),
  }));
}

/** F and -V over the infected, with their parameters named. */
function flowsPerHead(problem: Problem): [Expr[][], Expr[][]] {
  const { graph: g, flows } = problem;
  const infected = [...flows.infected].filter((state) => !flows.counters.has(state));
  const [F, A] = [0, 1].map(() => infected.map(() => infected.map(() => g.zero)));
  for (const [row, state] of infected.entries()) {
    for (const term of flows.terms[state]) {
      const carriers = term.over.filter((factor) => flows.splitter.needsInfected(factor));
      // An infection counts for whoever infects, and any other flow for the compartment that it leaves.
      const leaves = term.sign < 0 ? [state] : flows.partners(state, term);
      const isOwner = (factor: Expr): boolean =>
        flows.infectionTerms.has(term)
          ? factor !== g.state(state)
          : factor.op === "state" && leaves.includes(factor.value);
      const carrier = carriers.find(isOwner) ?? carriers[0];
      if (!carrier) continue;
      const others = g.product([
        g.constant(term.sign),
        term.coefficient,
        ...term.over.toSpliced(term.over.indexOf(carrier), 1),
      ]);
      const entries = (flows.infectionTerms.has(term) ? F : A)[row];
      for (const { column, value } of perHead(problem, carrier)) {
        const at = infected.indexOf(column);
        entries[at] = g.add(entries[at], g.mul(g.div(others, g.product(term.under)), value));
      }
    }
  }
  return [F, A];
}

/** The rows that are computed for a cell. A square matrix follows. */
const Row = { Holds: CellRow.Start, Radius: CellRow.Start + 1, Matrix: CellRow.Start + 2 };

export class EffectiveNumber {
  private readonly kernel: Kernel;
  private readonly batch: Batch;
  private readonly rows: number;
  private readonly panels: number;
  private readonly size: number;
  private readonly spectrum: number;

  /** `place` gives the states and the time in terms of a cell's `inputs`, of which the first are the problem's own. */
  constructor(
    runtime: Runtime,
    problem: Problem,
    place: { states: readonly Expr[]; time: Expr; inputs: number },
    capacity: number,
  ) {
    const g = problem.graph;
    const placed = (row: readonly Expr[]): Expr[] =>
      g.rewrite(problem.bind(row), (expr) =>
        expr.op === "state" ? place.states[expr.value] : expr === g.time ? place.time : undefined,
      );
    const [F, A] = flowsPerHead(problem).map((matrix) => matrix.map(placed));
    const conditions: Expr[] = [];
    const { radius, matrix, size } = generationRadius(g, F, A, conditions);
    const start = [g.product([...new Set(conditions)]), radius, ...matrix];
    const { bytes, cellRows } = emitProgram(g, { valid: problem.valid, start, functions: {} });
    this.kernel = new Kernel(runtime, bytes);
    this.batch = new Batch(this.kernel, capacity, place.inputs, 0);
    this.panels = this.kernel.reserve(Math.ceil(capacity / LANES) * cellRows * LANES);
    this.spectrum = this.kernel.exports.createSpectrum(size);
    [this.rows, this.size] = [cellRows, size];
  }

  /** Each cell's number, until the next run: NaN where it is not finite, and undefined where a requirement is broken. */
  run(cells: Cells): (cell: number) => number | undefined {
    const { kernel, batch, rows, panels, size } = this;
    batch.load(cells);
    const blocks = Math.ceil(cells.count / LANES);
    for (let block = 0; block < blocks; block++)
      kernel.model.prepare(batch.panelOf(block * LANES), panels + block * rows * ROW, 0, 0, ROW);
    const out = kernel.reals(panels, blocks * rows * LANES);
    return (cell) => {
      const lane = (cell - (cell % LANES)) * rows + (cell % LANES);
      if (out[lane + CellRow.Valid * LANES] === 0) return undefined;
      const rest = size && kernel.exports.radiusOf(this.spectrum, panels + 8 * lane + Row.Matrix * ROW, size);
      const radius = Math.max(out[lane + Row.Radius * LANES], rest);
      return out[lane + Row.Holds * LANES] === 1 && Number.isFinite(radius) ? radius : Number.NaN;
    };
  }
}
