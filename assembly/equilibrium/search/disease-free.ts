// The disease-free state: where the start, with its infected returned, settles without infection.

import { CellRow, Note, Outcome, Role, Verdict } from "../../abi";
import { Reals } from "../../memory";
import { Face, NONE } from "./face";
import { Newton } from "./newton";
import { Ending, Settler } from "./settle";
import { Stability } from "./stability";
import { System } from "./system";

/** A start whose rates cancel to this share of their terms is at rest as it is, stable or not. */
const AT_REST = 1e-14;
/** From a settled state, or for linear equations, Newton's method needs two or three. */
const ROUNDS = 8;

@final
@unmanaged
export class DiseaseFree {
  /** The disease-free state, or the start where the uninfected never settle. */
  state: Reals;
  /** The states that the start reaches, and their laws. With any law, the state depends on the start. */
  face: Face;

  private system: System;
  private newton: Newton;
  private settler: Settler;
  private stability: Stability;
  private start: Reals;

  constructor(system: System, newton: Newton, settler: Settler, stability: Stability) {
    this.system = system;
    this.newton = newton;
    this.settler = settler;
    this.stability = stability;
    this.state = Reals.of(system.n);
    this.start = Reals.of(system.n);
    this.face = new Face(system);
  }

  find(): Outcome {
    const system = this.system;
    const start = this.start;
    system.readStart(start);
    for (let i = 0; i < system.n; i++) if (!isFinite(start[i])) return Outcome.NotFinite;
    this.state.copy(start, system.n);
    this.face.occupy(start);
    this.face.close(start, false);
    this.face.findLaws(start, NONE);
    this.newton.build(this.face, start, NONE, NONE);
    if (isNaN(this.newton.imbalance)) return Outcome.NotFinite;
    if (this.newton.imbalance > AT_REST && !this.comeToRest()) {
      this.state.copy(start, system.n);
      return Outcome.NeverSettles;
    }
    system.evaluate(this.state, false);
    for (let i = 0; i < system.n; i++)
      if (system.isInfected(i) && abs(system.f[i]) > 0) return Outcome.InfectionArrives;
    return Outcome.Done;
  }

  notes(): i32 {
    const system = this.system;
    const laws = this.face.laws;
    let notes = laws.count > 0 && system.cellRow(CellRow.ImmuneCounters) > 0 ? Note.StartsImmune : 0;
    let susceptible: f64 = -1;
    for (let i = 0; i < system.n; i++) {
      const value = this.state[i];
      if (value < 0) notes |= Note.NegativeAtRest;
      if (system.plays(i, Role.Susceptible)) susceptible = max(susceptible, abs(value));
      if (system.plays(i, Role.Immune) && this.start[i] > 0 && value > 0 && laws.binds(i)) notes |= Note.StartsImmune;
    }
    return susceptible === 0 ? notes | Note.NobodySusceptible : notes;
  }

  private comeToRest(): bool {
    const x = this.state;
    // Linear equations have one root for given totals, and the flow ends on it if it is stable.
    const isLinear = this.system.layout.isLinearWhenHealthy !== 0;
    if (!isLinear && this.settler.settle(this.face, x, NONE) !== Ending.Rests) return false;
    if (!this.newton.converge(this.face, x, ROUNDS, false)) return false;
    const verdict = this.stability.judge(this.face, x);
    if (verdict === Verdict.Unknown) return !isLinear;
    // Implicit steps damp an oscillation that the flow itself keeps up.
    return verdict !== Verdict.Unstable && !this.stability.oscillates();
  }
}
