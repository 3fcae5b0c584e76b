// What the host has derived from a model's equations. It writes these records field by field, as 32-bit integers.

import { Integers } from "../../memory";

/** A family of equilibria on one face: each is a function of one root of a polynomial. Routines are given by number. */
@final
@unmanaged
export class Chain {
  /** Null after the last. */
  next: Chain;
  /** 0 where there is one equilibrium, in closed form. */
  degree: i32;
  /** Where the roots come from the bifurcation diagram instead, writes Newton's equations for a point on it. Else -1. */
  diagram: i32;
  /** Writes each coefficient and its error, lowest power first. */
  polynomial: i32;
  /** See `PlaceRow`. */
  place: i32;
  /** Writes Newton's equations for the members' relative changes, then the diagonal blocks of the Jacobian. */
  linearise: i32;
  /** The states that are not zero, the infected first. */
  size: i32;
  infected: i32;
  members: Integers;
  /** The sizes of the blocks. The first `absentBlocks` are of states that are zero. */
  blocks: i32;
  absentBlocks: i32;
  blockSizes: Integers;
}

@final
@unmanaged
export class Plan {
  states: i32;
  inputs: i32;
  cellRows: i32;
  observables: i32;
  /** The most rows that a routine writes. */
  outputRows: i32;
  /** The equilibria without infection among the states that the start can reach, and how many there may be. */
  healthy: Chain;
  healthyCount: i32;
  /** Whether each state's rate without infection depends on that state alone. */
  isAutonomous: Integers;
  isInfectious: Integers;
  /** See `ReproductionRow`. */
  reproduction: i32;
  generationSize: i32;
  /** Writes whether `endemic` and `uninfected` hold all equilibria in this cell. -1 where R0 alone is to be found. */
  premises: i32;
  endemic: Chain;
  uninfected: Chain;
  /** What an invading infection does where no equilibrium is stable, or -1 if only a run can tell. */
  withoutRest: i32;
}
