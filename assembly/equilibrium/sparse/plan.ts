// What the host has derived from a large model. It writes these records field by field, as 32-bit integers.

import { Lifted } from "../../linear/lifted";
import { PerronPlan } from "../../linear/perron";
import { Pattern } from "../../linear/sparse";
import { Integers } from "../../memory";

/** The states that an infection keeps occupied. The equations of the diagram have them in this order, and then κ. */
@final
@unmanaged
export class EndemicPlan {
  size: i32;
  members: Integers;
  isInfectious: Integers;
  isInfected: Integers;
  /** For each member, the member whose equation the conserved total of them both replaces, or -1. */
  lawOf: Integers;
  pattern: Pattern;
  jacobian: Lifted;
  /** In `pattern` this member and κ have each other's columns, so that no pivot vanishes at the threshold. */
  swapped: i32;
}

@final
@unmanaged
export class SparsePlan {
  states: i32;
  cellRows: i32;
  observables: i32;
  /** The most rows that a routine writes. */
  outputRows: i32;
  /** The linear equations of the uninfected, or null where they are not linear. The last `laws` are conserved totals. */
  healthy: Pattern;
  laws: i32;
  /** The states that they are for. */
  healthyCount: i32;
  healthyMembers: Integers;
  generation: PerronPlan;
  /** Null where R0 alone is to be found, or where `drains`. */
  endemic: EndemicPlan;
  /** Not zero where no equilibrium has infection. */
  drains: i32;
}
