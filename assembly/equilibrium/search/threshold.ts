// Where a bifurcation diagram starts: the value of κ at which a trace of infection neither grows nor falls, and the
// proportions of that trace. This is an eigenvalue problem.

import { Reals } from "../../memory";
import { EXHAUSTED, PATIENT_ROUNDS } from "./curve";
import { Face } from "./face";
import { Newton } from "./newton";
import { Stability } from "./stability";
import { System } from "./system";

/** From this near, relatively, Newton's method needs no guard. */
const NEAR = 0.1;
/** Bisection ends on a bracket this narrow. */
const BRACKET = 1.001;

@final
@unmanaged
export class Threshold {
  private system: System;
  private newton: Newton;
  private stability: Stability;
  private trace: Reals;

  constructor(system: System, newton: Newton, stability: Stability) {
    this.system = system;
    this.newton = newton;
    this.stability = stability;
    this.trace = Reals.of(system.n);
  }

  /** Moves x, which is `base` with a trace of infection, near to the threshold, with `pinned` as it is. */
  approach(face: Face, base: Reals, x: Reals, pinned: i32): bool {
    const n = this.system.n;
    this.trace.copy(x, n);
    x[n] = 1 / EXHAUSTED;
    if (this.iterate(face, x, pinned)) return true;
    x.copy(this.trace, n);
    return this.bisect(face, base, x) && this.iterate(face, x, pinned);
  }

  /**
   * Newton's step is inverse iteration here. With κ raised by the least of the ratios only, it stays below the answer and
   * the states stay positive (Noda 1971).
   */
  private iterate(face: Face, x: Reals, pinned: i32): bool {
    const newton = this.newton;
    for (let round = 0; round < PATIENT_ROUNDS; round++) {
      newton.build(face, x, this.system.n, pinned);
      if (!newton.factor()) return false;
      newton.solve(newton.step);
      let largest: f64 = 0;
      for (let r = 1; r < face.size; r++) {
        if (this.system.isScaled(face.members[r])) largest = max(largest, newton.step[r] / x[face.members[r]]);
      }
      newton.step[0] /= 1 + largest;
      if (newton.move(face, x, true) < NEAR) return true;
    }
    return false;
  }

  /** For where κ also scales a loss, as in superinfection, so that Noda's bound fails. Leaves κ just below the threshold. */
  private bisect(face: Face, base: Reals, x: Reals): bool {
    let low = 1 / EXHAUSTED;
    let high = EXHAUSTED;
    if (this.grows(face, base, x, low) || !this.grows(face, base, x, high)) return false;
    while (high > BRACKET * low) {
      const middle = sqrt(low * high);
      if (this.grows(face, base, x, middle)) high = middle;
      else low = middle;
    }
    x[this.system.n] = low;
    return true;
  }

  private grows(face: Face, base: Reals, x: Reals, scale: f64): bool {
    x[this.system.n] = scale;
    this.system.evaluateScaled(x);
    return this.stability.invasionRate(base, face) > 0;
  }
}
