// The search for equilibria. From each one that is known, the disease-free one first, every absent state that can
// multiply is let in and followed by continuation; a curve that ends on a smaller face goes on there. The model's own
// start and a heavy dose are followed to rest as witnesses, and the index theorem checks the list.

import { Role, Verdict } from "../../abi";
import { Integers, Reals } from "../../memory";
import { Curve, End, PATIENT_ROUNDS } from "./curve";
import { Face, irregular, NONE } from "./face";
import { Found, Tally } from "./found";
import { Newton } from "./newton";
import { Ending, Settler } from "./settle";
import { Stability } from "./stability";
import { System } from "./system";
import { Threshold } from "./threshold";

/** A curve starts at this share of the smallest state, below the endemic level of any R0 that is not 1 to rounding. */
const DILUTE = 1e-18;
/** Or at this share, where a rate takes a difference such as 1 - S - I, in which so little is lost. */
const VISIBLE = 1e-7;
/** The share of the smallest state that starts a run where the model gives none, and of the uninfected that a heavy dose leaves. */
const SEED = 1e-6;
const SPARED = 0.1;
/** A run leaves a saddle from this far off, relatively. */
const NUDGE = 0.02;
/** In a second look, runs also start from this many points, whose states lie up to `SCATTER` e-folds below the population. */
const SCATTERED_STARTS = 8;
const SCATTER = 12.0;
/** Rates that cancel to this share are rounding. In a population this many times the usual, so are its births. */
const EXACTLY_AT_REST = 4 * f64.EPSILON;
const RUNAWAY = 1e6;
/** How many curves on smaller faces are remembered, so that none is followed twice. */
const MAX_LANDINGS = 64;

@final
@unmanaged
export class Explorer {
  /** How the run from the model's own start ended. */
  ownEnding: Ending = Ending.Rests;
  /** The disease-free state without the states that only keep themselves going. */
  barren: Reals;

  private system: System;
  private newton: Newton;
  private settler: Settler;
  private found: Found;
  private curve: Curve;
  private threshold: Threshold;
  private face: Face;
  private x: Reals;
  private rest: Reals;
  private origin: Reals;
  private stack: Reals;
  private small: f64 = 0;
  private large: f64 = 0;
  private explored: i32 = 0;
  private hasLostCurve: bool = false;
  /** A run has escaped, or a root lies below where its curve starts, so that the indices need not add up. */
  private isExcused: bool = false;
  /** For each seed, the states that it spreads to. */
  private reached: Integers;
  private landings: Integers = Integers.of(MAX_LANDINGS);
  private landed: i32 = 0;

  constructor(system: System, newton: Newton, settler: Settler, stability: Stability, found: Found) {
    this.system = system;
    this.newton = newton;
    this.settler = settler;
    this.found = found;
    this.curve = new Curve(system, newton, found);
    this.threshold = new Threshold(system, newton, stability);
    this.face = new Face(system);
    this.x = Reals.of(system.n + 1);
    this.rest = Reals.of(system.n);
    this.origin = Reals.of(system.n);
    this.stack = Reals.of((system.n + 1) * (system.n + 1));
    this.barren = Reals.of(system.n);
    this.reached = Integers.of(system.n * system.n);
  }

  /** Fills `found` from the disease-free state, or from the start where there is none. False if the list is in doubt. */
  explore(healthy: Reals, healthyFace: Face, isAtRest: bool): bool {
    const system = this.system;
    const found = this.found;
    const base = this.origin;
    this.small = system.smallest(healthy);
    this.large = system.total(healthy);
    this.explored = this.landed = 0;
    this.hasLostCurve = this.isExcused = false;
    base.copy(healthy, system.n);
    found.whole.laws.restore(base);
    if (!isAtRest || this.settleFrom(base) === NONE) this.invade(base, false);
    if (this.strip(healthy, healthyFace) && this.settleFrom(this.barren) === NONE) this.invade(this.barren, false);
    this.invadeAll();

    this.ownStart(this.x);
    this.ownEnding = this.witness();
    for (let i = 0; i < system.n; i++) {
      this.x[i] = system.isInfected(i) ? this.large : healthy[i] > 0 ? SPARED * healthy[i] : SEED * this.small;
    }
    this.witness();
    this.invadeAll();

    if (this.hasLostCurve || found.tally() === Tally.Short) this.lookAgain();
    const tally = found.tally();
    return (
      !found.overflowed &&
      (tally === Tally.Balances || (!this.hasLostCurve && (tally === Tally.Silent || this.isExcused)))
    );
  }

  /** The model's initial state, with a trace of infection if it has none. */
  ownStart(x: Reals): void {
    const system = this.system;
    system.readInitial(x);
    if (system.infectedIn(x) > 0) return;
    for (let i = 0; i < system.n; i++) if (system.isInfected(i)) x[i] = SEED * this.small;
  }

  /** Follows the flow from `start` and keeps the equilibrium at which it rests. Returns its index, or `NONE`. */
  settleFrom(start: Reals): i32 {
    this.x.copy(start, this.system.n);
    return this.flow() === Ending.Rests ? this.keepRest() : NONE;
  }

  /** Fills `barren`. False if that is the disease-free state itself. */
  private strip(healthy: Reals, healthyFace: Face): bool {
    const n = this.system.n;
    const barren = this.barren;
    for (let i = 0; i < n; i++) barren[i] = healthyFace.laws.binds(i) ? healthy[i] : 0;
    this.face.occupy(barren);
    this.face.close(barren, false);
    let differs = false;
    for (let i = 0; i < n; i++) {
      barren[i] = this.face.has[i] ? healthy[i] : 0;
      if (barren[i] !== healthy[i]) differs = true;
    }
    return differs;
  }

  private invadeAll(): void {
    const found = this.found;
    for (; this.explored < found.count; this.explored++)
      this.invade(found.state(this.explored), found.isSaturated[this.explored] !== 0);
  }

  private invade(base: Reals, isSaturated: bool): void {
    const n = this.system.n;
    const face = this.face;
    for (let seed = 0; seed < n; seed++) {
      const opens = this.open(base, seed);
      for (let i = 0; i < n; i++) this.reached[seed * n + i] = opens ? face.has[i] : 0;
    }
    for (let seed = 0; seed < n; seed++) {
      let isFirst = this.reaches(seed, seed);
      let isLast = true;
      for (let other = 0; other < n && isFirst; other++) {
        const isAlike = this.reaches(seed, other) && this.reaches(other, seed);
        this.system.markScaled(other, isAlike && this.system.isInfected(other));
        if (isAlike && other < seed) isFirst = false;
        if (!isAlike && this.reaches(seed, other) && this.reaches(other, other)) isLast = false;
      }
      if (!isFirst) continue;
      const isDilute =
        this.beginScaled(base, seed, DILUTE) || this.beginScaled(base, seed, VISIBLE) || this.beginHeld(base, seed);
      if (isDilute && isSaturated && this.curve.grows) this.isExcused = true;
      // What lasts downstream of a seed is let in by itself, and the seed then invades that.
      if (isDilute || (isLast && this.beginAtRest(base, seed))) this.followCurve(seed);
    }
  }

  private reaches(seed: i32, state: i32): bool {
    return this.reached[seed * this.system.n + state] !== 0;
  }

  /** Makes `face` that of `base` with `seed` let in. False if it cannot multiply there. */
  private open(base: Reals, seed: i32): bool {
    if (base[seed] !== 0 || !this.system.plays(seed, Role.Infectious | Role.Renewing)) return false;
    this.face.occupy(base);
    this.face.add(seed);
    this.face.close(base, true);
    return this.face.feeds(seed, base);
  }

  /** Puts a trace of all that `seed` spreads to into `base`. False if a law holds the seed at zero. */
  private dilute(base: Reals, seed: i32, share: f64): bool {
    const x = this.x;
    for (let i = 0; i < this.system.n; i++)
      x[i] = base[i] === 0 && this.reaches(seed, i) ? share * this.small : base[i];
    this.face.occupy(x);
    this.face.findLaws(base, seed);
    return !this.face.laws.replaces[seed];
  }

  private beginScaled(base: Reals, seed: i32, share: f64): bool {
    if (!this.system.isInfected(seed) || !this.dilute(base, seed, share)) return false;
    this.face.addScale();
    return this.threshold.approach(this.face, base, this.x, seed) && this.curve.begin(this.face, this.x, seed, 1);
  }

  private beginHeld(base: Reals, seed: i32): bool {
    return this.dilute(base, seed, DILUTE) && this.curve.begin(this.face, this.x, seed, 1);
  }

  /** Where the seed empties another state, the curve starts far from its base. */
  private beginAtRest(base: Reals, seed: i32): bool {
    if (!this.dilute(base, seed, DILUTE) || this.settler.settle(this.face, this.x, seed) !== Ending.Rests) return false;
    return this.beginAt(this.x, seed, false, 1);
  }

  private beginAt(point: Reals, seed: i32, isScaled: bool, direction: f64): bool {
    const face = this.face;
    face.occupy(point);
    face.findLaws(point, seed);
    if (isScaled) face.addScale();
    return !face.laws.replaces[seed] && this.curve.begin(face, point, seed, direction);
  }

  /** Follows the curve that has begun, and then any on the face where it ends. */
  private followCurve(seed: i32): void {
    const face = this.face;
    const x = this.x;
    const isScaled = face.hasScale;
    const end = this.curve.follow(face, this.large);
    if (end === End.Lost) this.hasLostCurve = true;
    if (end !== End.Lands) return;
    x.copy(this.curve.last, this.system.n + 1);
    face.occupy(x);
    if (face.close(x, true)) return;
    if (x[seed] === 0) this.polish();
    else if (this.isNewLanding(seed)) this.followThrough(x, seed, isScaled ? x[this.system.n] : 0);
  }

  /** Remembers `face` with this state held. */
  private isNewLanding(held: i32): bool {
    // FNV-1a.
    let hash = 0x811c9dc5 ^ held;
    for (let r = 0; r < this.face.size; r++) hash = (hash ^ this.face.members[r]) * 0x01000193;
    for (let k = 0; k < this.landed; k++) if (this.landings[k] === <i32>hash) return false;
    if (this.landed === MAX_LANDINGS) return false;
    this.landings[this.landed++] = <i32>hash;
    return true;
  }

  /** Follows the curve through a point both ways: with κ starting at `scale`, or for 0 with the seed held. */
  private followThrough(point: Reals, seed: i32, scale: f64): void {
    const n = this.system.n;
    // A curve on a smaller face may be followed meanwhile, so each size of face has its own copy.
    this.face.occupy(point);
    const copy = this.stack.from(this.face.size * (n + 1));
    copy.copy(point, n);
    copy[n] = scale;
    for (let direction = 1; direction >= -1; direction -= 2) {
      if (this.beginAt(copy, seed, scale > 0, direction)) this.followCurve(seed);
    }
  }

  /** Follows the flow from x. A new equilibrium lies on a curve that no base led to, which is followed too. */
  private witness(): Ending {
    const found = this.found;
    const known = found.count;
    const ending = this.flow();
    if (ending === Ending.Escapes) this.isExcused = true;
    if (ending === Ending.Rests && this.keepRest() >= known && found.indices[known] !== 0)
      this.followAround(known, false);
    return ending;
  }

  private flow(): Ending {
    this.found.whole.laws.restore(this.x);
    this.face.occupy(this.x);
    this.face.close(this.x, true);
    this.face.findLaws(this.x, NONE);
    return this.settler.settle(this.face, this.x, NONE);
  }

  /** Keeps the root near x, on the face that x occupies. Returns its index, or `NONE`. */
  private polish(): i32 {
    const face = this.face;
    this.found.whole.laws.restore(this.x);
    face.occupy(this.x);
    face.findLaws(this.x, NONE);
    return this.newton.converge(face, this.x, PATIENT_ROUNDS, true) ? this.found.keep(this.x, this.newton.noise) : NONE;
  }

  /** Keeps the root at which the flow has left x. On a line of equilibria Newton's method has no one root to go to. */
  private keepRest(): i32 {
    const x = this.x;
    this.rest.copy(x, this.system.n);
    const index = this.polish();
    if (index !== NONE || this.system.total(this.rest) > RUNAWAY * this.large) return index;
    x.copy(this.rest, this.system.n);
    if (this.settler.settle(this.face, x, NONE, EXACTLY_AT_REST) !== Ending.Rests) return NONE;
    this.newton.build(this.face, x, NONE, NONE);
    this.newton.noise.clear(this.system.n);
    return this.newton.imbalance < EXACTLY_AT_REST ? this.found.keep(x, this.newton.noise) : NONE;
  }

  /** Follows the bifurcation diagram through an equilibrium and, if `thoroughly`, the curve of each state that multiplies. */
  private followAround(index: i32, thoroughly: bool): void {
    const system = this.system;
    const x = this.found.state(index);
    let first = NONE;
    for (let i = system.n - 1; i >= 0; i--) {
      system.markScaled(i, system.isInfected(i));
      if (x[i] > 0 && system.plays(i, Role.Infectious)) first = i;
    }
    if (first !== NONE) this.followThrough(x, first, 1);
    for (let i = 0; i < system.n && thoroughly; i++) {
      if (x[i] > 0 && system.plays(i, Role.Infectious | Role.Renewing)) this.followThrough(x, i, 0);
    }
  }

  /** Every curve through every equilibrium, runs from both sides of each saddle, and runs from scattered starts. */
  private lookAgain(): void {
    const n = this.system.n;
    const found = this.found;
    const wasLost = this.hasLostCurve;
    for (let k = 0; k < found.count && (wasLost || found.tally() !== Tally.Balances); k++) {
      this.followAround(k, true);
      if (!found.isSaturated[k] || found.verdicts[k] !== Verdict.Unstable) continue;
      for (let nudge = 0; nudge < 2 * n; nudge++) {
        this.x.copy(found.state(k), n);
        this.x[nudge >> 1] *= nudge & 1 ? 1 + NUDGE : 1 - NUDGE;
        if (this.x[nudge >> 1] > 0) this.witness();
      }
    }
    for (let start = 0; start < SCATTERED_STARTS && (wasLost || found.tally() !== Tally.Balances); start++) {
      for (let i = 0; i < n; i++)
        this.x[i] = this.large * Math.exp(SCATTER * (0.5 - irregular(start * (n + 1) + i * (start + 1))));
      this.witness();
    }
    this.invadeAll();
    this.hasLostCurve = wasLost;
  }
}
