// What becomes of an infection where no equilibrium is stable: the model's own run, by the Rosenbrock method ROS2
// (Verwer, Spee, Blom and Hundsdorfer 1999) in the logarithms of the states, so that no trough is too deep to follow.

import { factor, solve } from "../../linear/lu";
import { Integers, Reals } from "../../memory";
import { Face } from "./face";
import { System } from "./system";

export enum Fate {
  /** It ends at an equilibrium that has infection. */
  Rests,
  /** The infection goes on through wave after wave. */
  Lasts,
  /** The infection falls to nothing, at least for now. */
  Fades,
  /** It grows without bound. */
  Explodes,
  Unknown,
}

const GAMMA = 1 + Math.SQRT1_2;
/** The error of a step in any logarithm. The estimate is that of the first-order method, so the true error is far less. */
const TOLERANCE = 0.02;
const MAX_STEPS = 5000;
/** A run starts outside any cycle, so one that will end does so within its first waves. */
const WAVES = 12;
/** A fall and a rise by this factor make a wave. */
const WAVE = 1.5;
/** The infection has faded at this share of its peak, and has no bound at the reciprocal of this share of the start. */
const FADED = 1e-30;
/** A state is kept from falling below this share of the population, where a product of three would underflow. */
const FLOOR = 1e-90;
/** No state changes by more than this in its logarithm in one step, so that none passes the floor by far. */
const LONGEST_FALL = 10.0;
/** The rates are at rest when they cancel to this share of their terms. */
const AT_REST = 1e-7;
/** The step grows or shrinks by at most this factor, and aims this far below the tolerance. */
const MAX_CHANGE = 4.0;
const SAFETY = 0.8;

@final
@unmanaged
export class Run {
  /** Whether the last run saw the infection rise by a wave above its start. */
  hasGrown: bool = false;

  private system: System;
  private matrix: Reals;
  private weights: Reals;
  private swaps: Integers;
  /** The growth rates at the start of the step, and the method's two stages. */
  private growth: Reals;
  private k1: Reals;
  private k2: Reals;
  private trial: Reals;
  private floor: f64 = 0;

  constructor(system: System) {
    const n = system.n;
    this.system = system;
    this.matrix = Reals.of(n * n);
    this.weights = Reals.of(n);
    this.swaps = Integers.of(n);
    this.growth = Reals.of(n);
    this.k1 = Reals.of(n);
    this.k2 = Reals.of(n);
    this.trial = Reals.of(n);
  }

  /** From x, in which every member is occupied, to where the fate is clear. States that have died out end at zero. */
  follow(face: Face, x: Reals): Fate {
    const system = this.system;
    const size = system.total(x);
    this.floor = FLOOR * size;
    let peak = system.infectedIn(x);
    const first = peak;
    this.hasGrown = false;
    let turn = peak;
    let turns = 0;
    let h = Infinity;
    for (let count = 0; count < MAX_STEPS; count++) {
      system.evaluate(x, true);
      let fastest: f64 = 0;
      let imbalance: f64 = 0;
      for (let r = 0; r < face.size; r++) {
        const i = face.members[r];
        this.growth[r] = this.growthOf(i, x);
        fastest = max(fastest, abs(this.growth[r]));
        if (!this.isGone(i, x)) imbalance = max(imbalance, abs(system.f[i]) / system.gross[i]);
      }
      if (!isFinite(fastest)) return Fate.Unknown;
      if (imbalance < AT_REST) return this.rest(x);
      h = min(h, (count ? LONGEST_FALL : TOLERANCE) / fastest);
      const error = this.attempt(face, x, h);
      h *= error >= 0 ? max(1 / MAX_CHANGE, min(MAX_CHANGE, SAFETY * sqrt(TOLERANCE / error))) : 1 / MAX_CHANGE;
      if (!(error <= TOLERANCE)) continue;
      x.copy(this.trial, system.n);
      face.laws.restore(x);

      const infected = system.infectedIn(x);
      peak = max(peak, infected);
      this.hasGrown = peak > WAVE * first;
      if (infected < FADED * peak) return Fate.Fades;
      if (infected * FADED > size) return Fate.Explodes;
      // An even number of turns means that the infection is rising.
      if (turns & 1 ? infected > WAVE * turn : infected * WAVE < turn) turns++;
      turn = turns & 1 ? min(turn, infected) : max(turn, infected);
      if (turns >= 2 * WAVES) return Fate.Lasts;
    }
    return turns > 2 ? Fate.Lasts : Fate.Unknown;
  }

  private rest(x: Reals): Fate {
    for (let i = 0; i < this.system.n; i++) if (this.isGone(i, x)) x[i] = 0;
    return Fate.Rests;
  }

  /** After the rates are evaluated at x. A state near the floor is lifted by its neighbours on it, and is of no account. */
  private isGone(i: i32, x: Reals): bool {
    return x[i] * FADED < this.floor && this.system.f[i] < AT_REST * this.system.gross[i];
  }

  /** After the rates are evaluated at x. */
  private growthOf(i: i32, x: Reals): f64 {
    const growth = this.system.f[i] / x[i];
    return x[i] <= this.floor && growth < 0 ? 0 : growth;
  }

  /** Steps into `trial`, and returns the error. */
  private attempt(face: Face, x: Reals, h: f64): f64 {
    const system = this.system;
    const members = face.members;
    const m = face.size;
    const k1 = this.k1;
    const k2 = this.k2;
    for (let r = 0; r < m; r++) {
      const i = members[r];
      const row = this.matrix.from(r * m);
      const scale = x[i] > this.floor ? (-GAMMA * h) / x[i] : 0;
      for (let c = 0; c < m; c++) row[c] = scale * system.slopes(i)[members[c]] * x[members[c]];
      row[r] += 1 - scale * system.f[i];
      this.weights[r] = 1 / (1 + abs(scale) * system.gross[i]);
    }
    if (!factor(this.matrix, m, this.weights, this.swaps)) return NaN;
    k1.copy(this.growth, m);
    solve(this.matrix, m, this.swaps, k1);
    this.trial.copy(x, system.n);
    for (let r = 0; r < m; r++) this.trial[members[r]] = x[members[r]] * Math.exp(h * k1[r]);
    system.evaluateRates(this.trial, true);
    for (let r = 0; r < m; r++) k2[r] = this.growthOf(members[r], this.trial) - 2 * k1[r];
    solve(this.matrix, m, this.swaps, k2);
    let error: f64 = 0;
    for (let r = 0; r < m; r++) {
      const i = members[r];
      this.trial[i] = max(this.floor, x[i] * Math.exp(h * (1.5 * k1[r] + 0.5 * k2[r])));
      if (x[i] * FADED > this.floor) error = max(error, 0.5 * h * abs(k1[r] + k2[r]));
    }
    return error;
  }
}
