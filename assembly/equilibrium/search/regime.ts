// From the equilibria that were found to the regime, and to the state at which the endemic levels are read.

import { Note, Outcome, Regime, Role, Verdict } from "../../abi";
import { Reals } from "../../memory";
import { DiseaseFree } from "./disease-free";
import { Explorer } from "./explorer";
import { Face, NONE } from "./face";
import { Fate, Run } from "./fate";
import { Found } from "./found";
import { Ending } from "./settle";
import { System } from "./system";

/** The share of the smallest state with which an empty one starts a run, since zero has no logarithm. */
const SEED = 1e-9;
/** A host that is falling, and of which the faded infection is still more than this share, has gone with it. */
const ALONGSIDE = 1e-12;

@final
@unmanaged
export class Classifier {
  /** The result of `classify`. */
  regime: Regime = Regime.DiseaseFree;
  notes: i32 = 0;
  /** Where the levels are read, or null if there is no such state. */
  state: Reals | null = null;

  private system: System;
  private diseaseFree: DiseaseFree;
  private found: Found;
  private explorer: Explorer;
  private run: Run;
  private face: Face;
  private x: Reals;

  constructor(system: System, diseaseFree: DiseaseFree, found: Found, explorer: Explorer) {
    this.system = system;
    this.diseaseFree = diseaseFree;
    this.found = found;
    this.explorer = explorer;
    this.run = new Run(system);
    this.face = new Face(system);
    this.x = Reals.of(system.n);
  }

  /** Unless `isSure`, that the infection invades is only supposed, and its own run must show it. */
  classify(invades: bool, isSure: bool): Outcome {
    const found = this.found;
    const stable = found.mostInfected(true);
    this.notes = 0;
    if (stable !== NONE) return this.decide(invades ? Regime.Endemic : Regime.Bistable, found.state(stable));
    let hasRefuge = false;
    let marginal = NONE;
    let marginals = 0;
    for (let k = 0; k < found.count; k++) {
      const verdict = found.verdicts[k];
      if (!found.isEndemic(k)) hasRefuge = hasRefuge || verdict !== Verdict.Unstable;
      else if (verdict === Verdict.Unknown) return Outcome.SearchFailed;
      else if (verdict === Verdict.Neutral && found.indices[k] === 0) {
        marginal = k;
        marginals++;
      }
    }
    if (!invades) return this.decide(Regime.DiseaseFree, this.diseaseFree.state);
    // A lone equilibrium with a zero eigenvalue is at a threshold, which counts as not passed, like R0 = 1.
    if (marginals === 1 && !hasRefuge) return this.decide(Regime.Endemic, found.state(marginal));

    const unstable = found.mostInfected(false);
    if (isSure && !this.hasMortalHost() && marginals === 0) {
      if (unstable !== NONE && !hasRefuge) return this.decide(Regime.Oscillating, found.state(unstable));
      if (unstable === NONE && hasRefuge && this.explorer.ownEnding === Ending.Fades) {
        return this.decide(Regime.Outbreak, this.diseaseFree.state);
      }
    }
    return this.classifyByRun(unstable, isSure);
  }

  private decide(regime: Regime, state: Reals | null): Outcome {
    this.regime = regime;
    this.state = state;
    return Outcome.Done;
  }

  /** Whether a susceptible state has nothing but itself to keep it going. */
  private isMortal(i: i32): bool {
    return this.system.plays(i, Role.Susceptible) && this.diseaseFree.state[i] > 0 && this.explorer.barren[i] === 0;
  }

  private hasMortalHost(): bool {
    for (let i = 0; i < this.system.n; i++) if (this.isMortal(i)) return true;
    return false;
  }

  private classifyByRun(unstable: i32, isSure: bool): Outcome {
    const system = this.system;
    const found = this.found;
    const x = this.x;
    this.explorer.ownStart(x);
    this.face.occupy(x);
    this.face.close(x, true);
    this.face.findLaws(x, NONE);
    const seed = SEED * system.smallest(x);
    for (let i = 0; i < system.n; i++) if (this.face.has[i] && !(x[i] > 0)) x[i] = seed;

    const fate = this.run.follow(this.face, x);
    if (fate === Fate.Unknown) return Outcome.SearchFailed;
    if (!isSure && !this.run.hasGrown && (fate === Fate.Fades || system.infectedIn(x) === 0)) return Outcome.NoEvidence;
    if (fate === Fate.Explodes) return this.decide(Regime.Outbreak, this.diseaseFree.state);
    let rest = fate === Fate.Rests ? this.explorer.settleFrom(x) : NONE;
    if (fate === Fate.Fades) {
      rest = this.settleHealthy();
      // A host that can grow where it is absent was only in a trough.
      if (rest !== NONE && found.verdicts[rest] === Verdict.Unstable) rest = this.settleWithHost();
      else if (this.hasCollapsed(rest === NONE ? x : found.state(rest))) {
        return this.decide(Regime.Collapse, rest === NONE ? null : found.state(rest));
      }
    }
    if (rest !== NONE && found.verdicts[rest] !== Verdict.Unstable) {
      if (!found.isEndemic(rest)) return this.decide(Regime.Outbreak, this.diseaseFree.state);
      if (found.verdicts[rest] === Verdict.Neutral && found.indices[rest] === 0) this.notes = Note.RestsOnLine;
      if (found.verdicts[rest] === Verdict.Stable || this.notes) return this.decide(Regime.Endemic, found.state(rest));
    }
    if (unstable !== NONE) return this.decide(Regime.Oscillating, found.state(unstable));
    // An infection that lasts goes round an equilibrium, so the search has missed one.
    if (fate === Fate.Fades) return this.decide(Regime.Outbreak, this.diseaseFree.state);
    return this.decide(Regime.Oscillating, null);
  }

  /** After the infection has faded at x: takes it out, with any host that has gone with it, and lets the rest settle. */
  private settleHealthy(): i32 {
    const system = this.system;
    const x = this.x;
    const infected = system.infectedIn(x);
    system.evaluateRates(x, true);
    for (let i = 0; i < system.n; i++)
      if (system.isInfected(i) || (x[i] * ALONGSIDE < infected && system.f[i] < 0)) x[i] = 0;
    return this.explorer.settleFrom(x);
  }

  private settleWithHost(): i32 {
    for (let i = 0; i < this.system.n; i++) this.x[i] = max(this.x[i], SEED * this.diseaseFree.state[i]);
    return this.explorer.settleFrom(this.x);
  }

  private hasCollapsed(x: Reals): bool {
    for (let i = 0; i < this.system.n; i++) if (this.isMortal(i) && x[i] === 0) return true;
    return false;
  }
}
