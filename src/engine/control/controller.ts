// Finds an optimal schedule: several starts on a coarse grid, finer grids where the optimality conditions ask for them, and a check.

import { Outcome } from "../../../assembly/abi.ts";
import type { Findings } from "../findings.ts";
import type { Cells, Runtime } from "../kernel.ts";
import { type Column, FAILED, NEGATIVE, OK, statusOf } from "../outcome.ts";
import type { Problem } from "../problem.ts";
import { statusCode } from "../status.ts";
import { Candidate } from "./candidate.ts";
import { Passes, type Prepared } from "./passes.ts";
import { Replay, type Replayed } from "./replay.ts";
import { divided, type Schedule } from "./schedule.ts";
import { type ControlSystem, controlSystem, controlsBehind } from "./system.ts";

const COARSE = { intervals: 20, most: 200, tolerance: 1e-5, stepError: 1e-4, steps: 60 };
const FINE = { most: 1200, levels: 16, stepError: 1e-7, steps: 400 };
/** These and all others here are shares of the cost. The grid is refined until the gap, or twice its effect, is this small. */
const GOAL = 1e-9;
/**
 * An optimum must stay within these. On a singular arc the gap is of the first order in the error of the cost, and so far
 * larger: there the cost must have settled.
 */
const PASSES = { gap: 1e-6, singularGap: 1e-3, change: 1e-6, discrepancy: 1e-5, overrun: 1e-5 };
/** Two starts have found the same optimum within the first, and one that is worse by the second cannot catch up. */
const ALIKE = 1e-3;
const RIVAL = 0.02;
/** A budget that the coarse grid misses by more cannot be met on any. */
const HOPELESS = 0.05;
/** Of the largest that a compartment becomes. */
const OVERDRAWN = 1e-6;

/** A schedule to start from, as the share of each control's range at a share of the time. The constants come before them. */
const STARTS: readonly ((time: number) => number)[] = [() => 1, () => 0.5, (time) => 1 - time, (time) => time];

export interface Optimality {
  /** The integral of what the Hamiltonian exceeds its least value by. This and the next two are shares of the cost. */
  readonly gap: number;
  /** What the last refinement of the grid changed. */
  readonly change: number;
  /** Between the cost on the grid and that of the adaptive run. */
  readonly discrepancy: number;
  readonly intervals: number;
  readonly starts: number;
  /** The different local optima that they came to. */
  readonly optima: number;
}

export interface Solution {
  readonly status: number;
  /** These are absent where the status has no value, but for a candidate that breaks a budget. */
  readonly candidate?: Candidate;
  readonly replayed?: Replayed;
  readonly optimality?: Optimality;
}

interface Refined {
  readonly candidate: Candidate;
  readonly gap: number;
  readonly change: number;
}

/** One that meets the budgets comes before any that does not. */
const byMerit = (a: Candidate, b: Candidate): number =>
  Math.max(a.overrun, ALIKE) - Math.max(b.overrun, ALIKE) || a.cost - b.cost;

function refined(candidate: Candidate): Refined | undefined {
  let [change, calm] = [Number.POSITIVE_INFINITY, 0];
  for (let level = 0; ; level++) {
    const before = candidate.cost;
    const gaps = candidate.gaps(level ? FINE.stepError : COARSE.stepError);
    if (!gaps) return undefined;
    const gap = gaps.reduce((sum, each) => sum + each) / candidate.scale;
    if ((level && !(gap > GOAL)) || calm === 2 || level === FINE.levels || gaps.length >= FINE.most)
      return { candidate, gap, change };
    // Where the controls are smooth, the gap of an interval falls with the fourth power of the pieces.
    const fair = Math.max((GOAL * candidate.scale) / (2 * gaps.length), 1e-3 * Math.max(...gaps));
    const mayQuarter = gaps.length < FINE.most / 8;
    candidate.schedule = divided(candidate.schedule, (k) =>
      gaps[k] > 30 * fair && mayQuarter ? 4 : gaps[k] > fair ? 2 : 1,
    );
    if (!candidate.improve(Math.max(GOAL / 10, Math.min(COARSE.tolerance, gap) / 1000), FINE.stepError, FINE.steps))
      return undefined;
    change = Math.abs(candidate.cost - before) / candidate.scale;
    calm = change <= 10 * GOAL ? calm + 1 : 0;
  }
}

export class Controller {
  readonly system: ControlSystem;
  readonly passes: Passes;
  readonly replay: Replay;
  private readonly acting: readonly number[];

  constructor(
    runtime: Runtime,
    private readonly problem: Problem,
    private readonly until: number,
  ) {
    const system = controlSystem(problem);
    this.system = system;
    this.passes = new Passes(runtime, problem, system);
    this.replay = new Replay(runtime, problem, system);
    const wanted = [
      system.rates[system.rates.length - 1],
      system.finalCost,
      ...system.budgets.map(({ excess }) => excess),
    ];
    this.acting = controlsBehind(system, wanted, problem.graph.zero);
  }

  prepare(inputs: readonly number[]): Prepared {
    return this.passes.prepare(inputs, this.until);
  }

  /** The controls at their own values, on the grid that a search starts with. */
  constant({ own, maxStep, switches }: Prepared): Schedule {
    const { until } = this;
    const count = Math.max(COARSE.intervals, Math.min(COARSE.most, Math.ceil(until / maxStep) || 0));
    const even = Array.from({ length: count - 1 }, (_, k) => (until * (k + 1)) / count);
    const apart = even.filter((time) => switches.every((other) => Math.abs(other - time) > until / count / 4));
    const times = Float64Array.from([0, ...apart, ...switches, until]).sort();
    return { times, values: Float64Array.from({ length: times.length * own.length }, (_, at) => own[at % own.length]) };
  }

  /** The controls that are not `free` keep their own values. What is worth telling goes to `findings`, for `cell`. */
  solve(inputs: readonly number[], findings: Findings, cell: number, free: readonly number[] = this.acting): Solution {
    const prepared = this.prepare(inputs);
    if (!prepared.isValid) {
      findings.outcome(cell, Outcome.Invalid);
      return { status: statusOf(Outcome.Invalid) };
    }
    const found = this.coarseOptima(
      prepared,
      free.filter((k) => this.acting.includes(k)),
    );
    const optima = found.filter(
      (each, k) =>
        k === 0 ||
        (each.cost - found[k - 1].cost > ALIKE * each.scale &&
          each.overrun <= ALIKE &&
          each.isPartedFrom(found[0], COARSE.stepError)),
    );
    const rivals = optima
      .slice(0, 2)
      .filter((each) => each.cost - found[0].cost <= RIVAL * each.scale && each.overrun <= HOPELESS);
    const all = rivals.flatMap((each) => refined(each) ?? []).sort((a, b) => byMerit(a.candidate, b.candidate));
    const candidate = all[0]?.candidate ?? found[0];
    if (candidate?.overrun > (all.length ? PASSES.overrun : HOPELESS)) {
      findings.remark(cell, "budget-unmet");
      return { status: statusOf(Outcome.Invalid), candidate };
    }
    const replayed = all.length ? this.replay.run(inputs, prepared.start, candidate.schedule) : undefined;
    if (!replayed) {
      findings.remark(cell, "control-failed");
      return { status: FAILED };
    }
    const [{ gap, change }] = all;
    const discrepancy = Math.abs(replayed.cost - candidate.cost) / candidate.scale;
    const merged = all.length > 1 && Math.abs(all[1].candidate.cost - candidate.cost) <= ALIKE * candidate.scale;
    const optimality = {
      gap,
      change,
      discrepancy,
      intervals: candidate.schedule.times.length - 1,
      starts: STARTS.length + 1,
      optima: optima.length - Number(merged),
    };
    if (optimality.optima > 1) findings.remark(cell, "local-optima", optimality.optima);
    return { status: this.statusOf(optimality, replayed, findings, cell), candidate, replayed, optimality };
  }

  /** The least cost of each cell. */
  fill({ count, columns }: Cells, { values, status }: Column, findings: Findings): void {
    for (let cell = 0; cell < count; cell++) {
      const solution = this.solve(
        columns.map((column) => column[cell]),
        findings,
        cell,
      );
      values[cell] = solution.replayed?.cost ?? Number.NaN;
      status[cell] = solution.status;
    }
  }

  /** The best first. */
  private coarseOptima(prepared: Prepared, free: readonly number[]): Candidate[] {
    const { times, values: own } = this.constant(prepared);
    const bounds = this.system.bounds.map((range, k) => (free.includes(k) ? range : ([own[k], own[k]] as const)));
    const startOf = (shareAt?: (time: number) => number): Float64Array =>
      own.map((value, at) => {
        const [low, high] = bounds[at % bounds.length];
        const wanted = shareAt
          ? low + (high - low) * shareAt(times[Math.floor(at / bounds.length)] / this.until)
          : value;
        return Math.max(low, Math.min(high, wanted));
      });
    return [undefined, ...(free.length ? STARTS : [])]
      .map((shareAt) => new Candidate(this.passes, this.system.budgets, bounds, { times, values: startOf(shareAt) }))
      .filter((candidate) => candidate.improve(COARSE.tolerance, COARSE.stepError, COARSE.steps))
      .sort(byMerit);
  }

  private statusOf(
    { gap, change, discrepancy }: Optimality,
    { course }: Replayed,
    findings: Findings,
    cell: number,
  ): number {
    const hasSettled = gap <= PASSES.gap || (gap <= PASSES.singularGap && change <= PASSES.change);
    const isSound = hasSettled && discrepancy <= PASSES.discrepancy;
    if (!isSound) findings.remark(cell, "control-not-converged", Math.max(gap, discrepancy));
    const isOverdrawn = (state: number): boolean => {
      const levels = course.map((row) => row[state]);
      return Math.min(...levels) < -OVERDRAWN * Math.max(...levels);
    };
    if (this.problem.model.infected.length && [...this.problem.rates.keys()].some(isOverdrawn)) {
      findings.remark(cell, "control-negative");
      return NEGATIVE;
    }
    return isSound ? OK : statusCode("doubtful");
  }
}
