// The bifurcation diagram of a single infection, for a block of cells in step. It serves the models that algebra does
// not reduce to one polynomial, such as those with many groups or with incidence that is not rational.
//
// With every contact multiplied by κ, the equilibria form a curve that leaves the disease-free state at κ = 1/R0, and the
// model's own are where it crosses κ = 1. Each lane follows its curve by predictor and corrector until the susceptible are
// used up. The parameter is the sum of the infectious while κ falls, and κ times that, the force of infection, while it rises.

import { DiagramRow, LANES, MAX_CROSSINGS, ROW } from "../abi";
import { has } from "../lanes";
import { copyLane, get, Integers, panel, put, Reals } from "../memory";
import { crossesPlainly, longestRatio } from "./crossing";

/** The curve starts at this share of the smallest state, below the endemic level of any R0 that is clearly above 1. */
const DILUTE = 1e-15;
/** κ starts this share below 1/R0, where one step of inverse iteration gives the infection its proportions. */
const BELOW_THRESHOLD = 1e-8;
/** The curve ends where κ has risen by this factor above both 1 and its least value. */
const EXHAUSTED = 100.0;
/** Or sooner, once it is past both and some state is about to underflow. */
const VANISHING = 1e-250;
/** The corrector ends on a step this small, which leaves its square, times the root of κ's distance from 1. */
const LAST_CORRECTION = 0.05;
const CORRECTOR_ROUNDS = 8;
/** A group that the first step leaves far too small only doubles in each round. */
const FIRST_ROUNDS = 30;
/** A lane that needs shorter steps or more of them is set aside. */
const SHORTEST_RATIO = 1.05;
const MAX_ROUNDS = 200;
/** And this many more for each state, since the slopes along a chain grow with its length. */
const ROUNDS_A_STATE = 2;
const STEEP = 4.0;
const ROUNDING = 1e-13;

/** After a factor `ratio` in the parameter p. Exact for (a + b p)/(1 + c p), where `saturation` is c p/(1 + c p), and never negative. */
function extrapolate(value: f64, slope: f64, ratio: f64, saturation: f64): f64 {
  // The far end of a chain of ages goes with a high power.
  if (abs(slope) > STEEP) return value * ratio ** slope;
  const change = slope * (ratio - 1);
  const factor = 1 + change / (1 + saturation * (ratio - 1));
  return value * (change < 0 ? max(factor, 1 / (1 - change)) : factor);
}

@final
@unmanaged
export class Diagram {
  /** Lanes that are set aside, and for each crossing the lanes that have it. */
  uncertain: i32 = 0;
  withCrossing: Integers = Integers.of(MAX_CROSSINGS);
  /** Linear systems solved so far. */
  steps: i32 = 0;

  /** The lanes whose next point needs a step of Newton's method. The caller takes it, and then calls `advance`. */
  active: i32 = 0;
  /** The panel of that point: the states and the rows of `DiagramRow`. */
  there: usize;
  /** After the step: the slopes of the logarithms of the states and κ, and each lane's largest relative change. */
  slopesThere: usize;
  moved: Reals = Reals.of(LANES);

  private states: i32;
  private isInfectious: Integers;
  /** The last point, and its slopes. */
  private here: usize;
  private slopesHere: usize;
  /** For each crossing a panel with a guess at the states, then the least and the most infectious that it can have. */
  private guesses: usize;
  /** For each lane. A ratio of 0 means that it has no point yet. */
  private ratios: Reals = Reals.of(LANES);
  private leastScales: Reals = Reals.of(LANES);
  private rounds: Integers = Integers.of(LANES);
  private round: i32 = 0;

  constructor(n: i32, isInfectious: Integers) {
    this.states = n;
    this.isInfectious = isInfectious;
    this.here = panel(n + DiagramRow.Count);
    this.there = panel(n + DiagramRow.Count);
    this.slopesHere = panel(n + 1);
    this.slopesThere = panel(n + 1);
    this.guesses = panel(MAX_CROSSINGS * (n + 2));
  }

  guess(crossing: i32): usize {
    return this.guesses + crossing * (this.states + 2) * ROW;
  }

  /** Those of the lanes in which these states lie between the points on either side of a crossing. */
  confirm(crossing: i32, states: usize, lanes: i32): i32 {
    const bounds = this.guess(crossing) + this.states * ROW;
    for (let left = lanes; left; left &= left - 1) {
      const offset = ctz(left) << 3;
      const size = this.infectiousIn(states + offset);
      if (!(size >= get(bounds + offset, 0) && size <= get(bounds + offset, 1))) lanes ^= left & -left;
    }
    return lanes;
  }

  /** From the panel of disease-free states and the row of R0. */
  start(lanes: i32, healthy: usize, r0: usize): void {
    this.active = lanes;
    this.uncertain = this.round = 0;
    for (let k = 0; k < MAX_CROSSINGS; k++) this.withCrossing[k] = 0;
    for (let lane = 0; lane < LANES; lane++) this.begin(lane, healthy + (lane << 3), get(r0 + (lane << 3), 0));
  }

  advance(): void {
    this.steps += popcnt(this.active);
    for (let left = this.active; left; left &= left - 1) this.steer(ctz(left));
    if (++this.round < MAX_ROUNDS + ROUNDS_A_STATE * this.states) return;
    this.uncertain |= this.active;
    this.active = 0;
  }

  private begin(lane: i32, healthy: usize, r0: f64): void {
    const n = this.states;
    const x = this.there + (lane << 3);
    let smallest = Infinity;
    for (let i = 0; i < n; i++) if (get(healthy, i) > 0) smallest = min(smallest, get(healthy, i));
    if (smallest === Infinity) smallest = 1;
    for (let i = 0; i < n; i++) put(x, i, get(healthy, i) > 0 ? get(healthy, i) : DILUTE * smallest);
    put(x, n + DiagramRow.Scale, r0 > 0 ? (1 - BELOW_THRESHOLD) / r0 : 1);
    put(x, n + DiagramRow.Target, this.infectiousIn(x));
    put(x, n + DiagramRow.PinsScale, 0);
    put(x, n + DiagramRow.PinsSize, 1);
    this.ratios[lane] = 0;
    this.leastScales[lane] = Infinity;
    this.rounds[lane] = 0;
  }

  /** After a step of the corrector: goes on correcting, takes the point, or tries a nearer one. */
  private steer(lane: i32): void {
    const n = this.states;
    const scale = get(this.there + (lane << 3), n);
    const ratio = this.ratios[lane];
    const hasConverged = this.moved[lane] <= LAST_CORRECTION * sqrt(abs(scale - 1) / max(scale, 1) + ROUNDING);
    if (!hasConverged && ++this.rounds[lane] < (ratio > 0 ? CORRECTOR_ROUNDS : FIRST_ROUNDS)) return;
    if (hasConverged && (ratio === 0 || this.passes(lane))) this.accept(lane);
    else if (ratio > SHORTEST_RATIO) this.predict(lane, sqrt(ratio));
    else this.setAside(lane);
  }

  private setAside(lane: i32): void {
    this.uncertain |= 1 << lane;
    this.active &= ~(1 << lane);
  }

  /** Whether the step hides no crossing. One that it shows is noted. */
  private passes(lane: i32): bool {
    const n = this.states;
    const offset = lane << 3;
    const from = get(this.here + offset, n);
    const to = get(this.there + offset, n);
    const ratio = this.ratios[lane];
    const h = Math.log(ratio);
    const first = h * get(this.slopesHere + offset, n);
    if (!crossesPlainly(Math.log(from), Math.log(to), first, h * get(this.slopesThere + offset, n), ROUNDING))
      return false;
    if (from > 1 === to > 1) return true;

    let crossing = 0;
    while (crossing < MAX_CROSSINGS && has(this.withCrossing[crossing], lane)) crossing++;
    if (crossing === MAX_CROSSINGS) return false;
    this.withCrossing[crossing] |= 1 << lane;
    const guess = this.guess(crossing) + offset;
    this.extrapolateTo(guess, lane, 1 + ((ratio - 1) * (1 - from)) / (to - from));
    // At κ = 1 both parameters are the sum of the infectious.
    const target = get(this.there + offset, n + DiagramRow.Target);
    put(guess, n, target / (ratio * SHORTEST_RATIO));
    put(guess, n + 1, target * SHORTEST_RATIO);
    return true;
  }

  private accept(lane: i32): void {
    const n = this.states;
    const x = this.here + (lane << 3);
    const slopes = this.slopesThere + (lane << 3);
    copyLane(x, this.there + (lane << 3), n + 1);
    const scale = get(x, n);
    const rises = get(slopes, n) > 0;
    this.leastScales[lane] = min(this.leastScales[lane], scale);
    let smallest = Infinity;
    for (let i = 0; i < n; i++) smallest = min(smallest, get(x, i));
    if (rises && scale > (smallest < VANISHING ? 1 : EXHAUSTED) * max(1, this.leastScales[lane])) {
      this.active &= ~(1 << lane);
      return;
    }
    // The slopes are against the old parameter, and become slopes against the new one.
    const pinned = get(this.there + (lane << 3), n + DiagramRow.PinsScale);
    const pace = 1 + (<f64>rises - pinned) * get(slopes, n);
    let bend: f64 = 0;
    let steepest: f64 = 1;
    for (let i = 0; i <= n; i++) {
      const slope = get(slopes, i) / pace;
      put(this.slopesHere + (lane << 3), i, slope);
      bend = max(bend, abs(slope - nearest(slope)));
      steepest = max(steepest, abs(slope));
    }
    put(x, n + DiagramRow.PinsScale, <f64>rises);
    const last = this.ratios[lane];
    const longest = longestRatio(bend);
    const ratio = min(last > 0 ? last * last : Infinity, steepest > 2 ? 1 + (2 * (longest - 1)) / steepest : longest);
    if (pace > 0 && ratio > 1) this.predict(lane, ratio);
    else this.setAside(lane);
  }

  private predict(lane: i32, ratio: f64): void {
    const n = this.states;
    const from = this.here + (lane << 3);
    const to = this.there + (lane << 3);
    const pinsScale = get(from, n + DiagramRow.PinsScale);
    this.extrapolateTo(to, lane, ratio);
    put(to, n + DiagramRow.Target, ratio * this.infectiousIn(from) * (pinsScale > 0 ? get(from, n) : 1));
    put(to, n + DiagramRow.PinsScale, pinsScale);
    this.ratios[lane] = ratio;
    this.rounds[lane] = 0;
  }

  private extrapolateTo(to: usize, lane: i32, ratio: f64): void {
    const n = this.states;
    const x = this.here + (lane << 3);
    const slopes = this.slopesHere + (lane << 3);
    const saturation = max(0, min(1, get(slopes, n)));
    for (let i = 0; i < n; i++) put(to, i, extrapolate(get(x, i), get(slopes, i), ratio, saturation));
    put(to, n, extrapolate(get(x, n), get(slopes, n), ratio, 0));
  }

  private infectiousIn(x: usize): f64 {
    let sum: f64 = 0;
    for (let i = 0; i < this.states; i++) if (this.isInfectious[i]) sum += get(x, i);
    return sum;
  }
}
