// A face of the positive orthant that the flow never leaves: the states that can be occupied, and their conserved totals.
// Both are found from the numbers of each cell, since a parameter at zero changes them.

import { Integers, Reals } from "../memory";
import { evaluate, evaluateRates, F, f, isInfected, J, n, smallest, total } from "./system";

/** An entry that elimination leaves this small, against the terms that made it, is zero. */
const CANCELLED = 1e-10;

let point = changetype<Reals>(0);
/** A row for each member: its rate's derivatives and value at two points, then which rows it has been mixed with. */
let rows = changetype<Reals>(0);
let magnitudes = changetype<Reals>(0);
let pivots = changetype<Integers>(0);

export function setUpFaces(): void {
  point = Reals.of(n);
  rows = Reals.of(n * (3 * n + 2));
  magnitudes = Reals.of(n * (3 * n + 2));
  pivots = Integers.of(n);
}

/** Irregular numbers from 0.5 to 1.5, at which nothing vanishes by coincidence. */
function irregular(index: i32): f64 {
  const multiple = <f64>(index + 1) * 0.6180339887498949;
  return 0.5 + multiple - floor(multiple);
}

@final
@unmanaged
export class Face {
  size: i32 = 0;
  /** The infected come first. */
  members: Integers = Integers.of(n);
  has: Integers = Integers.of(n);
  /** Whether new infections enter a state. */
  entered: Integers = Integers.of(n);
  /** Whether the infected are left out altogether. */
  healthy: bool = false;
  /** Some state only ever gains, so there is no equilibrium with infection. */
  accumulates: bool = false;

  lawCount: i32 = 0;
  /** Whether a state's equation follows from the others, and gives way to the law `laws[state] . x = totals[state]`. */
  hasLaw: Integers = Integers.of(n);
  laws: Reals = Reals.of(n * n);
  totals: Reals = Reals.of(n);

  /** Starts from the states that `x` occupies. */
  begin(x: Reals, healthy: bool): void {
    this.healthy = healthy;
    for (let i = 0; i < n; i++) {
      this.has[i] = <i32>(x[i] !== 0);
      this.entered[i] = 0;
    }
  }

  /** Adds every state that the members flow into, looking both at a trace of infection and at a large outbreak. */
  spread(x: Reals): void {
    for (let round = 0, calm = 0; calm < 2; round++) {
      this.sample(x, round & 1 ? 0.1 * total(x) : 1e-9 * smallest(x), 0);
      if (this.healthy) evaluate(point, true);
      else evaluateRates(point);
      calm++;
      for (let i = 0; i < n; i++) {
        if (abs(F[i]) > 0) this.entered[i] = 1;
        if (this.has[i] || !(abs(f[i]) > 0) || (this.healthy && isInfected(i))) continue;
        this.has[i] = 1;
        calm = 0;
      }
    }
    this.list();
  }

  list(): void {
    this.size = 0;
    for (let i = 0; i < n; i++) if (this.has[i] && isInfected(i)) this.members[this.size++] = i;
    for (let i = 0; i < n; i++) if (this.has[i] && !isInfected(i)) this.members[this.size++] = i;
  }

  /** Finds the sums of members whose rates cancel everywhere, as the left null space of their derivatives at two points. */
  findLaws(x: Reals): void {
    const m = this.size;
    const wide = 3 * m + 2;
    rows.clear(m * wide);
    for (let trial = 0; trial < 2; trial++) {
      this.sample(x, (0.1 * total(x)) / m, (trial + 1) * n);
      evaluate(point, this.healthy);
      for (let r = 0; r < m; r++) {
        const row = rows.from(r * wide + trial * (m + 1));
        for (let c = 0; c < m; c++) row[c] = J[this.members[r] * n + this.members[c]] * point[this.members[c]];
        row[m] = f[this.members[r]];
      }
    }
    this.lawCount = 0;
    this.accumulates = false;
    for (let i = 0; i < n; i++) this.hasLaw[i] = 0;
    for (let r = 0; r < m; r++) if (this.onlyGains(rows.from(r * wide))) this.accumulates = true;
    for (let r = 0; r < m; r++) {
      pivots[r] = reduceRow(r, m);
      if (pivots[r] < 0) this.addLaw(r, rows.from(r * wide + 2 * m + 2));
    }
    this.takeTotals(x);
  }

  /** Takes the laws of another face with the same members. */
  adoptLaws(other: Face, x: Reals): void {
    this.lawCount = other.lawCount;
    this.accumulates = other.accumulates;
    for (let i = 0; i < n; i++) {
      this.hasLaw[i] = other.hasLaw[i];
      if (other.hasLaw[i]) this.laws.from(i * n).copy(other.laws.from(i * n), n);
    }
    this.takeTotals(x);
  }

  private takeTotals(x: Reals): void {
    for (let i = 0; i < n; i++) if (this.hasLaw[i]) this.totals[i] = this.lawSum(i, x);
  }

  lawSum(state: i32, x: Reals): f64 {
    let sum: f64 = 0;
    for (let j = 0; j < n; j++) sum += this.laws[state * n + j] * x[j];
    return sum;
  }

  private sample(x: Reals, newcomer: f64, salt: i32): void {
    for (let i = 0; i < n; i++) point[i] = this.has[i] ? irregular(salt + i) * (x[i] > 0 ? x[i] : newcomer) : 0;
  }

  /** The rate is a fixed, positive sum of infected states. */
  private onlyGains(row: Reals): bool {
    const m = this.size;
    for (let trial = 0; trial < 2; trial++) {
      const part = row.from(trial * (m + 1));
      let sum: f64 = 0;
      for (let c = 0; c < m; c++) {
        if (part[c] < 0 || (part[c] > 0 && !isInfected(this.members[c]))) return false;
        sum += part[c];
      }
      if (!(abs(sum - part[m]) < 1e-12 * sum)) return false;
    }
    return true;
  }

  private addLaw(r: i32, mixture: Reals): void {
    const state = this.members[r];
    const law = this.laws.from(state * n);
    law.clear(n);
    for (let c = 0; c <= r; c++) {
      const whole = nearest(mixture[c]);
      law[this.members[c]] = abs(mixture[c] - whole) < 1e-9 * abs(whole) ? whole : mixture[c];
    }
    this.hasLaw[state] = 1;
    this.lawCount++;
  }
}

/** Eliminates the earlier rows from row `r`. Returns its pivot column, or -1 if nothing is left of it. */
function reduceRow(r: i32, m: i32): i32 {
  const columns = 2 * m + 2;
  const wide = columns + m;
  const row = rows.from(r * wide);
  const terms = magnitudes.from(r * wide);
  row[columns + r] = 1;
  for (let c = 0; c < wide; c++) terms[c] = abs(row[c]);
  for (let k = 0; k < r; k++) {
    if (pivots[k] < 0 || row[pivots[k]] === 0) continue;
    const other = rows.from(k * wide);
    const otherTerms = magnitudes.from(k * wide);
    const multiplier = row[pivots[k]] / other[pivots[k]];
    for (let c = 0; c <= columns + k; c++) {
      if (other[c] === 0) continue;
      terms[c] += abs(multiplier) * otherTerms[c];
      const left = row[c] - multiplier * other[c];
      row[c] = abs(left) <= 1e-14 * terms[c] ? 0 : left;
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
