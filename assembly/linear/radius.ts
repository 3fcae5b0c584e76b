// The spectral radius of a matrix that lies by rows in one lane of a panel.

import { get, Reals } from "../memory";
import { Spectrum } from "./eigen";

export function createSpectrum(largest: i32): Spectrum {
  return new Spectrum(largest);
}

/** NaN if an entry is not finite. */
export function radiusOf(spectrum: Spectrum, lane: usize, size: i32): f64 {
  for (let k = 0; k < size * size; k++) spectrum.matrix[k] = get(lane, k);
  return spectrum.compute(size) ? spectrum.radius() : NaN;
}

/** The same of a matrix that lies by rows in one array. */
export function denseRadius(spectrum: Spectrum, matrix: Reals, size: i32): f64 {
  spectrum.matrix.copy(matrix, size * size);
  return spectrum.compute(size) ? spectrum.radius() : NaN;
}
