import type { Stability } from "../engine/status.ts";
import type { Simulation } from "../sweep/result.ts";

export interface BranchPoint {
  /** The value on the sweep's one axis. */
  readonly at: number;
  /** Every equilibrium there: the disease-free one first, then the most infected first. */
  readonly equilibria: readonly { readonly value: number; readonly endemic: boolean; readonly stability: Stability }[];
}

export interface MarkedEquilibrium {
  /** Index into the simulation's curves. */
  readonly curve: number;
  /** One value for each state of the model; NaN for a counter. */
  readonly state: readonly number[];
  readonly endemic: boolean;
  readonly stability: Stability;
}

/** What a figure shows beyond its result's own columns. The caller computes these, so that drawing stays pure. */
export interface Overlays {
  /** R0 in every cell, for the R0 = 1 line over a sweep that did not ask for `r0`. */
  readonly r0?: Float64Array;
  /** For a one-axis sweep: the bifurcation diagram of each `endemic` metric, by the metric's name. */
  readonly branches?: ReadonlyMap<string, readonly BranchPoint[]>;
  /** For a phase portrait. */
  readonly equilibria?: readonly MarkedEquilibrium[];
  /** The same simulation at closely spaced times, with a column for every observed quantity too. Drawn in its place. */
  readonly dense?: Simulation;
}
