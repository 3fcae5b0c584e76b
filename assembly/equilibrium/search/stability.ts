// Linear stability within the conserved totals, whose zero eigenvalues say nothing about it.

import { Verdict } from "../../abi";
import { Spectrum } from "../../linear/eigen";
import { Reals } from "../../memory";
import { Face } from "./face";
import { System } from "./system";

/** An eigenvalue's rounding error, in units of the matrix. */
const ROUNDING = 16 * f64.EPSILON;

@final
@unmanaged
export class Stability {
  /** After `judge`: the eigenvalues, and the size below which a real part is zero. */
  spectrum: Spectrum;
  noise: f64 = 0;

  private system: System;

  constructor(system: System) {
    this.system = system;
    this.spectrum = new Spectrum(system.n);
  }

  judge(face: Face, x: Reals): Verdict {
    const system = this.system;
    const spectrum = this.spectrum;
    system.evaluate(x, face.hasInfection);
    this.reduce(face);
    if (!spectrum.compute(face.size - face.laws.count)) return Verdict.Unknown;
    // A diagonal entry such as βS - γ carries the rounding of its terms, however small it is itself.
    let size = spectrum.scale;
    for (let i = 0; i < system.n; i++) if (system.isInfected(i) && x[i] > 0) size = max(size, system.gross[i] / x[i]);
    this.noise = ROUNDING * size;
    const largest = spectrum.abscissa();
    return largest > this.noise ? Verdict.Unstable : largest < -this.noise ? Verdict.Stable : Verdict.Neutral;
  }

  /** After `judge`: the sign of det(-J), or 0 where an eigenvalue is zero. */
  index(): i32 {
    const spectrum = this.spectrum;
    let sign = 1;
    for (let k = 0; k < spectrum.size; k++) {
      if (abs(spectrum.real[k]) + abs(spectrum.imaginary[k]) <= this.noise) return 0;
      if (spectrum.real[k] > 0) sign = -sign;
    }
    return sign;
  }

  /** After `judge`: whether a pair of eigenvalues makes an oscillation that does not die down. */
  oscillates(): bool {
    const spectrum = this.spectrum;
    for (let k = 0; k < spectrum.size; k++) {
      if (spectrum.real[k] >= -this.noise && abs(spectrum.imaginary[k]) > this.noise) return true;
    }
    return false;
  }

  /** After `judge`, whose eigenvalues it replaces: whether the states that x leaves empty can grow there. */
  isInvadable(x: Reals): bool {
    return this.invasionRate(x, null) > this.noise;
  }

  /** The growth rate of the states that `base` leaves empty, or of those among them that a face has, by the present slopes. */
  invasionRate(base: Reals, face: Face | null): f64 {
    const n = this.system.n;
    const spectrum = this.spectrum;
    let size = 0;
    let entry = 0;
    for (let i = 0; i < n; i++) {
      if (base[i] !== 0 || (face && !face.has[i])) continue;
      size++;
      for (let j = 0; j < n; j++)
        if (base[j] === 0 && (!face || face.has[j])) spectrum.matrix[entry++] = this.system.slopes(i)[j];
    }
    return spectrum.compute(size) ? spectrum.abscissa() : NaN;
  }

  /** The Jacobian of the members, with each state that a law replaces expressed by the others. */
  private reduce(face: Face): void {
    const n = this.system.n;
    const laws = face.laws;
    let entry = 0;
    for (let i = 0; i < n; i++) {
      if (!face.has[i] || laws.replaces[i]) continue;
      const slopes = this.system.slopes(i);
      for (let j = 0; j < n; j++) {
        if (!face.has[j] || laws.replaces[j]) continue;
        let value = slopes[j];
        for (let law = 0; law < n && laws.count; law++) {
          if (laws.replaces[law] && laws.weightsOf(law)[j] !== 0) value -= slopes[law] * laws.weightsOf(law)[j];
        }
        this.spectrum.matrix[entry++] = value;
      }
    }
  }
}
