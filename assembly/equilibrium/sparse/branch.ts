// The endemic equilibria of a large model, along its bifurcation diagram, with sparse matrices.
// A poor pivot can only keep Newton's method from converging, and the lane is then set aside.

import { DiagramRow, LANES, ROW, SparseRoutine } from "../../abi";
import { copyLanes, pairMask, reduceBy, widthOf } from "../../lanes";
import { Spectrum } from "../../linear/eigen";
import { fillRows, SparseLu } from "../../linear/sparse";
import { panel, Reals } from "../../memory";
import { routine } from "../../model";
import { Diagram } from "../diagram";
import { EndemicPlan } from "./plan";

/** What is left after a step this small is its square. */
const LAST_STEP = 1e-9;
/** Enough to go from a rough guess to the last step. */
const ROUNDS = 12;

@final
@unmanaged
export class Branch {
  diagram: Diagram;
  /** Linear systems solved besides the diagram's. */
  steps: i32 = 0;

  private plan: EndemicPlan;
  private cell: usize;
  private output: usize;
  private lu: SparseLu;
  private side: usize;
  private spectrum: Spectrum;
  private dense: Reals;
  private sums: Reals;

  constructor(plan: EndemicPlan, cell: usize, output: usize) {
    const wide = plan.size + 1;
    this.plan = plan;
    this.cell = cell;
    this.output = output;
    this.diagram = new Diagram(plan.size, plan.isInfectious);
    this.lu = new SparseLu(plan.pattern);
    this.side = panel(plan.pattern.size);
    this.spectrum = new Spectrum(plan.size);
    this.dense = Reals.of(wide * wide);
    this.sums = Reals.of(wide * plan.jacobian.sums);
  }

  /** From the panel of the members' disease-free values and the row of R0. */
  follow(lanes: i32, healthy: usize, r0: usize): void {
    const diagram = this.diagram;
    for (diagram.start(lanes, healthy, r0); diagram.active; diagram.advance()) this.correct(diagram.active, true);
  }

  /** Puts the equilibrium at a crossing into the diagram's `there`, and returns the lanes in which that worked. */
  converge(crossing: i32): i32 {
    const diagram = this.diagram;
    const n = this.plan.size;
    const lanes = diagram.withCrossing[crossing] & ~diagram.uncertain;
    copyLanes(diagram.there, diagram.guess(crossing), n, lanes);
    fillRows(diagram.there + n * ROW, DiagramRow.Count, 1, ROW);
    fillRows(diagram.there + (n + DiagramRow.PinsSize) * ROW, 1, 0, ROW);
    let moving = lanes;
    for (let round = 0; round < ROUNDS && moving; round++) {
      this.steps += popcnt(moving);
      this.correct(moving, false);
      for (let lane = 0; lane < LANES; lane++) if (diagram.moved[lane] <= LAST_STEP) moving &= ~(1 << lane);
    }
    if (lanes) routine(diagram.there, this.output, 0, this.cell, widthOf(lanes), SparseRoutine.Diagram);
    return diagram.confirm(crossing, diagram.there, lanes & ~moving);
  }

  /** After `converge`: the sign of the largest real part within the conserved totals, or 0 where that is not clear. */
  growthSign(lane: i32): i32 {
    const n = this.plan.size;
    const lawOf = this.plan.lawOf;
    this.plan.jacobian.expand(this.output + (n + 1) * ROW + (lane << 3), this.dense, this.sums);
    let size = 0;
    let entry = 0;
    for (let i = 0; i < n; i++) {
      if (lawOf[i] === i) continue;
      const row = this.dense.from(i * (n + 1));
      for (let j = 0; j < n; j++)
        if (lawOf[j] !== j) this.spectrum.matrix[entry++] = row[j] - (lawOf[j] < 0 ? 0 : row[lawOf[j]]);
      size++;
    }
    return this.spectrum.clearSign(size);
  }

  private correct(lanes: i32, withSlopes: bool): void {
    const diagram = this.diagram;
    const rows = this.plan.size + 1;
    const lu = this.lu;
    lu.width = widthOf(lanes);
    routine(diagram.there, this.output, 0, this.cell, <i32>lu.width, SparseRoutine.Diagram);
    lu.load(this.output + rows * ROW, false);
    lu.factor(0);
    if (withSlopes) this.findSlopes();
    memory.copy(this.side, this.output, rows * ROW);
    this.solve();
    for (let at: usize = 0; at < lu.width; at += 16) {
      const mask = pairMask(lanes >>> <i32>(at >> 3));
      let moved = f64x2.splat(0);
      for (let i = 0; i < rows; i++) {
        const fall = v128.and(this.shareOf(i, at), mask);
        reduceBy(diagram.there + i * ROW + at, fall);
        moved = f64x2.max(moved, f64x2.abs(fall));
      }
      v128.store(changetype<usize>(diagram.moved) + at, moved);
    }
  }

  /** How the logarithms answer to that of the target, by the factors at hand. */
  private findSlopes(): void {
    const n = this.plan.size;
    const width = this.lu.width;
    fillRows(this.side, n, 0, width);
    fillRows(this.side + n * ROW, 1, 1, width);
    this.solve();
    for (let at: usize = 0; at < width; at += 16)
      for (let i = 0; i <= n; i++) v128.store(this.diagram.slopesThere + i * ROW + at, this.shareOf(i, at));
  }

  private solve(): void {
    const rows = this.plan.size + 1;
    fillRows(this.side + rows * ROW, this.plan.jacobian.sums, 0, this.lu.width);
    this.lu.solve(this.side);
  }

  /** An unknown of J x = side, as a share of its state. The factors are those of -J. */
  private shareOf(i: i32, at: usize): v128 {
    const n = this.plan.size;
    const row = i === n ? this.plan.swapped : i === this.plan.swapped ? n : i;
    return f64x2.neg(f64x2.div(v128.load(this.side + row * ROW + at), v128.load(this.diagram.there + i * ROW + at)));
  }
}
