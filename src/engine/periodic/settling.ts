// The periodic disease-free solution that a start settles to. Each round is an implicit step of many periods on the map
// from one period to the next (pseudo-transient continuation): Newton's method in the end, but keeping conserved totals.

import { Outcome } from "../../../assembly/abi.ts";
import { differentiate } from "../../model/graph/derive.ts";
import { type Expr, isAffine, Uses } from "../../model/graph/expr.ts";
import type { Cells, Kernel, Runtime } from "../kernel.ts";
import type { Problem } from "../problem.ts";
import { Dense } from "./dense.ts";
import { Passage, type Passed } from "./passage.ts";
import type { Season } from "./season.ts";

/** Periods in a step. Beyond this, rounding would move a conserved total by over 1e-10. */
const LONGEST = 1e6;
/** A nonlinear model starts with one period, and takes this many times more in each round. */
const LENGTHENING = 10;
/** A step that moves no state by more than this share of itself is the last. */
const SETTLED = 1e-8;
/** A state below this share of the largest counts as of that size. */
const SMALL = 1e-6;
/** A multiplier this little above 1 is that of a conserved total. */
const NEUTRAL = 1e-7;
const MOST_ROUNDS = 100;

export class Settling {
  private readonly passage: Passage;
  private readonly dense: Dense;
  private readonly isLinear: boolean;

  constructor(
    runtime: Runtime,
    problem: Problem,
    private readonly season: Season,
    kernel: Kernel,
    rtol: number,
  ) {
    const g = problem.graph;
    const { size, rates, events } = season;
    const along = (exprs: readonly Expr[]): Expr[] =>
      differentiate(g, exprs, Uses.state, ({ value }) => g.state(size + value));
    const after = events.map(({ values }) => rates.map((_, state) => values.get(g.state(state)) ?? g.state(state)));
    this.passage = new Passage(
      runtime,
      problem,
      season,
      {
        columns: size,
        rates: along(rates),
        jumps: after.map(along),
      },
      rtol,
    );
    this.dense = new Dense(kernel, size);
    this.isLinear = isAffine([...rates, ...after.flat()]) && events.every(({ kind }) => kind !== "when");
  }

  /** Moves the `states` of the `open` cells onto the solution, and tells of each that does not get there. */
  run(
    cells: Cells,
    open: readonly number[],
    states: readonly Float64Array[],
    fail: (cell: number, outcome: Outcome) => void,
  ): void {
    const largest = (cell: number): number =>
      states.reduce((most, column) => Math.max(most, Math.abs(column[cell])), 0);
    const floors = new Float64Array(cells.count).map((_, cell) => SMALL * largest(cell));
    const lengths = new Float64Array(cells.count).fill(this.isLinear ? LONGEST : 1);
    let left = open;
    for (let round = 0; round < MOST_ROUNDS && left.length; round++) {
      const unsettled: number[] = [];
      this.passage.run(cells, left, states, lengths, (cell, passed) => {
        if (passed.outcome !== Outcome.Done) return fail(cell, passed.outcome);
        const growth = this.dense.radius(passed.entry) - 1;
        // A longer step would be drawn to a solution that repels.
        const length = Math.min(lengths[cell], growth > NEUTRAL ? 0.5 / growth : LONGEST);
        const moved = this.step(passed, states, cell, length, floors[cell]);
        const isLast = lengths[cell] === LONGEST;
        lengths[cell] = Math.min(LONGEST, LENGTHENING * lengths[cell]);
        if (!(moved <= SETTLED && isLast)) return void unsettled.push(cell);
        // A species that is absent from the start may be able to invade.
        const repels = growth > NEUTRAL && states.every((column) => column[cell] !== 0);
        if (repels || (this.season.canVanish && largest(cell) < floors[cell])) fail(cell, Outcome.NeverSettles);
      });
      left = unsettled;
    }
    for (const cell of left) fail(cell, Outcome.NeverSettles);
  }

  /** Gives the largest share of itself by which a state has moved. */
  private step(
    { entry, end }: Passed,
    states: readonly Float64Array[],
    cell: number,
    length: number,
    floor: number,
  ): number {
    const changes = this.dense.solve(
      (row, column) => (row === column ? 1 - entry(row, column) + 1 / length : -entry(row, column)),
      (row) => end(row) - states[row][cell],
    );
    // A nonlinear step goes no further than most of the way to zero.
    let share = 1;
    for (let state = 0; state < states.length && !this.isLinear; state++) {
      const value = states[state][cell];
      if (value > floor && value + changes[state] < 0) share = Math.min(share, (0.9 * value) / -changes[state]);
    }
    let moved = 0;
    for (let state = 0; state < states.length; state++) {
      const before = states[state][cell];
      // A switch has its exact value, or none.
      const after = this.season.isSetting[state] ? end(state) : before + share * changes[state];
      if (after !== before) moved = Math.max(moved, Math.abs(after - before) / (Math.abs(after) + floor));
      states[state][cell] = after;
    }
    return moved;
  }
}
