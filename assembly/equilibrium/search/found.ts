// The equilibria of the present cell, with and without infection, as the search finds them.

import { MAX_EQUILIBRIA, Verdict } from "../../abi";
import { Integers, Reals } from "../../memory";
import { Face, NONE } from "./face";
import { Stability } from "./stability";
import { System } from "./system";

/** Roots that differ by less than this share in every state, beyond their rounding, are one. */
const SAME = 1e-7;

/** What the index theorem says of the list. */
export enum Tally {
  Balances,
  /** An equilibrium is missing, unless the flow is unbounded or the rates are not continuous. */
  Short,
  /** An equilibrium is not regular, so the theorem does not apply. */
  Silent,
}

@final
@unmanaged
export class Found {
  count: i32 = 0;
  overflowed: bool = false;
  /** Where R0 counts as 1, a root with fewer infected than this is the disease-free state, parted from it by rounding. */
  negligible: f64 = 0;
  /** All states, occupied or not: an equilibrium is stable only if nothing that is absent can invade it. */
  whole: Face;
  verdicts: Integers = Integers.of(MAX_EQUILIBRIA + 1);
  /** Whether no absent state can grow at it. */
  isSaturated: Integers = Integers.of(MAX_EQUILIBRIA + 1);
  /** The sign of det(-J), or 0. */
  indices: Integers = Integers.of(MAX_EQUILIBRIA + 1);

  private system: System;
  private stability: Stability;
  private states: Reals;

  constructor(system: System, stability: Stability) {
    this.system = system;
    this.stability = stability;
    this.states = Reals.of((MAX_EQUILIBRIA + 1) * system.n);
    this.whole = new Face(system);
  }

  /** Starts a cell, whose conserved totals are those of `initial`. */
  begin(initial: Reals): void {
    this.count = 0;
    this.overflowed = false;
    this.whole.fill();
    this.whole.findLaws(initial, NONE);
  }

  state(index: i32): Reals {
    return this.states.from(index * this.system.n);
  }

  isEndemic(index: i32): bool {
    return this.system.infectedIn(this.state(index)) > 0;
  }

  /** Keeps a root, whose states are off by at most `noise`, if it is new, not negative, has the totals and feeds no empty state. Returns its index, or `NONE`. */
  keep(x: Reals, noise: Reals): i32 {
    const n = this.system.n;
    for (let i = 0; i < n; i++) if (!(x[i] >= 0)) return NONE;
    const infected = this.system.infectedIn(x);
    if (infected > 0 && infected < this.negligible) return NONE;
    if (!this.whole.laws.holdAt(x, SAME)) return NONE;
    for (let k = 0; k < this.count; k++) if (this.isSame(this.state(k), x, noise)) return k;
    const verdict = this.stability.judge(this.whole, x);
    for (let i = 0; i < n; i++) if (x[i] === 0 && abs(this.system.f[i]) > SAME * this.system.gross[i]) return NONE;
    // The spare place is for a stable one, which decides the metrics.
    if (this.count >= MAX_EQUILIBRIA) this.overflowed = true;
    if (this.count > MAX_EQUILIBRIA || (this.count === MAX_EQUILIBRIA && verdict !== Verdict.Stable)) return NONE;
    this.state(this.count).copy(x, n);
    this.verdicts[this.count] = verdict;
    this.indices[this.count] = verdict === Verdict.Unknown ? 0 : this.stability.index();
    this.isSaturated[this.count] = <i32>(verdict !== Verdict.Unstable || !this.stability.isInvadable(x));
    return this.count++;
  }

  /** The most infected endemic equilibrium, or the most infected stable one, or `NONE`. */
  mostInfected(stableOnly: bool): i32 {
    let best = NONE;
    let most: f64 = 0;
    for (let k = 0; k < this.count; k++) {
      const infected = this.system.infectedIn(this.state(k));
      if (infected <= most || (stableOnly && this.verdicts[k] !== Verdict.Stable)) continue;
      best = k;
      most = infected;
    }
    return best;
  }

  /**
   * Where a flow on the orthant is bounded and its saturated equilibria are regular, their indices add up to 1
   * (Hofbauer 1990). So a single missing one shows, though a missing pair does not.
   */
  tally(): Tally {
    if (this.negligible > 0) return Tally.Silent;
    let sum = 0;
    for (let k = 0; k < this.count; k++) {
      if (this.indices[k] === 0) return Tally.Silent;
      if (this.isSaturated[k]) sum += this.indices[k];
    }
    return sum === 1 ? Tally.Balances : Tally.Short;
  }

  private isSame(a: Reals, b: Reals, noise: Reals): bool {
    for (let i = 0; i < this.system.n; i++) if (abs(a[i] - b[i]) > SAME * max(a[i], b[i]) + 2 * noise[i]) return false;
    return true;
  }
}
