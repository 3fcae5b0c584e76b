// One schedule on its way to an optimum. Budgets enter by an augmented Lagrangian (Nocedal and Wright 2006, section 17.4).

import { Condition } from "../../../assembly/abi.ts";
import { descend, fallWithin, type Landscape } from "./descent.ts";
import type { Passes } from "./passes.ts";
import { divided, type Schedule } from "./schedule.ts";
import type { ControlSystem } from "./system.ts";

/** Breaking a budget by all its size first costs this many times the cost, and never over this many. */
const PENALTY = { first: 10, most: 1e9, growth: 10 };
/** A round that leaves more of the breach than this raises the penalty. */
const SLOW = 0.25;
const MOST_ROUNDS = 30;
/** Where the way between two schedules is looked at, and the share of the cost that a ridge on it must rise by. */
const ON_THE_WAY = [0.1, 0.3, 0.5, 0.7];
const RIDGE = 1e-4;
/** Shares of a control's mean curvature, and of its mean slope over its range, below which no scaling falls. */
const FLOOR = { curvature: 0.01, slope: 0.05 };

export class Candidate {
  cost = Number.NaN;
  /** What is small against the cost: the sizes of its parts, added up. */
  scale = 0;
  /** The largest excess of a budget, or for one that has a price its distance, over the budget's size. */
  breach = 0;
  /** For each budget: its excess, and what a unit of that is worth. */
  readonly excesses: number[];
  readonly prices: number[];
  private penalty = PENALTY.first;
  private sizes?: number[];
  private unit = 0;
  private ends: Float64Array = new Float64Array(0);

  constructor(
    private readonly passes: Passes,
    private readonly budgets: ControlSystem["budgets"],
    private readonly bounds: ControlSystem["bounds"],
    public schedule: Schedule,
  ) {
    this.excesses = budgets.map(() => 0);
    this.prices = budgets.map(() => 0);
  }

  /** On its present grid, to a share `tolerance` of the cost. False where the model has no run. */
  improve(tolerance: number, stepError: number, mostSteps: number): boolean {
    const { times } = this.schedule;
    this.penalty = Math.min(this.penalty, Math.sqrt(PENALTY.most));
    for (let round = 0, before = Number.POSITIVE_INFINITY; round < MOST_ROUNDS; round++) {
      if (!this.run(this.schedule, stepError)) return false;
      const values = descend(this.landscape(), this.schedule.values, tolerance * this.scale, mostSteps);
      this.schedule = { times, values };
      this.valueAt(values);
      const prices = this.budgets.map((_, k) => this.priceOf(k));
      this.breach = Math.max(
        0,
        ...prices.map((price, k) => Math.abs(price - this.prices[k]) / this.weightOf(k) / this.sizeOf(k)),
      );
      this.prices.splice(0, prices.length, ...prices);
      if (this.breach <= Math.max(10 * tolerance, 1e-9) || this.penalty >= PENALTY.most) break;
      if (this.breach > SLOW * before) this.penalty *= PENALTY.growth;
      before = this.breach;
    }
    return Number.isFinite(this.cost);
  }

  /** Whether the straight way to a better schedule on the same grid goes uphill, so that this is an optimum of its own. */
  isPartedFrom({ schedule: { values: other } }: Candidate, stepError: number): boolean {
    const { values } = this.schedule;
    if (!this.run(this.schedule, stepError)) return false;
    const here = this.valueAt(values);
    return ON_THE_WAY.some(
      (share) =>
        !(this.valueAt(values.map((each, k) => each + share * (other[k] - each))) <= here + RIDGE * this.scale),
    );
  }

  /** The largest share by which a budget is exceeded. */
  get overrun(): number {
    return Math.max(
      0,
      ...this.excesses.map((excess, k) => (this.budgets[k].isEquality ? Math.abs(excess) : excess) / this.sizeOf(k)),
    );
  }

  /**
   * For each interval, the integral of what the Hamiltonian exceeds its least value over the controls by: by Pontryagin's
   * principle that is zero at an optimum. Simpson's rule, on the grid with its intervals halved.
   */
  gaps(stepError: number): Float64Array | undefined {
    const halved = divided(this.schedule, () => 2);
    if (!this.run(halved, stepError, true)) return undefined;
    const [conditions, { times, values }, { bounds }] = [this.passes.conditions(), halved, this];
    const gapAt = (node: number): number => {
      let sum = 0;
      for (let k = 0, at = node * bounds.length; k < bounds.length; k++, at++) {
        if (bounds[k][0] === bounds[k][1]) continue;
        const field = at * Condition.Length;
        const near = fallWithin(
          conditions[field + Condition.Slope],
          conditions[field + Condition.Curvature],
          bounds[k][0] - values[at],
          bounds[k][1] - values[at],
        );
        // A bound at which the cost is infinite is no better.
        sum += Math.max(near, conditions[field + Condition.Gain] || 0);
      }
      return sum;
    };
    return this.schedule.times
      .subarray(1)
      .map(
        (_, k) => ((times[2 * k + 2] - times[2 * k]) * (gapAt(2 * k) + 4 * gapAt(2 * k + 1) + gapAt(2 * k + 2))) / 6,
      );
  }

  /** Both passes, which leave the course and the adjoints in the kernel. If `settled`, budgets have just their prices. */
  run(schedule: Schedule, stepError: number, settled = false): boolean {
    const { passes } = this;
    if (!passes.load(schedule, stepError)) return false;
    this.valueAt(schedule.values);
    const { course, states } = passes;
    let size = this.ends[1];
    for (let at = 2 * states - 1; at < course.length; at += states) size += Math.abs(course[at] - course[at - states]);
    this.unit ||= size || 1;
    // A cost that can be brought to nothing is judged against the one that it started with.
    this.scale = Math.max(size, 1e-6 * this.unit);
    this.sizes ??= this.budgets.map((_, k) => this.ends[(k + 1) * (states + 2) + 1] || 1);
    return this.gradient(settled).every(Number.isFinite) && Number.isFinite(this.cost);
  }

  private sizeOf(budget: number): number {
    return this.sizes?.[budget] ?? 1;
  }

  private weightOf(budget: number): number {
    return (this.penalty * this.unit) / (this.sizeOf(budget) * this.sizeOf(budget));
  }

  private priceOf(budget: number): number {
    const price = this.prices[budget] + this.weightOf(budget) * this.excesses[budget];
    return this.budgets[budget].isEquality ? price : Math.max(0, price);
  }

  private valueAt(values: Float64Array): number {
    const { passes } = this;
    this.ends = passes.forward(values);
    this.cost = (passes.course.at(-1) as number) + this.ends[0];
    let value = this.cost;
    for (const [k, price] of this.prices.entries()) {
      this.excesses[k] = this.ends[(k + 1) * (passes.states + 2)];
      // As a product, so that a large price loses no digits.
      const counted = this.budgets[k].isEquality
        ? this.excesses[k]
        : Math.max(this.excesses[k], -price / this.weightOf(k));
      value += counted * (price + 0.5 * this.weightOf(k) * counted);
    }
    return Number.isFinite(value) ? value : Number.NaN;
  }

  private gradient(settled = false): Float64Array {
    const { states } = this.passes;
    const last = this.ends.slice(2, 2 + states);
    last[states - 1] = 1;
    for (const k of this.budgets.keys()) {
      const price = settled ? this.prices[k] : this.priceOf(k);
      for (let j = 0; j < states; j++) last[j] += price * this.ends[(k + 1) * (states + 2) + 2 + j];
    }
    return this.passes.backward(last);
  }

  /** Scaled so that a first step is that of a forward-backward sweep, on any grid. */
  private landscape(): Landscape {
    const { times, values } = this.schedule;
    const conditions = this.passes.conditions();
    const [low, high, curvature, scaling] = [0, 1, 2, 3].map(() => new Float64Array(values.length));
    const [last, controls] = [times.length - 1, this.bounds.length];
    const widthAt = (node: number): number => (times[Math.min(last, node + 1)] - times[Math.max(0, node - 1)]) / 2;
    for (const [k, [from, to]] of this.bounds.entries()) {
      const range = to - from || 1;
      let floor = (1e-12 * this.scale) / (range * range);
      for (let node = 0, at = k; node <= last; node++, at += controls) {
        const [slope, bend] = [
          conditions[at * Condition.Length + Condition.Slope],
          conditions[at * Condition.Length + Condition.Curvature],
        ];
        low[at] = from;
        high[at] = to;
        curvature[at] = bend > 0 && bend < Infinity ? widthAt(node) * bend : 0;
        floor += curvature[at]
          ? FLOOR.curvature * curvature[at]
          : (FLOOR.slope * widthAt(node) * Math.abs(slope)) / range || 0;
      }
      for (let node = 0, at = k; node <= last; node++, at += controls)
        scaling[at] = Math.max(curvature[at], (floor * widthAt(node)) / times[last]);
    }
    return { low, high, curvature, scaling, valueAt: (point) => this.valueAt(point), gradient: () => this.gradient() };
  }
}
