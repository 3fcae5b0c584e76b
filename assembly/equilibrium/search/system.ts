// One cell's equations, frozen at t = 0 and without counters: x' = f(x), which for the infected is F(x) - V(x).
//
// Continuation adds one state after the model's own, κ, which multiplies the contacts of the infectious states that are
// marked as scaled. Its equation is κ' = 1 - κ, so the equilibria of the larger system are the model's.

import { CellRow, ROW, Role, SearchRoutine } from "../../abi";
import { Lifted } from "../../linear/lifted";
import { get, Integers, panel, putPair, Reals } from "../../memory";
import { observe, prepare, rates, routine } from "../../model";

/** The host writes this record field by field, as 32-bit integers. */
@final
@unmanaged
export class Layout {
  states: i32;
  roles: Integers;
  cellRows: i32;
  observables: i32;
  /** How many rows each routine writes, and where each belongs in the array that starts at `f`. */
  linearised: i32;
  linearisedAt: Integers;
  generation: i32;
  generationAt: Integers;
  isLinearWhenHealthy: i32;
  /** For a large model, the entries of J, and those of F and V, which follow those rows. Else null. */
  liftedRates: Lifted;
  liftedIncidence: Lifted;
  liftedRemoval: Lifted;
  /** The most rows that a routine writes, and the most sums that one of those matrices has. */
  outputRows: i32;
  sums: i32;
}

@final
@unmanaged
export class System {
  /** The number of the model's states, and so the index of κ. */
  n: i32;
  layout: Layout;
  /** These five are one array. `gross` is the size of the terms that each rate adds up. */
  f: Reals;
  gross: Reals;
  private J: Reals;
  private dF: Reals;
  private dV: Reals;

  private cell: usize;
  private probe: usize;
  private answer: usize;
  private sums: Reals;

  constructor(layout: Layout) {
    const n = layout.states;
    const wide = n + 1;
    const all = Reals.of(2 * wide + 3 * wide * wide);
    this.n = n;
    this.layout = layout;
    this.f = all;
    this.gross = all.from(wide);
    this.J = all.from(2 * wide);
    this.dF = all.from(2 * wide + wide * wide);
    this.dV = all.from(2 * wide + 2 * wide * wide);
    this.cell = panel(layout.cellRows);
    this.probe = panel(2 * n + 1);
    this.answer = panel(layout.outputRows);
    this.sums = Reals.of(wide * layout.sums);
  }

  /** Turns to the cell with these inputs. */
  enter(inputs: usize): void {
    prepare(inputs, this.cell, 0, this.cell, 16);
  }

  cellRow(row: i32): f64 {
    return get(this.cell, row);
  }

  /** The initial state with the infected returned to where they came from. */
  readStart(x: Reals): void {
    for (let i = 0; i < this.n; i++) x[i] = this.cellRow(CellRow.Start + i);
  }

  readInitial(x: Reals): void {
    for (let i = 0; i < this.n; i++) x[i] = this.cellRow(CellRow.Start + this.n + i);
  }

  plays(state: i32, roles: i32): bool {
    return (this.layout.roles[state] & roles) !== 0;
  }

  isInfected(state: i32): bool {
    return this.plays(state, Role.Infected);
  }

  /** Whether a state can keep itself going, so that zero is both an equilibrium for it and a place that it can leave. */
  multiplies(state: i32): bool {
    return this.plays(state, Role.Infected | Role.Renewing);
  }

  /** Row i of the Jacobian of f, of F and of V. */
  slopes(i: i32): Reals {
    return this.J.from(i * (this.n + 1));
  }

  incidenceSlopes(i: i32): Reals {
    return this.dF.from(i * (this.n + 1));
  }

  removalSlopes(i: i32): Reals {
    return this.dV.from(i * (this.n + 1));
  }

  markScaled(state: i32, isScaled: bool): void {
    putPair(this.probe, this.n + 1 + state, <f64>isScaled);
  }

  isScaled(state: i32): bool {
    return get(this.probe, this.n + 1 + state) !== 0;
  }

  /** Fills f, `gross` and the slopes, with κ as x has it. */
  evaluateScaled(x: Reals): void {
    putPair(this.probe, this.n, x[this.n]);
    this.linearise(x, SearchRoutine.Linearise);
  }

  /** The same for the model itself. */
  evaluate(x: Reals, withInfection: bool): void {
    putPair(this.probe, this.n, 1);
    this.linearise(x, withInfection ? SearchRoutine.Linearise : SearchRoutine.LineariseHealthy);
  }

  /** Fills the slopes of F and V. */
  evaluateGeneration(x: Reals): void {
    const layout = this.layout;
    this.scatter(x, SearchRoutine.Generation, layout.generation, layout.generationAt);
    if (!layout.liftedIncidence) return;
    layout.liftedIncidence.expand(this.answer, this.dF, this.sums);
    layout.liftedRemoval.expand(this.answer + layout.liftedIncidence.count * ROW, this.dV, this.sums);
  }

  /** Fills f. */
  evaluateRates(x: Reals, withInfection: bool): void {
    if (!withInfection) {
      this.evaluate(x, false);
      return;
    }
    this.moveProbe(x);
    rates(this.probe, this.answer, 0, this.cell, 16);
    for (let i = 0; i < this.n; i++) this.f[i] = get(this.answer, i);
  }

  observeAt(x: Reals, values: Reals): void {
    this.moveProbe(x);
    observe(this.probe, this.answer, 0, this.cell, 16);
    for (let k = 0; k < this.layout.observables; k++) values[k] = get(this.answer, k);
  }

  infectedIn(x: Reals): f64 {
    let sum: f64 = 0;
    for (let i = 0; i < this.n; i++) if (this.isInfected(i)) sum += x[i];
    return sum;
  }

  /** The sum of the states, or 1 if all are empty. */
  total(x: Reals): f64 {
    let sum: f64 = 0;
    for (let i = 0; i < this.n; i++) sum += abs(x[i]);
    return sum > 0 ? sum : 1;
  }

  /** The smallest state that is occupied, or 1 if none is. */
  smallest(x: Reals): f64 {
    let least = Infinity;
    for (let i = 0; i < this.n; i++) if (x[i] > 0 && x[i] < least) least = x[i];
    return least < Infinity ? least : 1;
  }

  private linearise(x: Reals, index: SearchRoutine): void {
    const layout = this.layout;
    this.scatter(x, index, layout.linearised, layout.linearisedAt);
    if (layout.liftedRates) layout.liftedRates.expand(this.answer + layout.linearised * ROW, this.J, this.sums);
  }

  private moveProbe(x: Reals): void {
    const probe = this.probe;
    for (let i = 0, n = this.n; i < n; i++) putPair(probe, i, x[i]);
  }

  private scatter(x: Reals, index: SearchRoutine, count: i32, places: Integers): void {
    const answer = this.answer;
    const out = this.f;
    this.moveProbe(x);
    routine(this.probe, answer, 0, this.cell, 16, index);
    for (let k = 0; k < count; k++) out[places[k]] = get(answer, k);
  }
}
