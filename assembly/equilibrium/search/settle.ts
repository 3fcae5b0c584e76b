// Pseudo-transient continuation (Kelley and Keyes 1998): linearly implicit Euler steps that grow until they are Newton's.
// The path is rough and damps oscillations, but it keeps conserved totals and does not jump to a root that the flow leaves.

import { Reals } from "../../memory";
import { Face, NONE } from "./face";
import { Newton } from "./newton";
import { System } from "./system";

export enum Ending {
  Rests,
  /** It grows without bound, leaves the orthant, or comes to where the rates have no value. */
  Escapes,
  /** The infection falls so far that what follows is a new invasion. */
  Fades,
  KeepsMoving,
}

/** Growth from a trace takes a step for each factor of two or so. A run that cycles is given a few waves. */
const MAX_STEPS = 300;
/** The share of its peak at which an infection has faded. */
const FADED = 1e-7;
/** The rates are at rest when they cancel to this share of their terms. Newton's method does the remaining digits. */
const AT_REST = 1e-10;
/** A step is taken if the nonlinear terms would move it by less than this share, and the next is much longer below a tenth of it. */
const TOLERANCE = 0.2;
const SHORTEN = 0.3;
const LENGTHEN = 1.5;
const LEAP = 4.0;
/** The first step, the shortest, and the one from which steps count as Newton's, against the fastest rate. */
const FIRST_STEP = 0.1;
const SHORTEST_STEP = 1e-14;
const NEWTON_STEP = 1e16;
/** A state this far below its highest value has died out, and a total this far above the start has no bound. */
const EXTINCT = 1e-40;
const UNBOUNDED = 1e40;
/** Nor has a total that is this far above the start when the steps run out. */
const FAR = 1e6;
/** A step to within this share of a state's size below zero is a step to zero. */
const OVERSHOOT = 1e-13;

@final
@unmanaged
export class Settler {
  private system: System;
  private newton: Newton;
  private trial: Reals;
  private unclamped: Reals;
  private highest: Reals;

  constructor(system: System, newton: Newton) {
    this.system = system;
    this.newton = newton;
    this.trial = Reals.of(system.n);
    this.unclamped = Reals.of(system.n);
    this.highest = Reals.of(system.n);
  }

  /** Follows the flow from x, with the state `held` kept as it is. States that die out are left at exactly zero. */
  settle(face: Face, x: Reals, held: i32, atRest: f64 = AT_REST): Ending {
    const system = this.system;
    const newton = this.newton;
    const limit = UNBOUNDED * system.total(x);
    const unit = 1 / this.fastestRate(face, x);
    this.highest.copy(x, system.n);
    let h = FIRST_STEP * unit;
    let orientation = 0;
    let peak = system.infectedIn(x);
    for (let count = 0; count < MAX_STEPS; count++) {
      newton.build(face, x, held, held);
      if (newton.imbalance < atRest) return Ending.Rests;
      if (isNaN(newton.imbalance) || system.total(x) > limit || h < SHORTEST_STEP * unit) return Ending.Escapes;
      for (let r = 0; r < face.size; r++) {
        const i = face.members[r];
        if (i !== held && !face.laws.replaces[i]) newton.shift(r, 1 / h, x[i]);
      }
      // The determinant changes sign when the step is long enough to turn growth into decay.
      const sign = newton.factor();
      if (orientation === 0) orientation = sign;
      const error = sign !== 0 && sign === orientation ? this.attempt(face, x, held, h) : Infinity;
      if (!(error < TOLERANCE)) {
        h *= SHORTEN;
        continue;
      }
      if (!this.accept(x) && h > NEWTON_STEP * unit) return Ending.Rests;
      peak = max(peak, system.infectedIn(x));
      if (held === NONE && system.infectedIn(x) < FADED * peak) return Ending.Fades;
      h *= error < 0.1 * TOLERANCE ? LEAP : LENGTHEN;
    }
    return system.total(x) > limit * (FAR / UNBOUNDED) ? Ending.Escapes : Ending.KeepsMoving;
  }

  private fastestRate(face: Face, x: Reals): f64 {
    const system = this.system;
    system.evaluate(x, face.hasInfection);
    let fastest: f64 = 0;
    for (let r = 0; r < face.size; r++) {
      const rate = abs(system.slopes(face.members[r])[face.members[r]]);
      if (isFinite(rate)) fastest = max(fastest, rate);
    }
    return fastest > 0 ? fastest : 1;
  }

  /** Steps into `trial`, and returns how far, relatively, the nonlinear terms would move it. */
  private attempt(face: Face, x: Reals, held: i32, h: f64): f64 {
    const system = this.system;
    const newton = this.newton;
    const step = newton.step;
    const trial = this.trial;
    newton.solve(step);
    // Only without infection can a state rest at zero because its inflows cancel, and so be all rounding.
    if (face.hasInfection) newton.noise.clear(system.n);
    else newton.estimateNoise(face);
    trial.copy(x, system.n);
    for (let r = 0; r < face.size; r++) trial[face.members[r]] += step[r];
    if (!this.staysAdmissible(face, x)) return Infinity;

    system.evaluateRates(trial, face.hasInfection);
    for (let r = 0; r < face.size; r++) {
      const i = face.members[r];
      step[r] = i === held || face.laws.replaces[i] ? 0 : step[r] / h - system.f[i];
    }
    newton.solve(step);
    let error: f64 = 0;
    for (let r = 0; r < face.size; r++) {
      const i = face.members[r];
      if (x[i] !== 0) error = max(error, (abs(step[r]) - newton.noise[i]) / (abs(x[i]) + abs(trial[i])));
    }
    return error;
  }

  /** A state may turn negative only without infection, and if its rate at zero is negative. */
  private staysAdmissible(face: Face, x: Reals): bool {
    const system = this.system;
    const trial = this.trial;
    const unclamped = this.unclamped;
    let crosses = false;
    for (let i = 0; i < system.n; i++) {
      unclamped[i] = 0;
      if (trial[i] >= 0 || x[i] < 0) continue;
      const size = system.isInfected(i) ? x[i] : this.highest[i];
      if (!(trial[i] >= -OVERSHOOT * size - this.newton.noise[i])) {
        unclamped[i] = trial[i];
        crosses = true;
      }
      trial[i] = 0;
    }
    if (!crosses || face.hasInfection) return !crosses;
    system.evaluateRates(trial, false);
    for (let i = 0; i < system.n; i++) {
      if (unclamped[i] === 0) continue;
      if (!(system.f[i] < 0)) return false;
      trial[i] = unclamped[i];
    }
    return true;
  }

  /** Moves x to the trial. False if that is no more than rounding. */
  private accept(x: Reals): bool {
    let moved = false;
    for (let i = 0; i < this.system.n; i++) {
      const value = abs(this.trial[i]) < EXTINCT * this.highest[i] ? 0 : this.trial[i];
      if (abs(value - x[i]) > AT_REST * abs(value) + this.newton.noise[i]) moved = true;
      x[i] = value;
      this.highest[i] = max(this.highest[i], value);
    }
    return moved;
  }
}
