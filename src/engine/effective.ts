// The reproduction number at a state that has infection in it: the spectral radius of F V⁻¹, where F and V hold each
// flow per head of the infected who cause it. Unlike a derivative, that leaves N alone, and is 1 where they are steady.

import { CellRow, LANES, ROW } from "../../assembly/abi.ts";
import type { Term } from "../model/flows/terms.ts";
import { jacobian } from "../model/graph/derive.ts";
import { type Expr, Table } from "../model/graph/expr.ts";
import { emitProgram } from "./emit/module.ts";
import { generationRadius } from "./equilibrium/generation.ts";
import { Generation } from "./equilibrium/sparse/generation.ts";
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

/**
 * The new infections and the other gains of each infected state, in which only the infected who cause a flow are
 * still states. All else is as `placed` gives it.
 */
function flowsPerHead(problem: Problem, infected: readonly number[], placed: (expr: Expr) => Expr): [Expr[], Expr[]] {
  const { graph: g, flows } = problem;
  const { splitter } = flows;
  const known = new Table<Expr>();
  const linear = (carrier: Expr): Expr => {
    const parts = (): Expr[] =>
      carrier.op !== "state" && splitter.isAmount(carrier)
        ? splitter.split(carrier).map((part) => flowOf(part, () => true))
        : perHead(problem, carrier).map(({ column, value }) => g.mul(placed(value), g.state(column)));
    known.set(carrier, known.get(carrier) ?? g.sum(parts()));
    return known.get(carrier) as Expr;
  };
  const flowOf = (term: Term, isOwner: (factor: Expr) => boolean): Expr => {
    const carriers = term.over.filter((factor) => splitter.needsInfected(factor));
    const carrier = carriers.find(isOwner) ?? carriers[0];
    if (!carrier) return g.zero;
    const others = g.product([
      g.constant(term.sign),
      term.coefficient,
      ...term.over.toSpliced(term.over.indexOf(carrier), 1),
    ]);
    return g.mul(placed(g.div(others, g.product(term.under))), linear(carrier));
  };
  // An infection counts for whoever infects, and any other flow for the compartment that it leaves.
  const infection = (state: number, term: Term): Expr => flowOf(term, (factor) => factor !== g.state(state));
  const transfer = (state: number, term: Term): Expr => {
    const leaves = term.sign < 0 ? [state] : flows.partners(state, term);
    return flowOf(term, (factor) => factor.op === "state" && leaves.includes(factor.value));
  };
  const sums = (flow: typeof transfer, isNew: boolean): Expr[] =>
    infected.map((state) =>
      g.sum(
        flows.terms[state].filter((term) => flows.infectionTerms.has(term) === isNew).map((term) => flow(state, term)),
      ),
    );
  return [sums(infection, true), sums(transfer, false)];
}

/** The rows that are computed for a cell. A square matrix follows, or for many infected the entries of F and V. */
const Row = { Holds: CellRow.Start, Radius: CellRow.Start + 1, Matrix: CellRow.Start + 2 };
/** Formulas for the radius grow with the cube of the infected states. */
const MOST_IN_FORMULAS = 12;

export class EffectiveNumber {
  private readonly kernel: Kernel;
  private readonly batch: Batch;
  private readonly rows: number;
  private readonly panel: number;
  /** After a block's panel is filled: the part of each lane's radius that the formulas leave to the kernel. */
  private readonly rest: (count: number) => (lane: number) => number;

  /** `place` gives the states and the time in terms of a cell's `inputs`, of which the first are the problem's own. */
  constructor(
    runtime: Runtime,
    problem: Problem,
    place: { states: readonly Expr[]; time: Expr; inputs: number },
    capacity: number,
  ) {
    const { graph: g, flows } = problem;
    const known = new Table<Expr>();
    const change = (expr: Expr): Expr | undefined =>
      expr.op === "state" ? place.states[expr.value] : expr === g.time ? place.time : undefined;
    const placed = (expr: Expr): Expr => g.rewrite(problem.bind([expr]), change, undefined, known)[0];
    const infected = [...flows.infected].filter((state) => !flows.counters.has(state));
    const [incidence, gains] = flowsPerHead(problem, infected, placed);
    const generation = infected.length > MOST_IN_FORMULAS ? new Generation(g, infected, incidence, gains) : undefined;
    const dense = (rows: readonly Expr[]): Expr[][] => {
      const matrix = rows.map(() => infected.map(() => g.zero));
      for (const { row, column, value } of jacobian(g, rows)) matrix[row][infected.indexOf(column)] = value;
      return matrix;
    };
    const conditions: Expr[] = [];
    const { radius, matrix, size } = generation
      ? { radius: g.zero, matrix: generation.values, size: 0 }
      : generationRadius(g, dense(incidence), dense(gains), conditions);
    const start = [g.product([...new Set(conditions)]), radius, ...matrix];
    const emitted = emitProgram(g, { valid: problem.valid, start, functions: {} });
    const kernel = new Kernel(runtime, emitted);
    const { exports } = kernel;
    this.kernel = kernel;
    this.batch = new Batch(kernel, capacity, place.inputs, 0);
    this.rows = emitted.cellRows;
    this.panel = kernel.reserve(this.rows * LANES);
    const entries = this.panel + Row.Matrix * ROW;
    const solver = generation ? exports.createPerron(generation.store(kernel)) : exports.createSpectrum(size);
    this.rest = (count) => {
      if (!generation) return (lane) => size && exports.radiusOf(solver, entries + 8 * lane, size);
      const radii = kernel.reals(exports.perronRoots(solver, entries, count) >>> 0, count);
      return (lane) => radii[lane];
    };
  }

  /** Each cell's number, until the next run: NaN where it is not finite, and undefined where a requirement is broken. */
  run(cells: Cells): (cell: number) => number | undefined {
    const { kernel, batch, panel } = this;
    batch.load(cells);
    // A block is computed when one of its cells is first asked for.
    let block: { first: number; out: Float64Array; rest: (lane: number) => number } | undefined;
    return (cell) => {
      const lane = cell % LANES;
      if (block?.first !== cell - lane) {
        kernel.model.prepare(batch.panelOf(cell - lane), panel, 0, 0, ROW);
        const rest = this.rest(Math.min(LANES, cells.count - cell + lane));
        block = { first: cell - lane, out: kernel.reals(panel, this.rows * LANES), rest };
      }
      const { out } = block;
      if (out[lane + CellRow.Valid * LANES] === 0) return undefined;
      const radius = Math.max(out[lane + Row.Radius * LANES], block.rest(lane));
      return out[lane + Row.Holds * LANES] === 1 && Number.isFinite(radius) ? radius : Number.NaN;
    };
  }
}
