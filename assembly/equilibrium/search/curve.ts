// Numerical continuation with a local parameter (Rheinboldt 1980; Allgower and Georg 1990).
//
// The face's first member is held, and its equation left out. The points at which all others are at rest form a curve,
// and the equilibria are where the held state's growth rate is zero on it. Where that state is κ, the curve is the
// bifurcation diagram in the rate of transmission. This finds unstable equilibria too, and can neither fall to an empty
// root nor to a negative one.
//
// Steps are taken in the logarithms of the states. There the curve is straight wherever one term rules each equation,
// and bends over a few units where the rule passes to another term, so the step need not know any scale.

import { Reals } from "../../memory";
import { BEND_RATIO, crossesPlainly, longestRatio } from "../crossing";
import { Face } from "./face";
import { Found } from "./found";
import { Newton } from "./newton";
import { System } from "./system";

export enum End {
  /** It went beyond any size that matters. */
  Leaves,
  /** Some states died out, and are zero in `last`. */
  Lands,
  Lost,
}

const MAX_POINTS = 400;
const BEND_STEP = Math.log(BEND_RATIO);
/** A step this short is taken whatever the predictor said, as at a kink; below the shortest the curve is lost. */
const KINK_STEP = 1e-3;
const SHORTEST_STEP = 1e-8;
/** The corrector may move a state by this share of the step, and never by more than this in its logarithm. */
const CORRECTION = 0.5;
const CORRECTOR_ROUNDS = 6;
/** For the first point, which may be far from its guess, and for a root. */
export const PATIENT_ROUNDS = 20;
/** The corrector ends on a step this small, which leaves its square. */
const LAST_CORRECTION = 0.03;
/** With transmission raised by this factor, the susceptible are used up. Lowered by it, nobody is infected. */
export const EXHAUSTED = 1e6;
/** A growth rate within this share of its terms is zero. */
const ROUNDING = 64 * f64.EPSILON;
/** A state has died out at this share of its peak along the curve, and has no bound at the reciprocal of it. */
const VANISHED = 1e-14;

@final
@unmanaged
class Point {
  x: Reals;
  /** The slopes of the logarithms of the states, the largest being 1 in size, and the state that has it. */
  tangent: Reals;
  fastest: i32 = 0;
  /** The held state's growth rate, its slope, and the size of its terms. */
  growth: f64 = 0;
  slope: f64 = 0;
  gross: f64 = 0;

  constructor(n: i32) {
    this.x = Reals.of(n);
    this.tangent = Reals.of(n);
  }

  side(): i32 {
    return abs(this.growth) <= ROUNDING * this.gross ? 0 : this.growth > 0 ? 1 : -1;
  }
}

@final
@unmanaged
export class Curve {
  private system: System;
  private newton: Newton;
  private found: Found;
  private here: Point;
  private there: Point;
  private guess: Reals;
  private peaks: Reals;

  constructor(system: System, newton: Newton, found: Found) {
    this.system = system;
    this.newton = newton;
    this.found = found;
    this.here = new Point(system.n + 1);
    this.there = new Point(system.n + 1);
    this.guess = Reals.of(system.n + 1);
    this.peaks = Reals.of(system.n + 1);
  }

  /** Whether the held state grows at the present point or, for κ, the infection would at κ = 1. */
  get grows(): bool {
    return this.here.growth > 0;
  }

  get last(): Reals {
    return this.here.x;
  }

  /** Finds the point near x at which `pinned` is as in x, heading up or down in that state. */
  begin(face: Face, x: Reals, pinned: i32, direction: f64): bool {
    this.here.x.copy(x, this.system.n + 1);
    return this.correct(face, this.here, pinned, direction, PATIENT_ROUNDS);
  }

  /** Follows the curve to its end, keeping each equilibrium on it. `large` is the size of the population. */
  follow(face: Face, large: f64): End {
    this.peaks.copy(this.here.x, this.system.n + 1);
    let side = this.here.side();
    let h = Infinity;
    let wasShortened = false;
    const n = this.system.n;
    const firstScale = this.here.x[n];
    for (let count = 0; count < MAX_POINTS; count++) {
      h = min(h, this.longestStep(face));
      const isTaken = this.advance(face, h) && (h <= SHORTEST_STEP || this.isPlain(h));
      const crosses = isTaken && this.there.side() * side < 0;
      if (!isTaken || (crosses && !this.keepRoot(face, h))) {
        // Far out, the rounding of the largest state can hide the others.
        if (h <= SHORTEST_STEP) return this.system.total(this.here.x) > EXHAUSTED * large ? End.Leaves : End.Lost;
        h *= 0.5;
        wasShortened = true;
        continue;
      }
      const left = this.here;
      this.here = this.there;
      this.there = left;
      if (this.here.side() !== 0) side = this.here.side();
      if (this.hasLanded(face)) return End.Lands;
      if (this.system.total(this.here.x) * VANISHED > large) return End.Leaves;
      const scale = this.here.x[n];
      const isFarOut =
        this.here.tangent[n] > 0
          ? scale > EXHAUSTED * max(1, min(firstScale, EXHAUSTED))
          : scale * EXHAUSTED < min(1, firstScale);
      if (face.hasScale && isFarOut) return End.Leaves;
      if (!wasShortened) h *= 2;
      wasShortened = false;
    }
    return End.Lost;
  }

  private longestStep(face: Face): f64 {
    const here = this.here;
    let bend = abs(here.slope) / here.gross;
    for (let r = 0; r < face.size; r++) {
      const slope = here.tangent[face.members[r]];
      bend = max(bend, abs(slope - nearest(slope)));
    }
    return Math.log(longestRatio(bend));
  }

  /** Steps from `here` to `there`. False if the curve was not near where the tangent pointed. */
  private advance(face: Face, h: f64): bool {
    const here = this.here;
    const guess = this.guess;
    guess.copy(here.x, this.system.n + 1);
    for (let r = 0; r < face.size; r++) guess[face.members[r]] *= Math.exp(h * here.tangent[face.members[r]]);
    this.there.x.copy(guess, this.system.n + 1);
    if (!this.correct(face, this.there, here.fastest, here.tangent[here.fastest], CORRECTOR_ROUNDS)) return false;
    const allowed = 1 + CORRECTION * min(h, BEND_STEP);
    for (let r = 0; r < face.size && h > KINK_STEP; r++) {
      const ratio = this.there.x[face.members[r]] / guess[face.members[r]];
      if (ratio > allowed || ratio * allowed < 1) return false;
    }
    return true;
  }

  /** Moves a point onto the curve with `pinned` as it is, and finds the tangent on which that state moves in `direction`. */
  private correct(face: Face, point: Point, pinned: i32, direction: f64, rounds: i32): bool {
    const newton = this.newton;
    const held = face.members[0];
    face.laws.resolve(point.x, held);
    for (let round = 0; round < rounds; round++) {
      newton.build(face, point.x, held, pinned);
      if (!newton.factor()) return false;
      newton.solve(newton.step);
      point.gross = this.system.gross[held] / point.x[held];
      const before = this.system.f[held] / point.x[held];
      point.growth = before + this.changeOfGrowth(face, point.x, before);
      const moved = newton.move(face, point.x, true);
      if (!isFinite(moved + point.growth)) return false;
      // The error left must also be small beside the growth rate, to tell its sign.
      if (moved <= LAST_CORRECTION * sqrt(abs(point.growth) / point.gross + ROUNDING) || moved === 0) {
        return this.findTangent(face, point, pinned, direction, before);
      }
    }
    return false;
  }

  /** To first order, when the states change by Newton's `step`. */
  private changeOfGrowth(face: Face, x: Reals, growth: f64): f64 {
    const held = face.members[0];
    const slopes = this.system.slopes(held);
    const step = this.newton.step;
    let change = -growth * step[0];
    for (let r = 0; r < face.size; r++) change += slopes[face.members[r]] * step[r];
    return change / x[held];
  }

  private findTangent(face: Face, point: Point, pinned: i32, direction: f64, growth: f64): bool {
    const step = this.newton.step;
    step.clear(face.size);
    step[0] = copysign(point.x[pinned], direction);
    this.newton.solve(step);
    let largest: f64 = 0;
    for (let r = 0; r < face.size; r++) {
      const slope = abs(step[r] / point.x[face.members[r]]);
      if (slope <= largest) continue;
      largest = slope;
      point.fastest = face.members[r];
    }
    for (let r = 0; r < face.size; r++) point.tangent[face.members[r]] = step[r] / point.x[face.members[r]] / largest;
    point.slope = this.changeOfGrowth(face, point.x, growth) / largest;
    return isFinite(largest + point.slope);
  }

  private isPlain(h: f64): bool {
    const here = this.here;
    const there = this.there;
    const last = (h * there.slope) / abs(there.tangent[here.fastest]);
    return crossesPlainly(here.growth, there.growth, h * here.slope, last, ROUNDING * max(here.gross, there.gross));
  }

  /** Finds the equilibrium between `here` and `there`. False if Newton's method goes elsewhere. */
  private keepRoot(face: Face, h: f64): bool {
    const here = this.here;
    const there = this.there;
    const root = this.guess;
    const share = max(0, here.growth / (here.growth - there.growth));
    for (let i = 0; i <= this.system.n; i++) root[i] = here.x[i] + share * (there.x[i] - here.x[i]);
    if (!this.newton.converge(face, root, PATIENT_ROUNDS, true)) return false;
    const k = here.fastest;
    const progress = Math.log(root[k] / here.x[k]) * here.tangent[k];
    const slack = KINK_STEP * h + this.newton.noise[k] / root[k];
    // Where `here` is zero to rounding, the change of sign may lie some way back.
    if (!((progress >= -slack || here.side() === 0) && progress <= h + slack)) return false;
    this.found.keep(root, this.newton.noise);
    return true;
  }

  /** Where a state has died out, empties those that are going with it. */
  private hasLanded(face: Face): bool {
    const x = this.here.x;
    const peaks = this.peaks;
    let landed = false;
    for (let r = <i32>face.hasScale; r < face.size; r++) {
      const i = face.members[r];
      peaks[i] = max(peaks[i], x[i]);
      if (x[i] < VANISHED * peaks[i]) landed = true;
    }
    for (let r = <i32>face.hasScale; r < face.size && landed; r++) {
      const i = face.members[r];
      if (x[i] < sqrt(VANISHED) * peaks[i]) x[i] = 0;
    }
    return landed;
  }
}
