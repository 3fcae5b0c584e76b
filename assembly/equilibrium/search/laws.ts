// Conserved totals: the weighted sums of states whose rates cancel everywhere. They are the left null space of the rates
// and their derivatives at two unrelated points, found by Gaussian elimination that tracks the size of what it cancels.

import { Integers, Reals } from "../../memory";
import { System } from "./system";

/** An entry that elimination leaves this small, against the terms that made it, is no pivot. */
const CANCELLED = 1e-10;
/** One this small is zero. */
const ROUNDED = 1e-14;
/** A total is kept if its rate is within this share of its terms. */
const KEPT = 1e-12;
/** A weight this near to a whole number may be that number. */
const WHOLE = 1e-5;
/** A law moves to a state that is this many times as large as its own. */
const DWARFS = 16.0;
/** Scaling to one total disturbs another that shares states with it, so they are taken in turn, at most this often. */
const RESTORING_ROUNDS = 40;

function nearlyWhole(weight: f64): f64 {
  return abs(weight - nearest(weight)) < WHOLE * abs(nearest(weight)) ? nearest(weight) : weight;
}

@final
@unmanaged
export class Laws {
  count: i32 = 0;
  /** Whether a state's equation follows from the others, and gives way to the law `weightsOf(state) . x = totals[state]`. */
  replaces: Integers;
  totals: Reals;

  private n: i32;
  private weights: Reals;
  private members: Integers;
  private size: i32 = 0;
  /** A row for each member: its rate's derivatives and value at two points, then which rows it has been mixed with. */
  private rows: Reals;
  private terms: Reals;
  private pivots: Integers;

  constructor(n: i32) {
    this.n = n;
    // κ has a place, but no law and no weight.
    this.replaces = Integers.of(n + 1);
    this.totals = Reals.of(n);
    this.weights = Reals.of(n * (n + 1));
    this.members = Integers.of(0);
    this.rows = Reals.of(n * (3 * n + 2));
    this.terms = Reals.of(n * (3 * n + 2));
    this.pivots = Integers.of(n);
  }

  weightsOf(state: i32): Reals {
    return this.weights.from(state * (this.n + 1));
  }

  sum(state: i32, x: Reals): f64 {
    const weights = this.weightsOf(state);
    let sum: f64 = 0;
    for (let j = 0; j < this.n; j++) if (weights[j] !== 0) sum += weights[j] * x[j];
    return sum;
  }

  /** Whether a state has a weight in some law. */
  binds(state: i32): bool {
    for (let i = 0; i < this.n && this.count; i++) if (this.replaces[i] && this.weightsOf(i)[state] !== 0) return true;
    return false;
  }

  /** Whether x has the totals, to this share of their terms. */
  holdAt(x: Reals, tolerance: f64): bool {
    for (let i = 0; i < this.n && this.count; i++) {
      if (!this.replaces[i]) continue;
      let terms: f64 = 0;
      for (let j = 0; j < this.n; j++) terms += abs(this.weightsOf(i)[j] * x[j]);
      if (abs(this.sum(i, x) - this.totals[i]) > tolerance * terms) return false;
    }
    return true;
  }

  /** Whether the rates, as last evaluated, keep every total. A sample in which one flow dwarfs the others can show a law that is none. */
  areKept(system: System): bool {
    for (let i = 0; i < this.n && this.count; i++) {
      if (!this.replaces[i]) continue;
      let terms: f64 = 0;
      for (let j = 0; j < this.n; j++)
        if (this.weightsOf(i)[j] !== 0) terms += abs(this.weightsOf(i)[j]) * system.gross[j];
      if (abs(this.sum(i, system.f)) > KEPT * terms) return false;
    }
    return true;
  }

  /** Gives x the totals again, by scaling the states that have a positive weight. A total that cannot be met is left. */
  restore(x: Reals): void {
    for (let round = 0; round < RESTORING_ROUNDS && !this.holdAt(x, ROUNDED); round++) {
      for (let i = 0; i < this.n; i++) {
        if (!this.replaces[i]) continue;
        const weights = this.weightsOf(i);
        let positive: f64 = 0;
        for (let j = 0; j < this.n; j++) positive += max(weights[j], 0) * x[j];
        const factor = 1 + (this.totals[i] - this.sum(i, x)) / positive;
        for (let j = 0; j < this.n; j++) if (weights[j] > 0 && factor >= 0 && isFinite(factor)) x[j] *= factor;
      }
    }
  }

  /** Solves each law for a state that is large in x, other than `held`: a small one would be lost in the rounding of the total. */
  resolve(x: Reals, held: i32): void {
    for (let state = 0; state < this.n && this.count; state++) {
      if (!this.replaces[state]) continue;
      const weights = this.weightsOf(state);
      let best = state;
      let largest = DWARFS * abs(x[state]);
      for (let j = 0; j < this.n; j++) {
        if (j === held || !(abs(weights[j] * x[j]) > largest)) continue;
        best = j;
        largest = abs(weights[j] * x[j]);
      }
      if (best !== state) this.exchange(state, best);
    }
  }

  /** One step of Gauss-Jordan elimination, after which the law of `from` replaces the equation of `to`. */
  private exchange(from: i32, to: i32): void {
    const old = this.weightsOf(from);
    const weights = this.weightsOf(to);
    for (let j = 0; j < this.n; j++) weights[j] = old[j] / old[to];
    this.totals[to] = this.totals[from] / old[to];
    this.replaces[from] = 0;
    for (let other = 0; other < this.n; other++) {
      const row = this.weightsOf(other);
      const multiplier = this.replaces[other] ? row[to] : 0;
      for (let j = 0; j < this.n && multiplier !== 0; j++) row[j] -= multiplier * weights[j];
      this.totals[other] -= multiplier * this.totals[to];
    }
    this.replaces[to] = 1;
  }

  begin(members: Integers, size: i32): void {
    this.members = members;
    this.size = size;
    this.rows.clear(size * (3 * size + 2));
  }

  addSample(trial: i32, x: Reals, system: System): void {
    const m = this.size;
    const members = this.members;
    for (let r = 0; r < m; r++) {
      const row = this.rows.from(r * (3 * m + 2) + trial * (m + 1));
      const slopes = system.slopes(members[r]);
      for (let c = 0; c < m; c++) row[c] = slopes[members[c]] * x[members[c]];
      row[m] = system.f[members[r]];
    }
  }

  /** After two samples, with the rates as at the second. The totals are those of x. */
  find(x: Reals, system: System): void {
    const m = this.size;
    this.count = 0;
    for (let i = 0; i < this.n; i++) this.replaces[i] = 0;
    for (let r = 0; r < m; r++) {
      this.pivots[r] = this.reduceRow(r);
      if (this.pivots[r] < 0) this.addLaw(r, this.rows.from(r * (3 * m + 2) + 2 * m + 2), x, system);
    }
  }

  private addLaw(r: i32, mixture: Reals, x: Reals, system: System): void {
    const state = this.members[r];
    const weights = this.weightsOf(state);
    weights.clear(this.n);
    // Elimination leaves its rounding in the weights, so whole numbers are taken wherever they make a law too.
    let rate: f64 = 0;
    let terms: f64 = 0;
    for (let c = 0; c <= r; c++) {
      rate += nearlyWhole(mixture[c]) * system.f[this.members[c]];
      terms += abs(mixture[c]) * system.gross[this.members[c]];
    }
    const isWhole = abs(rate) <= ROUNDED * terms;
    for (let c = 0; c <= r; c++) weights[this.members[c]] = isWhole ? nearlyWhole(mixture[c]) : mixture[c];
    this.replaces[state] = 1;
    this.totals[state] = this.sum(state, x);
    this.count++;
  }

  /** Eliminates the earlier rows from row `r`. Returns its pivot column, or -1 if nothing is left of it. */
  private reduceRow(r: i32): i32 {
    const columns = 2 * this.size + 2;
    const wide = columns + this.size;
    const row = this.rows.from(r * wide);
    const terms = this.terms.from(r * wide);
    row[columns + r] = 1;
    for (let c = 0; c < wide; c++) terms[c] = abs(row[c]);
    for (let k = 0; k < r; k++) {
      const column = this.pivots[k];
      if (column < 0 || row[column] === 0) continue;
      const other = this.rows.from(k * wide);
      const otherTerms = this.terms.from(k * wide);
      const multiplier = row[column] / other[column];
      for (let c = 0; c <= columns + k; c++) {
        if (other[c] === 0) continue;
        terms[c] += abs(multiplier) * otherTerms[c];
        const left = row[c] - multiplier * other[c];
        row[c] = abs(left) <= ROUNDED * terms[c] ? 0 : left;
      }
    }
    let pivot = -1;
    let best: f64 = 0;
    for (let c = 0; c < columns; c++) {
      const size = abs(row[c]);
      if (size <= CANCELLED * terms[c]) continue;
      // Large, and not the remnant of a cancellation, whose rounding would spread to the later rows.
      const merit = size * (size / terms[c]);
      if (merit <= best) continue;
      best = merit;
      pivot = c;
    }
    return pivot;
  }
}
