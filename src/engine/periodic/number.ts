// The periodic reproduction number: what F must be divided by for a trace of infection to neither grow nor shrink
// from one period to the next (Bacaër and Guernaoui 2006; Wang and Zhao 2008).

import { CellRow, EquilibriumField, LANES, Outcome, ROW, Role } from "../../../assembly/abi.ts";
import type { Expr } from "../../model/graph/expr.ts";
import type { Graph } from "../../model/graph/graph.ts";
import { exp, log } from "../../model/portable-math.ts";
import { emitProgram } from "../emit/module.ts";
import { Batch, type Cells, Kernel, type Runtime } from "../kernel.ts";
import type { Problem } from "../problem.ts";
import { Dense } from "./dense.ts";
import { type Carried, factorInput, Passage, type Passed } from "./passage.ts";
import { RisingRoot } from "./root.ts";
import { type Season, seasonOf } from "./season.ts";
import { Settling } from "./settling.ts";

/** A trace that loses less than this share in a period without new infections does not empty. */
const LEAST_LOSS = 1e-12;
/** The loosest for the runs that give R0, whose error is about as large; and that of the averages that give a first guess. */
const RTOL = 1e-9;
const ROUGH_RTOL = 1e-3;
const MOST_ROUNDS = 200;
const RECORD = EquilibriumField.Values + 1;

/** The share of R0 by which it may be off. */
export const periodicNoise = (rtol = RTOL): number => 10 * Math.min(rtol, RTOL);

const traceOf = (g: Graph, { size, incidence }: Season): Expr[] => incidence.map((_, row) => g.state(size + row));
const jumpsOf = (g: Graph, season: Season): Expr[][] =>
  season.events.map(({ values }) => traceOf(g, season).map((state) => values.get(state) ?? state));

/** The trace as its shape and then the logarithm of its size, since a season can change that by any factor. */
function growing(g: Graph, season: Season, factor: Expr): Carried {
  const shape = traceOf(g, season);
  const logarithm = g.state(season.size + shape.length);
  const slopes = season.incidence.map((gain, row) => g.sub(g.mul(factor, gain), season.removal[row]));
  const unitOf = (parts: readonly Expr[]): Expr => g.select(g.sum(parts), g.sum(parts), g.one);
  const growth = g.div(g.sum(slopes), unitOf(shape));
  const rescaled = (after: Expr[]): Expr[] =>
    after.every((value, row) => value === shape[row])
      ? [...shape, logarithm]
      : [...after.map((value) => g.div(value, unitOf(after))), g.add(logarithm, g.apply("log", unitOf(after)))];
  return {
    columns: shape.length,
    rates: [...slopes.map((slope, row) => g.sub(slope, g.mul(growth, shape[row]))), growth],
    roles: [...shape.map(() => Role.Infected), Role.Logarithm],
    jumps: jumpsOf(g, season).map(rescaled),
  };
}

/** A fixed trace, and then the integrals of F and of V times it. What an event takes from the infected counts in V. */
function averaging(g: Graph, season: Season): Carried {
  const trace = traceOf(g, season);
  const [gains, losses] = [1, 2].map((part) => trace.map((_, row) => g.state(season.size + part * trace.length + row)));
  return {
    columns: trace.length,
    rates: [...trace.map(() => g.zero), ...season.incidence, ...season.removal],
    jumps: jumpsOf(g, season).map((after) => [
      ...trace,
      ...gains,
      ...losses.map((loss, row) => (after[row] === trace[row] ? loss : g.add(loss, g.sub(trace[row], after[row])))),
    ]),
  };
}

const failureOf = (outcome: Outcome): Outcome =>
  outcome === Outcome.NeverSettles || outcome === Outcome.BlowUp ? Outcome.NeverSettles : Outcome.PeriodFailed;

export class PeriodicNumber {
  readonly isInShares: boolean;
  private readonly season: Season;
  private readonly noise: number;
  /** It computes the starts, and does the linear algebra. */
  private readonly kernel: Kernel;
  private readonly batch: Batch;
  private readonly panel: number;
  private readonly dense: Dense;
  private readonly settling?: Settling;
  private readonly averages: Passage;
  private readonly growth: Passage;

  constructor(
    private readonly runtime: Runtime,
    private readonly problem: Problem,
    capacity: number,
    rtol = RTOL,
  ) {
    this.noise = periodicNoise(rtol);
    const g = problem.graph;
    const season = seasonOf(problem);
    const emitted = emitProgram(g, { valid: problem.valid, start: [season.repeats, ...season.start], functions: {} });
    this.season = season;
    this.isInShares = season.drift !== g.zero;
    this.kernel = new Kernel(runtime, emitted);
    this.batch = new Batch(this.kernel, capacity, problem.inputs, 0);
    this.panel = this.kernel.reserve(emitted.cellRows * LANES);
    this.dense = new Dense(this.kernel, season.incidence.length);
    if (season.size) this.settling = new Settling(runtime, problem, season, this.kernel, Math.min(rtol, RTOL));
    this.growth = new Passage(runtime, problem, season, growing(g, season, factorInput(problem)), Math.min(rtol, RTOL));
    this.averages = new Passage(runtime, problem, season, averaging(g, season), ROUGH_RTOL);
  }

  /** A record for each cell, with R0 and its outcome where `Equilibria` has them. */
  run(cells: Cells): Float64Array {
    const { records, states } = this.settle(cells);
    const fail = (cell: number, outcome: Outcome): void => {
      records[cell * RECORD + EquilibriumField.Outcome] = outcome;
    };
    let open = openIn(records);
    const roots = Array.from({ length: cells.count }, () => new RisingRoot(1, 1, this.noise));
    const factors = new Float64Array(cells.count).fill(1);
    this.averages.run(cells, open, states, factors, (cell, passed) => {
      const [factor, slope] = [1 / this.radiusOver(passed, "F"), 1 / this.radiusOver(passed, "1")];
      if (!(factor > 0 && Number.isFinite(factor + slope))) return;
      roots[cell] = new RisingRoot(factor, slope, this.noise);
      factors[cell] = factor;
    });
    for (let round = 0; round < MOST_ROUNDS && open.length; round++) {
      const left: number[] = [];
      this.growth.run(cells, open, states, factors, (cell, passed) => {
        if (passed.outcome !== Outcome.Done)
          return fail(cell, passed.outcome === Outcome.NotFinite ? Outcome.NoDerivative : Outcome.PeriodFailed);
        const growth = this.logarithmOfRadius(passed);
        if (passed.arrivals !== 0) return fail(cell, Outcome.InfectionArrives);
        if (Number.isNaN(growth)) return fail(cell, Outcome.PeriodFailed);
        if (factors[cell] === 0 && growth > -LEAST_LOSS) return fail(cell, Outcome.NobodyLeaves);
        if (!roots[cell].take(growth)) left.push(cell);
        factors[cell] = roots[cell].guess;
        records[cell * RECORD + EquilibriumField.R0] = 1 / factors[cell];
        records[cell * RECORD + EquilibriumField.Values] = passed.drift;
      });
      open = left;
    }
    for (const cell of open) fail(cell, Outcome.PeriodFailed);
    return records;
  }

  /** How fast the total grows on average. Zero unless the model is taken in shares. */
  growthIn(records: Float64Array, cell: number): number {
    return records[cell * RECORD + EquilibriumField.Values];
  }

  /** For one cell, the spectral radius of F V⁻¹ with each averaged over the period. NaN where that has no value. */
  averaged(cells: Cells): number {
    const { runtime, problem, season } = this;
    const { records, states } = this.settle(cells);
    let radius = Number.NaN;
    const passage = new Passage(runtime, problem, season, averaging(problem.graph, season), RTOL);
    passage.run(cells, openIn(records), states, new Float64Array(1), (_, passed) => {
      radius = this.radiusOver(passed, "F");
    });
    return radius;
  }

  /** From the averages, the spectral radius of F V⁻¹, or of V⁻¹, which is the longest stay in periods. */
  private radiusOver({ outcome, entry }: Passed, numerator: "F" | "1"): number {
    const { dense } = this;
    const size = this.season.incidence.length;
    const first = numerator === "F" ? size : 0;
    const stays = dense
      .solve(
        (row, column) => entry(2 * size + row, column),
        (row, k) => entry(first + row, k),
        size,
      )
      .slice();
    return outcome === Outcome.Done ? dense.radius((row, column) => stays[column * size + row]) : Number.NaN;
  }

  /** The disease-free solution at the start of a period, with a column for each state. */
  private settle(cells: Cells): { records: Float64Array; states: Float64Array[] } {
    const { kernel, batch, panel, season } = this;
    const records = new Float64Array(cells.count * RECORD);
    const states = season.start.map(() => new Float64Array(cells.count));
    batch.load(cells);
    const rows = kernel.reals(panel, (CellRow.Start + 1 + season.size) * LANES);
    for (let cell = 0; cell < cells.count; cell++) {
      if (cell % LANES === 0) kernel.model.prepare(batch.panelOf(cell), panel, 0, 0, ROW);
      const row = (index: number): number => rows[index * LANES + (cell % LANES)];
      const outcome = !row(CellRow.Valid) ? Outcome.Invalid : row(CellRow.Start) ? Outcome.Done : Outcome.NotPeriodic;
      records[cell * RECORD + EquilibriumField.Outcome] = outcome;
      for (const [state, column] of states.entries()) column[cell] = row(CellRow.Start + 1 + state);
    }
    this.settling?.run(cells, openIn(records), states, (cell, outcome) => {
      records[cell * RECORD + EquilibriumField.Outcome] = failureOf(outcome);
    });
    return { records, states };
  }

  private logarithmOfRadius({ entry }: Passed): number {
    const size = this.season.incidence.length;
    let largest = Number.NEGATIVE_INFINITY;
    for (let column = 0; column < size; column++) largest = Math.max(largest, entry(size, column));
    return largest + log(this.dense.radius((row, column) => entry(row, column) * exp(entry(size, column) - largest)));
  }
}

function openIn(records: Float64Array): number[] {
  const all = Array.from({ length: records.length / RECORD }, (_, cell) => cell);
  return all.filter((cell) => records[cell * RECORD + EquilibriumField.Outcome] === Outcome.Done);
}
