// R0, the spectral radius of the next-generation matrix F V⁻¹ (van den Driessche and Watmough 2002).

import { Outcome, THRESHOLD_ROUNDING } from "../../abi";
import { Spectrum } from "../../linear/eigen";
import { factorPositive, solve } from "../../linear/lu";
import { Integers, Reals } from "../../memory";
import { System } from "./system";

@final
@unmanaged
export class Reproduction {
  r0: f64 = 0;

  private system: System;
  private infected: Integers;
  private count: i32 = 0;
  /** Positions in `infected` of the rows of F that are not zero. The other rows only add zero eigenvalues. */
  private entered: Integers;
  private removal: Reals;
  private column: Reals;
  private swaps: Integers;
  private generation: Spectrum;

  constructor(system: System) {
    const infected = Integers.of(system.n);
    let count = 0;
    for (let i = 0; i < system.n; i++) if (system.isInfected(i)) infected[count++] = i;
    this.system = system;
    this.infected = infected;
    this.count = count;
    this.entered = Integers.of(count);
    this.removal = Reals.of(count * count);
    this.column = Reals.of(count);
    this.swaps = Integers.of(count);
    this.generation = new Spectrum(count);
  }

  /** Sets `r0` at the disease-free state x. */
  find(x: Reals): Outcome {
    const system = this.system;
    const count = this.count;
    const infected = this.infected;
    system.evaluateGeneration(x);
    let kinds = 0;
    for (let r = 0; r < count; r++) {
      let sum: f64 = 0;
      for (let c = 0; c < count; c++) {
        sum += abs(system.incidenceSlopes(infected[r])[infected[c]]);
        this.removal[r * count + c] = system.removalSlopes(infected[r])[infected[c]];
        if (!isFinite(sum + this.removal[r * count + c])) return Outcome.NoDerivative;
      }
      if (sum > 0) this.entered[kinds++] = r;
    }
    if (!factorPositive(this.removal, count, this.column, this.swaps)) return Outcome.NobodyLeaves;
    for (let b = 0; b < kinds; b++) {
      this.column.clear(count);
      this.column[this.entered[b]] = 1;
      solve(this.removal, count, this.swaps, this.column);
      for (let a = 0; a < kinds; a++) {
        let sum: f64 = 0;
        const slopes = system.incidenceSlopes(infected[this.entered[a]]);
        for (let c = 0; c < count; c++) sum += slopes[infected[c]] * this.column[c];
        this.generation.matrix[a * kinds + b] = sum;
      }
    }
    if (!this.generation.compute(kinds)) return Outcome.NoDerivative;
    this.r0 = this.generation.radius();
    return this.isFedByUninfected() ? Outcome.FedByUninfected : Outcome.Done;
  }

  /** After `find`, where R0 is not finite: whether a few infected multiply, by the largest eigenvalue of F - V. */
  grows(): bool {
    const system = this.system;
    const count = this.count;
    for (let r = 0; r < count; r++) {
      const row = this.infected[r];
      for (let c = 0; c < count; c++) {
        const column = this.infected[c];
        this.generation.matrix[r * count + c] = system.incidenceSlopes(row)[column] - system.removalSlopes(row)[column];
      }
    }
    return this.generation.compute(count) && this.generation.abscissa() > THRESHOLD_ROUNDING * this.generation.scale;
  }

  /** Whether an uninfected state drives the infected, against the method's premise. */
  private isFedByUninfected(): bool {
    const system = this.system;
    for (let r = 0; r < this.count; r++) {
      const row = this.infected[r];
      for (let j = 0; j < system.n; j++) {
        if (!system.isInfected(j) && abs(system.incidenceSlopes(row)[j] - system.removalSlopes(row)[j]) > 0)
          return true;
      }
    }
    return false;
  }
}
