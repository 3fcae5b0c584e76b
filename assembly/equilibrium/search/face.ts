// A face of the non-negative orthant: the states that are occupied, and the totals that are conserved among them.
// Both are found from the numbers of each cell, since a parameter at zero changes them.

import { Integers, Reals } from "../../memory";
import { Laws } from "./laws";
import { System } from "./system";

/** In the place of a state. */
export const NONE = -1;
/** A face is probed with its empty states at these shares of the smallest state and of the total: a trace, and an outbreak. */
const TRACE = 1e-9;
const OUTBREAK = 0.1;
/** A rate that is this share of its terms has no gain in it but rounding. */
const ALL_LOSS = 1 - 8 * f64.EPSILON;
const GOLDEN_RATIO = 1.618033988749895;

/** Irregular numbers from 0.5 to 1.5, at which nothing vanishes by coincidence. */
export function irregular(index: i32): f64 {
  const multiple = <f64>(index + 1) * GOLDEN_RATIO;
  return 0.5 + multiple - floor(multiple);
}

@final
@unmanaged
export class Face {
  size: i32 = 0;
  members: Integers;
  has: Integers;
  hasInfection: bool = false;
  laws: Laws;

  private system: System;
  private point: Reals;
  private natural: Reals;

  constructor(system: System) {
    this.system = system;
    this.members = Integers.of(system.n + 1);
    this.has = Integers.of(system.n);
    this.point = Reals.of(system.n);
    this.natural = Reals.of(system.n);
    this.laws = new Laws(system.n);
  }

  /** Becomes the face of the states that x occupies. */
  occupy(x: Reals): void {
    for (let i = 0; i < this.system.n; i++) this.has[i] = <i32>(x[i] !== 0);
    this.list(NONE, null);
  }

  fill(): void {
    for (let i = 0; i < this.system.n; i++) this.has[i] = 1;
    this.list(NONE, null);
  }

  add(state: i32): void {
    this.has[state] = 1;
    this.list(NONE, null);
  }

  /** Adds every state that the members flow into, so that the flow never leaves the face. False if there was none. */
  close(x: Reals, admitsInfection: bool): bool {
    const system = this.system;
    const before = this.size;
    for (let round = 0, unchanged = 0; unchanged < 2 && this.size < system.n; round++) {
      this.sample(x, round & 1 ? OUTBREAK * system.total(x) : TRACE * system.smallest(x), 0);
      system.evaluateRates(this.point, this.hasInfection);
      const size = this.size;
      for (let i = 0; i < system.n; i++) {
        if (abs(system.f[i]) > 0 && (admitsInfection || !system.isInfected(i))) this.has[i] = 1;
      }
      this.list(NONE, null);
      unchanged = this.size > size ? 0 : unchanged + 1;
    }
    return this.size > before;
  }

  /** After `close`: whether a member's rate has any term that is not a loss. */
  feeds(state: i32, x: Reals): bool {
    const system = this.system;
    this.sample(x, OUTBREAK * system.total(x), 0);
    system.evaluate(this.point, this.hasInfection);
    return system.f[state] > -system.gross[state] * ALL_LOSS;
  }

  /** After `findLaws`: makes κ the first member. */
  addScale(): void {
    for (let r = this.size++; r > 0; r--) this.members[r] = this.members[r - 1];
    this.members[0] = this.system.n;
  }

  get hasScale(): bool {
    return this.size > 0 && this.members[0] === this.system.n;
  }

  /** Finds the laws, with the totals that they have at x. No law takes the place of `first`'s equation, if it can be helped. */
  findLaws(x: Reals, first: i32): void {
    const system = this.system;
    this.list(first, x);
    // A share beside head counts must be sampled as a share, which only its initial value shows.
    system.readInitial(this.natural);
    for (let i = 0; i < system.n; i++) if (!(this.natural[i] > 0) || system.isInfected(i)) this.natural[i] = x[i];
    this.laws.begin(this.members, this.size);
    for (let trial = 0; trial < 2; trial++) {
      this.sample(this.natural, (OUTBREAK * system.total(x)) / this.size, (trial + 1) * system.n);
      system.evaluate(this.point, this.hasInfection);
      this.laws.addSample(trial, this.point, system);
    }
    this.laws.find(x, system);
  }

  /** `first` leads, then the infected, then the others by their size in x. A law replaces the equation of the last state that it has, which must not be lost in the total's rounding. */
  private list(first: i32, x: Reals | null): void {
    const system = this.system;
    const has = this.has;
    const members = this.members;
    let size = 0;
    if (first !== NONE) members[size++] = first;
    this.hasInfection = false;
    for (let i = 0; i < system.n; i++) {
      if (!has[i] || !system.isInfected(i)) continue;
      this.hasInfection = true;
      if (i !== first) members[size++] = i;
    }
    const sorted = size;
    for (let i = 0; i < system.n; i++) {
      if (!has[i] || system.isInfected(i) || i === first) continue;
      let r = size++;
      for (; x && r > sorted && x[members[r - 1]] > x[i]; r--) members[r] = members[r - 1];
      members[r] = i;
    }
    this.size = size;
  }

  private sample(x: Reals, newcomer: f64, salt: i32): void {
    for (let i = 0; i < this.system.n; i++) {
      this.point[i] = this.has[i] ? irregular(salt + i) * (x[i] > 0 ? x[i] : newcomer) : 0;
    }
  }
}
