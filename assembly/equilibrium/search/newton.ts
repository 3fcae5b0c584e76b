// Newton's method on a face. Every measure is relative to each state's own size, so units do not matter.

import { factor, solve } from "../../linear/lu";
import { Integers, Reals } from "../../memory";
import { Face, NONE } from "./face";
import { System } from "./system";

/** Keeps 0/0 out of a ratio of sizes. */
const TINY = 1e-290;
/** What is left after a relative step this small is its square. */
const LAST_STEP = 1e-10;
/** Rounding errors of a rate, in units of its terms, with a margin for estimating their effect from two patterns of signs. */
const ROUNDING = 32 * f64.EPSILON;
/** With more noise than this share of the population, the matrix is singular but for rounding, as where births never end. */
const DETERMINED = 1e-4;
/** A state that must stay positive, and that a step would not leave so, falls to this share instead. */
const BACK_OFF = 0.01;

@final
@unmanaged
export class Newton {
  /** The linear system of a step, over the face's members. `solve` turns the residuals in `step` into the step. */
  matrix: Reals;
  step: Reals;
  /** The largest residual of the last system built, relative to the terms of its equation. */
  imbalance: f64 = 0;
  /** After `estimateNoise`: how far rounding may move each state. */
  noise: Reals;
  /** Linear systems factored so far. */
  steps: i32 = 0;

  private system: System;
  private size: i32 = 0;
  /** The terms of each row. */
  private terms: Reals;
  private weights: Reals;
  private swaps: Integers;
  private scratch: Reals;

  constructor(system: System) {
    const n = system.n + 1;
    this.system = system;
    this.matrix = Reals.of(n * n);
    this.step = Reals.of(n);
    this.noise = Reals.of(n);
    this.terms = Reals.of(n);
    this.weights = Reals.of(n);
    this.swaps = Integers.of(n);
    this.scratch = Reals.of(n);
  }

  /**
   * Builds J and -f. Where a state is `held`, which must be the first member, its equation gives way to one that keeps
   * the state `pinned` where it is.
   */
  build(face: Face, x: Reals, held: i32, pinned: i32): void {
    const system = this.system;
    const laws = face.laws;
    const members = face.members;
    const m = face.size;
    if (face.hasScale) system.evaluateScaled(x);
    else system.evaluate(x, face.hasInfection);
    this.size = m;
    let imbalance: f64 = 0;
    for (let r = 0; r < m; r++) {
      const i = members[r];
      const row = this.matrix.from(r * m);
      let residual = system.f[i];
      let terms = system.gross[i];
      if (i === held) {
        for (let c = 0; c < m; c++) row[c] = members[c] === pinned ? 1 : 0;
        residual = 0;
        terms = x[pinned];
      } else if (laws.replaces[i]) {
        const weights = laws.weightsOf(i);
        residual = laws.sum(i, x) - laws.totals[i];
        terms = abs(laws.totals[i]);
        for (let c = 0; c < m; c++) {
          row[c] = weights[members[c]];
          terms += abs(row[c] * x[members[c]]);
        }
      } else {
        const slopes = system.slopes(i);
        for (let c = 0; c < m; c++) row[c] = slopes[members[c]];
      }
      this.step[r] = -residual;
      this.terms[r] = terms;
      this.weights[r] = 1 / (terms + TINY);
      imbalance = max(imbalance, abs(residual) * this.weights[r]);
    }
    this.imbalance = imbalance;
  }

  /** Subtracts from a diagonal entry of what was built. */
  shift(r: i32, amount: f64, state: f64): void {
    this.matrix[r * (this.size + 1)] -= amount;
    this.weights[r] = 1 / (this.terms[r] + abs(amount * state) + TINY);
  }

  /** Returns the sign of the determinant, or 0 if the matrix is singular. */
  factor(): i32 {
    this.steps++;
    return factor(this.matrix, this.size, this.weights, this.swaps);
  }

  solve(b: Reals): void {
    solve(this.matrix, this.size, this.swaps, b);
  }

  /** After `factor`: the response of the states to rounding errors in the rates. Errors of one sign could cancel, so two patterns are tried. */
  estimateNoise(face: Face): void {
    const response = this.scratch;
    this.noise.clear(this.system.n + 1);
    for (let pattern = 0; pattern < 2; pattern++) {
      for (let r = 0; r < face.size; r++) response[r] = (r & pattern ? -ROUNDING : ROUNDING) * this.terms[r];
      this.solve(response);
      for (let r = 0; r < face.size; r++) this.noise[face.members[r]] += abs(response[r]);
    }
  }

  /** Moves x to a root, to rounding. With `positive` all members stay so; without, those that multiply. */
  converge(face: Face, x: Reals, rounds: i32, positive: bool): bool {
    const system = this.system;
    face.laws.resolve(x, NONE);
    for (let round = 0; round < rounds; round++) {
      this.build(face, x, NONE, NONE);
      // Dividing the equation of a state that multiplies by that state removes the root at which it is empty.
      for (let r = 0; r < face.size; r++) {
        const i = face.members[r];
        if (system.multiplies(i) && x[i] > 0 && !face.laws.replaces[i] && positive)
          this.shift(r, system.f[i] / x[i], 0);
      }
      if (!this.factor()) {
        this.noise.clear(system.n);
        return this.imbalance < ROUNDING;
      }
      this.solve(this.step);
      this.estimateNoise(face);
      let isExact = true;
      for (let r = 0; r < face.size; r++) {
        const i = face.members[r];
        if (!isFinite(this.step[r])) return false;
        if (abs(this.step[r]) > LAST_STEP * abs(x[i]) + this.noise[i]) isExact = false;
      }
      this.move(face, x, positive);
      if (isExact) return face.laws.areKept(system) && this.tidy(face, x);
    }
    return false;
  }

  /** Takes the step, and returns its largest share of a state. */
  move(face: Face, x: Reals, positive: bool): f64 {
    let largest: f64 = 0;
    for (let r = 0; r < face.size; r++) {
      const i = face.members[r];
      const value = x[i] + this.step[r];
      largest = max(largest, abs(this.step[r] / x[i]));
      if (positive) x[i] = value > 0 ? value : BACK_OFF * x[i];
      else x[i] = abs(value) <= ROUNDING * abs(x[i]) ? 0 : value;
    }
    return largest;
  }

  private isDetermined(face: Face, x: Reals): bool {
    const limit = DETERMINED * this.system.total(x);
    for (let r = <i32>face.hasScale; r < face.size; r++) if (this.noise[face.members[r]] > limit) return false;
    return true;
  }

  /** Empties the states that are zero but for rounding. False if that is an infected one, so that this is no new root, or if the root is all rounding. */
  private tidy(face: Face, x: Reals): bool {
    if (!this.isDetermined(face, x)) return false;
    for (let r = 0; r < face.size; r++) {
      const i = face.members[r];
      if (abs(x[i]) > this.noise[i]) continue;
      if (this.system.isInfected(i)) return false;
      x[i] = 0;
    }
    return true;
  }
}
