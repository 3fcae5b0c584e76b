// R0, the regime and the endemic levels from what the host has derived, a block of cells at a time.

import {
  CellRow,
  EquilibriumField,
  LANES,
  MAX_CROSSINGS,
  NEAR_THRESHOLD,
  Outcome,
  Regime,
  ReproductionRow,
  ROW,
} from "../../abi";
import { copyLanes, firstLanes, has, whereTrue } from "../../lanes";
import { Spectrum } from "../../linear/eigen";
import { get, panel, put, Reals } from "../../memory";
import { observe, prepare, routine } from "../../model";
import { Diagram } from "../diagram";
import { Corrector } from "./corrector";
import { DiseaseFree } from "./disease-free";
import { Equilibria } from "./equilibria";
import { Chain, Plan } from "./plan";

@final
@unmanaged
export class ExactSolver {
  /** Where not null, the endemic equilibria of the first cell are also written here, and counted. */
  listing: Reals | null = null;
  listed: i32 = 0;

  private plan: Plan;
  private cell: usize;
  private equilibria: Equilibria;
  private diseaseFree: DiseaseFree;
  private diagram: Diagram;
  private corrector: Corrector;
  private generation: Spectrum;
  private reproduction: usize;
  private output: usize;
  /** The equilibrium at which the levels are read, and a row with the sum of its infected. */
  private chosen: usize;
  private chosenInfected: usize = panel(1);
  /** The lanes that have an endemic equilibrium, one that nothing absent can invade, and a stable one. */
  private withEndemic: i32 = 0;
  private withSaturated: i32 = 0;
  private withStable: i32 = 0;

  constructor(plan: Plan) {
    const cell = panel(plan.cellRows);
    this.plan = plan;
    this.cell = cell;
    const equilibria = new Equilibria(plan, cell);
    this.equilibria = equilibria;
    this.diagram = new Diagram(plan.states, plan.isInfectious);
    this.corrector = new Corrector(plan.states, cell, equilibria.output);
    this.diseaseFree = new DiseaseFree(plan, cell);
    this.generation = new Spectrum(plan.generationSize);
    this.reproduction = panel(ReproductionRow.Matrix + plan.generationSize * plan.generationSize);
    this.output = panel(plan.observables + 1);
    this.chosen = panel(plan.states);
  }

  get steps(): i32 {
    return this.equilibria.steps + this.diagram.steps;
  }

  solve(inputs: usize, count: i32, records: Reals): void {
    prepare(inputs, this.cell, 0, this.cell, ROW);
    this.equilibria.uncertain = 0;
    const valid = firstLanes(count) & whereTrue(this.cell + CellRow.Valid * ROW);
    const withR0 = this.findR0(this.diseaseFree.find(this.equilibria, valid));
    const arriving = whereTrue(this.reproduction + ReproductionRow.InfectionArrives * ROW);
    let invaded = arriving;
    let clear = arriving;
    for (let lane = 0; lane < count; lane++) {
      const record = this.recordOf(records, lane);
      const r0 = get(this.reproduction + (lane << 3), ReproductionRow.Radius);
      const outcome = has(arriving, lane) ? Outcome.InfectionArrives : Outcome.Done;
      record[EquilibriumField.Outcome] = has(withR0, lane) ? outcome : Outcome.Undecided;
      record[EquilibriumField.SearchOutcome] = Outcome.Undecided;
      record[EquilibriumField.R0] = r0;
      record[EquilibriumField.Notes] = get(this.reproduction + (lane << 3), ReproductionRow.Notes);
      invaded |= (<i32>(r0 > 1)) << lane;
      clear |= (<i32>(abs(r0 - 1) > NEAR_THRESHOLD)) << lane;
    }
    if (this.plan.premises >= 0) this.findLevels(withR0 & clear, invaded, arriving, records);
  }

  private recordOf(records: Reals, lane: i32): Reals {
    return records.from(lane * (EquilibriumField.Values + this.plan.observables));
  }

  /** Returns the lanes that have their R0 in `reproduction`. */
  private findR0(lanes: i32): i32 {
    const size = this.plan.generationSize;
    routine(this.diseaseFree.states, this.reproduction, 0, this.cell, ROW, this.plan.reproduction);
    let known = lanes & whereTrue(this.reproduction + ReproductionRow.Holds * ROW);
    for (let left = size ? known : 0; left; left &= left - 1) {
      const lane = this.reproduction + (ctz(left) << 3);
      for (let k = 0; k < size * size; k++) this.generation.matrix[k] = get(lane, ReproductionRow.Matrix + k);
      if (!this.generation.compute(size)) known ^= left & -left;
      put(lane, ReproductionRow.Radius, max(get(lane, ReproductionRow.Radius), this.generation.radius()));
    }
    return known;
  }

  private findLevels(candidates: i32, invaded: i32, arriving: i32, records: Reals): void {
    const plan = this.plan;
    routine(0, this.output, 0, this.cell, ROW, plan.premises);
    const lanes = candidates & whereTrue(this.output);
    memory.copy(this.chosen, this.diseaseFree.states, plan.states * ROW);
    this.withEndemic = this.withSaturated = this.withStable = this.listed = 0;
    for (let chain = plan.endemic; chain; chain = chain.next) this.consider(chain, lanes, invaded);

    const restless = lanes & invaded & ~this.withStable;
    let open = restless & arriving & ~this.withEndemic;
    // An infection that goes on goes round an equilibrium that nothing can invade.
    if (plan.withoutRest === Regime.Oscillating) open |= (restless & ~this.withSaturated) | this.withRefuge(restless);
    else if (plan.withoutRest !== Regime.Outbreak) open = restless;

    observe(this.chosen, this.output, 0, this.cell, ROW);
    for (let left = lanes & ~open & ~this.equilibria.uncertain; left; left &= left - 1) {
      const lane = ctz(left);
      const record = this.recordOf(records, lane);
      record[EquilibriumField.SearchOutcome] = Outcome.Done;
      record[EquilibriumField.LevelOutcome] = Outcome.Done;
      if (has(invaded, lane)) record[EquilibriumField.Regime] = has(restless, lane) ? plan.withoutRest : Regime.Endemic;
      else record[EquilibriumField.Regime] = has(this.withStable, lane) ? Regime.Bistable : Regime.DiseaseFree;
      for (let k = 0; k < plan.observables; k++)
        record[EquilibriumField.Values + k] = get(this.output + (lane << 3), k);
    }
  }

  private consider(chain: Chain, lanes: i32, invaded: i32): void {
    const equilibria = this.equilibria;
    if (chain.diagram < 0) {
      for (let root = 0, roots = equilibria.findRoots(chain, lanes); root < roots; root++) {
        this.choose(chain, equilibria.place(chain, root), invaded);
      }
      return;
    }
    const diagram = this.diagram;
    diagram.start(lanes, this.diseaseFree.states, this.reproduction + ReproductionRow.Radius * ROW);
    this.corrector.follow(diagram, chain);
    // Where infected people arrive, no curve starts at the disease-free state.
    equilibria.uncertain |= diagram.uncertain | whereTrue(this.reproduction + ReproductionRow.InfectionArrives * ROW);
    for (let k = 0; k < MAX_CROSSINGS && diagram.withCrossing[k]; k++) {
      memory.copy(equilibria.states, diagram.guess(k), this.plan.states * ROW);
      const converged = equilibria.converge(chain, diagram.withCrossing[k], f64.MAX_VALUE);
      const present = diagram.confirm(k, equilibria.states, converged);
      equilibria.uncertain |= converged & ~present;
      this.choose(chain, present, invaded);
    }
  }

  /** Keeps the most infected stable equilibrium so far or, where the infection invades and none is stable, the most infected. */
  private choose(chain: Chain, present: i32, invaded: i32): void {
    const equilibria = this.equilibria;
    equilibria.judge(chain, present);
    const stable = present & ~equilibria.unstable;
    const eligible = stable | (present & invaded & ~this.withStable);
    let better = (stable & ~this.withStable) | (eligible & ~this.withEndemic);
    for (let left = eligible; left; left &= left - 1) {
      const offset = ctz(left) << 3;
      let infected: f64 = 0;
      for (let r = 0; r < chain.infected; r++) infected += get(equilibria.states + offset, chain.members[r]);
      if (infected > get(this.chosenInfected + offset, 0)) better |= left & -left;
      if (better & left & -left) put(this.chosenInfected + offset, 0, infected);
    }
    copyLanes(this.chosen, equilibria.states, this.plan.states, better);
    this.withEndemic |= present;
    this.withSaturated |= present & ~equilibria.invadable;
    this.withStable |= stable;
    if (present & 1) this.list();
  }

  private list(): void {
    const listing = this.listing;
    if (!listing) return;
    const n = this.plan.states;
    for (let i = 0; i < n; i++) listing[this.listed * n + i] = get(this.equilibria.states, i);
    this.listed++;
  }

  /** The lanes with a stable equilibrium that has no infection, in which a run may end. */
  private withRefuge(lanes: i32): i32 {
    const equilibria = this.equilibria;
    let found = 0;
    for (let chain = this.plan.uninfected; lanes && chain; chain = chain.next) {
      for (let root = 0, roots = equilibria.findRoots(chain, lanes); root < roots; root++) {
        const present = equilibria.place(chain, root);
        equilibria.judge(chain, present);
        found |= present & ~equilibria.unstable;
      }
    }
    return found;
  }
}

export function createExactSolver(plan: usize): ExactSolver {
  return new ExactSolver(changetype<Plan>(plan));
}

/** One block to a call, so that V8 can swap in optimised code between them. `inputs` is the block's panel. */
export function solveExactly(solver: ExactSolver, inputs: usize, count: i32, records: usize): void {
  solver.solve(inputs, min(count, LANES), changetype<Reals>(records));
}

export function exactStepsTaken(solver: ExactSolver): i32 {
  return solver.steps;
}

/** Solves one cell, and writes the states of its endemic equilibria to `out`. Returns how many there are. */
export function listExactly(solver: ExactSolver, inputs: usize, records: usize, out: usize): i32 {
  solver.listing = changetype<Reals>(out);
  solveExactly(solver, inputs, 1, records);
  solver.listing = null;
  return solver.listed;
}
