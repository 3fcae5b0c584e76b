// R0, the regime and the endemic levels of a large model, a block of cells at a time.

import {
  CellRow,
  EquilibriumField,
  GenerationRow,
  HealthyRow,
  LANES,
  MAX_CROSSINGS,
  NEAR_THRESHOLD,
  Outcome,
  Regime,
  ROW,
  SparseRoutine,
} from "../../abi";
import { copyLanes, firstLanes, has, whereTrue, widthOf } from "../../lanes";
import { Perron } from "../../linear/perron";
import { SparseLu } from "../../linear/sparse";
import { get, panel, put, Reals } from "../../memory";
import { observe, prepare, routine } from "../../model";
import { Branch } from "./branch";
import { SparsePlan } from "./plan";

/** A pivot below this share of its entry has lost too many digits, or stands for a total that nothing was known to conserve. */
const CANCELLED = 1e-7;

@final
@unmanaged
export class SparseSolver {
  /** Where not null, the endemic equilibria of the first cell are also written here, and counted. */
  listing: Reals | null = null;
  listed: i32 = 0;
  branch: Branch | null = null;

  private plan: SparsePlan;
  private cell: usize;
  private output: usize;
  private healthy: SparseLu | null = null;
  private perron: Perron;
  /** The disease-free state, and then the equilibrium at which the levels are read. */
  private states: usize;
  /** The disease-free values of the branch's members. */
  private origin: usize = 0;
  private chosenInfected: Reals = Reals.of(LANES);
  /** Sets of lanes. */
  private contactless: i32 = 0;
  private withEndemic: i32 = 0;
  private withStable: i32 = 0;
  private uncertain: i32 = 0;

  constructor(plan: SparsePlan) {
    const cell = panel(plan.cellRows);
    const output = panel(plan.outputRows);
    this.plan = plan;
    this.cell = cell;
    this.output = output;
    this.states = panel(plan.states);
    this.perron = new Perron(plan.generation);
    if (plan.healthy) this.healthy = new SparseLu(plan.healthy);
    if (plan.endemic) {
      this.branch = new Branch(plan.endemic, cell, output);
      this.origin = panel(plan.endemic.size);
    }
  }

  solve(inputs: usize, count: i32, records: Reals): void {
    const width = widthOf(firstLanes(count));
    prepare(inputs, this.cell, 0, this.cell, width);
    const settled = this.settle(firstLanes(count) & whereTrue(this.cell + CellRow.Valid * ROW), width);
    const holds = whereTrue(this.output + HealthyRow.Holds * ROW);
    this.contactless = whereTrue(this.output + HealthyRow.NoContacts * ROW);
    routine(this.states, this.output, 0, this.cell, width, SparseRoutine.Generation);
    const withR0 = settled ? this.perron.find(this.output + GenerationRow.Entries * ROW, settled) : 0;
    let invaded = 0;
    let clear = 0;
    for (let lane = 0; lane < count; lane++) {
      const record = this.recordOf(records, lane);
      const r0 = get(this.perron.radius + (lane << 3), 0);
      record[EquilibriumField.Outcome] = has(withR0, lane) ? Outcome.Done : Outcome.Undecided;
      record[EquilibriumField.SearchOutcome] = Outcome.Undecided;
      record[EquilibriumField.R0] = r0;
      record[EquilibriumField.Notes] = get(this.output + (lane << 3), GenerationRow.Notes);
      invaded |= (<i32>(r0 > 1)) << lane;
      clear |= (<i32>(abs(r0 - 1) > NEAR_THRESHOLD)) << lane;
    }
    if (this.branch || this.plan.drains) this.findLevels(withR0 & clear & holds, invaded, records, width);
  }

  private recordOf(records: Reals, lane: i32): Reals {
    return records.from(lane * (EquilibriumField.Values + this.plan.observables));
  }

  /**
   * Returns the lanes for which `states` holds the disease-free state. Linear equations with no negative entry off the
   * diagonal settle on their root just where all pivots are positive (Berman and Plemmons, Nonnegative Matrices, chapter 6).
   */
  private settle(lanes: i32, width: i32): i32 {
    const plan = this.plan;
    const output = this.output;
    copyLanes(this.states, this.cell + CellRow.Start * ROW, plan.states, firstLanes(width >> 3));
    routine(0, output, 0, this.cell, width, SparseRoutine.Healthy);
    const resting = lanes & whereTrue(output + HealthyRow.AtRest * ROW);
    const lu = this.healthy;
    let moving = lu ? lanes & ~resting : 0;
    if (lu && moving) {
      const side = output + HealthyRow.Sides * ROW;
      lu.width = width;
      lu.load(side + lu.pattern.size * ROW, false);
      moving &= lu.compartmentalLanes(lu.pattern.size - plan.laws);
      moving &= lu.factor(CANCELLED);
      lu.solve(side);
      for (let k = 0; k < plan.healthyCount; k++)
        copyLanes(this.states + plan.healthyMembers[k] * ROW, side + k * ROW, 1, moving);
    }
    let known = resting | moving;
    for (let i = 0; i < plan.states; i++) {
      for (let lane = 0; lane < width >> 3; lane += 2) {
        const value = v128.load(this.states + i * ROW + (lane << 3));
        const isAmount = v128.and(f64x2.ge(value, f64x2.splat(0)), f64x2.lt(value, f64x2.splat(Infinity)));
        known &= ~((3 ^ i64x2.bitmask(isAmount)) << lane);
      }
    }
    return known;
  }

  private findLevels(lanes: i32, invaded: i32, records: Reals, width: i32): void {
    const plan = this.plan;
    const branch = this.branch;
    this.withEndemic = this.withStable = this.uncertain = this.listed = 0;
    let followed = lanes;
    for (let left = lanes & this.contactless; left; left &= left - 1)
      if (get(this.perron.radius + (ctz(left) << 3), 0) === 0) followed ^= left & -left;
    if (branch && followed) {
      const endemic = plan.endemic;
      for (let k = 0; k < endemic.size; k++)
        memory.copy(this.origin + k * ROW, this.states + endemic.members[k] * ROW, ROW);
      branch.follow(followed, this.origin, this.perron.radius);
      for (let k = 0; k < MAX_CROSSINGS && branch.diagram.withCrossing[k]; k++) this.consider(branch, k, invaded);
      this.uncertain |= branch.diagram.uncertain | (invaded & ~this.withEndemic);
    }
    observe(this.states, this.output, 0, this.cell, width);
    for (let left = lanes & ~this.uncertain; left; left &= left - 1) {
      const lane = ctz(left);
      const record = this.recordOf(records, lane);
      const rests = has(this.withStable, lane);
      record[EquilibriumField.SearchOutcome] = Outcome.Done;
      record[EquilibriumField.LevelOutcome] = Outcome.Done;
      if (has(invaded, lane))
        record[EquilibriumField.Regime] = rests ? Regime.Endemic : branch ? Regime.Oscillating : Regime.Outbreak;
      else record[EquilibriumField.Regime] = rests ? Regime.Bistable : Regime.DiseaseFree;
      for (let k = 0; k < plan.observables; k++)
        record[EquilibriumField.Values + k] = get(this.output + (lane << 3), k);
    }
  }

  /** Keeps the most infected stable equilibrium so far or, where the infection invades and none is stable, the most infected. */
  private consider(branch: Branch, crossing: i32, invaded: i32): void {
    const endemic = this.plan.endemic;
    const present = branch.converge(crossing);
    this.uncertain |= branch.diagram.withCrossing[crossing] & ~present;
    for (let left = present; left; left &= left - 1) {
      const lane = ctz(left);
      const bit = 1 << lane;
      const x = branch.diagram.there + (lane << 3);
      const sign = branch.growthSign(lane);
      let infected: f64 = 0;
      for (let k = 0; k < endemic.size; k++) if (endemic.isInfected[k]) infected += get(x, k);
      const isMore = !(this.withEndemic & bit) || infected > this.chosenInfected[lane];
      const isBetter = this.withStable & bit ? sign < 0 && isMore : sign < 0 || (isMore && has(invaded, lane));
      if (isBetter) {
        this.chosenInfected[lane] = infected;
        for (let i = 0; i < this.plan.states; i++) put(this.states + (lane << 3), i, 0);
        for (let k = 0; k < endemic.size; k++) put(this.states + (lane << 3), endemic.members[k], get(x, k));
      }
      this.withEndemic |= bit;
      if (sign < 0) this.withStable |= bit;
      if (sign === 0) this.uncertain |= bit;
      if (lane === 0) this.list(x);
    }
  }

  private list(x: usize): void {
    const listing = this.listing;
    if (!listing) return;
    const state = listing.from(this.listed++ * this.plan.states);
    state.clear(this.plan.states);
    for (let k = 0; k < this.plan.endemic.size; k++) state[this.plan.endemic.members[k]] = get(x, k);
  }
}

export function createSparseSolver(plan: usize): SparseSolver {
  return new SparseSolver(changetype<SparsePlan>(plan));
}

/** One block to a call. `inputs` is the block's panel. */
export function solveSparsely(solver: SparseSolver, inputs: usize, count: i32, records: usize): void {
  solver.solve(inputs, min(count, LANES), changetype<Reals>(records));
}

export function sparseStepsTaken(solver: SparseSolver): i32 {
  const branch = solver.branch;
  return branch ? branch.steps + branch.diagram.steps : 0;
}

/** Solves one cell, and writes the states of its endemic equilibria to `out`. Returns how many there are. */
export function listSparsely(solver: SparseSolver, inputs: usize, records: usize, out: usize): i32 {
  solver.listing = changetype<Reals>(out);
  solveSparsely(solver, inputs, 1, records);
  solver.listing = null;
  return solver.listed;
}
