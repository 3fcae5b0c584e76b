// The time after which a quantity repeats. A second run logs each time that it rises through the middle of its range,
// which unlike the time of a peak is sharp on a plateau and at a jump too.

import { Outcome, RunField } from "../../../assembly/abi.ts";
import type { Expr } from "../../model/graph/expr.ts";
import { type Cells, type Runtime, someCells } from "../kernel.ts";
import type { Problem } from "../problem.ts";
import type { Log, Settings } from "./integrator.ts";
import { buildSystem } from "./system.ts";
import { type Solver, Trajectories } from "./trajectories.ts";

/** Swings that differ by less than this share of the mean one, in their length and in their bulk, are the same. */
const ALIKE = 1e-3;
/** A cycle must fit this many times better than any shorter one. A slow drift fits the longest a little better. */
const CLEARLY = 30;
/** In units of rtol: a range that is a smaller share of the quantity could be the solver's own. */
const FLAT = 1000;
/** What that tolerance is taken to be at most. */
const LOOSEST = 1e-6;
const MOST_SWINGS = 1000;
const CAPACITY = 128;

/** What a first run has found of the quantity in the window. */
export interface Extent {
  readonly cell: number;
  readonly least: number;
  readonly greatest: number;
  /** The model's own, or NaN. */
  readonly period: number;
}

const stepsOf = (values: readonly number[]): number[] => values.slice(1).map((value, k) => value - values[k]);

/** The window must hold two whole cycles, and nothing else. NaN where it does not. */
function cycleIn({ times, values }: Pick<Log, "times" | "values">, from: number, until: number): number {
  const [lengths, bulks] = [stepsOf(times), stepsOf(values)];
  const margin = Math.max(times[0] - from, until - times[times.length - 1]);
  if (!(margin <= (1 + ALIKE) * Math.max(...lengths))) return Number.NaN;
  const missOf = (steps: readonly number[], swings: number): number =>
    (steps.length * Math.max(...steps.map((step, k) => Math.abs(step - steps[k % swings])))) /
    steps.reduce((a, b) => a + b);
  let best = Number.POSITIVE_INFINITY;
  for (let swings = 1; 2 * swings <= lengths.length; swings++) {
    const miss = Math.max(missOf(lengths, swings), missOf(bulks, swings));
    const cycles = Math.floor(lengths.length / swings);
    if (miss <= ALIKE && CLEARLY * miss <= best) return (times[cycles * swings] - times[0]) / cycles;
    best = Math.min(best, miss);
  }
  return Number.NaN;
}

export class Cycles {
  private readonly trajectories: Trajectories;

  constructor(
    runtime: Runtime,
    problem: Problem,
    quantity: Expr,
    solver: Solver,
    private readonly settings: Settings,
  ) {
    const g = problem.graph;
    const height = g.div(g.sub(quantity, g.input(problem.inputs)), g.input(problem.inputs + 1));
    const inWindow = (expr: Expr): Expr =>
      g.select(g.apply("le", g.constant(settings.from ?? 0), g.time), expr, g.zero);
    const logged = { kind: "when", trigger: [inWindow(g.apply("lt", g.constant(0.5), height))] } as const;
    // A swing's bulk is the integral of the height squared, which is mostly that of its peak.
    const wanted = { observed: [], integrated: [inWindow(g.mul(height, height))], watched: [], logged, moreInputs: 2 };
    const system = buildSystem(problem, wanted, settings.rtol);
    this.trajectories = new Trajectories(runtime, problem, system, solver, {
      ...settings,
      capacity: CAPACITY,
      logRoom: MOST_SWINGS,
    });
  }

  /** Tells each cell's cycle, or why it has none. */
  run(cells: Cells, extents: readonly Extent[], tell: (cell: number, outcome: Outcome, cycle: number) => void): void {
    const { from = 0, until, rtol } = this.settings;
    const swinging = extents.filter(({ cell, least, greatest }) => {
      const swings = greatest - least > FLAT * Math.min(rtol, LOOSEST) * Math.max(greatest, -least);
      if (!swings) tell(cell, Outcome.NoCycle, Number.NaN);
      return swings;
    });
    for (let first = 0; first < swinging.length; first += CAPACITY) {
      const part = swinging.slice(first, first + CAPACITY);
      const { count, columns } = someCells(
        cells,
        part.map(({ cell }) => cell),
      );
      const scales = [
        Float64Array.from(part, ({ least }) => least),
        Float64Array.from(part, ({ least, greatest }) => greatest - least),
      ];
      const runs = this.trajectories.run({ count, columns: [...columns, ...scales] });
      for (const [k, { cell, period }] of part.entries()) {
        const { times, values, isWhole } = runs.log(k);
        // Being above the middle as the window opens is no rise.
        const skipped = Number(times[0] <= from + 1e-9 * until);
        const cycle = cycleIn({ times: times.slice(skipped), values: values.slice(skipped) }, from, until);
        const locked = period * Math.round(cycle / period);
        if (runs.records[k * runs.recordLength + RunField.Outcome] !== Outcome.Done)
          tell(cell, Outcome.NoCycle, Number.NaN);
        else if (!isWhole) tell(cell, Outcome.TooManyCycles, Number.NaN);
        else if (Number.isNaN(cycle)) tell(cell, Outcome.NoCycle, cycle);
        else tell(cell, Outcome.Done, Math.abs(cycle - locked) <= ALIKE * period ? locked : cycle);
      }
    }
  }
}
