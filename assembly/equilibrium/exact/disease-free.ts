// Which of the equilibria without infection the start settles on. It is taken as known where a single one is left,
// and is stable, once those are struck off that an absent state can invade or that the start cannot get to.

import { CellRow, ROW } from "../../abi";
import { copyLanes, has } from "../../lanes";
import { get, Integers, panel } from "../../memory";
import { Equilibria } from "./equilibria";
import { Plan } from "./plan";

/** A start this near to an equilibrium, relatively, may be on either side of it. */
const SAME = 1e-9;

function isSame(a: f64, b: f64): bool {
  return abs(a - b) <= SAME * b;
}

@final
@unmanaged
export class DiseaseFree {
  /** The panel of the state. */
  states: usize;

  private plan: Plan;
  private cell: usize;
  /** A panel for each candidate, the lanes that have it, and those in which it is saturated and stable. */
  private candidates: usize;
  private count: i32 = 0;
  private present: Integers;
  private saturated: Integers;
  private stable: Integers;

  constructor(plan: Plan, cell: usize) {
    this.plan = plan;
    this.cell = cell;
    this.states = panel(plan.states);
    this.candidates = panel(plan.healthyCount * plan.states);
    this.present = Integers.of(plan.healthyCount);
    this.saturated = Integers.of(plan.healthyCount);
    this.stable = Integers.of(plan.healthyCount);
  }

  /** Returns the lanes for which it has filled `states`. */
  find(equilibria: Equilibria, lanes: i32): i32 {
    this.collect(equilibria, lanes);
    let one = 0;
    let several = 0;
    for (let k = 0; k < this.count; k++) {
      several |= one & this.saturated[k];
      one |= this.saturated[k];
    }
    for (let left = several; left; left &= left - 1) if (this.strikeOff(ctz(left)) === 1) several ^= left & -left;
    let known = 0;
    for (let k = 0; k < this.count; k++) {
      const chosen = this.saturated[k] & this.stable[k] & ~several & ~equilibria.uncertain;
      copyLanes(this.states, this.candidate(k), this.plan.states, chosen);
      known |= chosen;
    }
    return known;
  }

  private candidate(index: i32): usize {
    return this.candidates + index * this.plan.states * ROW;
  }

  private collect(equilibria: Equilibria, lanes: i32): void {
    this.count = 0;
    for (let chain = this.plan.healthy; chain; chain = chain.next) {
      for (let root = 0, roots = equilibria.findRoots(chain, lanes); root < roots; root++) {
        const present = equilibria.place(chain, root);
        equilibria.judge(chain, present);
        memory.copy(this.candidate(this.count), equilibria.states, this.plan.states * ROW);
        this.present[this.count] = present;
        this.saturated[this.count] = present & ~equilibria.invadable;
        this.stable[this.count++] = present & ~equilibria.unstable;
      }
    }
  }

  /**
   * A state whose rate depends on itself alone ends at the stable equilibrium next to its start. Strikes off the
   * candidates that have it elsewhere, and returns how many are left.
   */
  private strikeOff(lane: i32): i32 {
    for (let i = 0; i < this.plan.states; i++) {
      for (let k = 0; k < this.count && this.plan.isAutonomous[i]; k++) {
        if (!has(this.stable[k], lane) || !this.isNextToStart(k, i, lane)) continue;
        for (let other = 0; other < this.count; other++) {
          if (!isSame(this.valueOf(other, i, lane), this.valueOf(k, i, lane))) this.saturated[other] &= ~(1 << lane);
        }
      }
    }
    let left = 0;
    for (let k = 0; k < this.count; k++) left += <i32>has(this.saturated[k], lane);
    return left;
  }

  /** Whether no other candidate has state i at the start, or between that and this one. */
  private isNextToStart(index: i32, i: i32, lane: i32): bool {
    const start = get(this.cell + (lane << 3), CellRow.Start + i);
    const goal = this.valueOf(index, i, lane);
    for (let k = 0; k < this.count; k++) {
      const other = this.valueOf(k, i, lane);
      if (!has(this.present[k], lane) || isSame(other, goal)) continue;
      if (other < goal === start < other || isSame(other, start)) return false;
    }
    return true;
  }

  private valueOf(index: i32, i: i32, lane: i32): f64 {
    return get(this.candidate(index) + (lane << 3), i);
  }
}
