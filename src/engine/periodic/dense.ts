import type { Kernel } from "../kernel.ts";

/** The kernel's linear algebra, for one small matrix at a time. */
export class Dense {
  private readonly room: number;
  private readonly spectrum: number;

  constructor(
    private readonly kernel: Kernel,
    private readonly size: number,
  ) {
    this.room = kernel.reserve(2 * size * (size + 1));
    this.spectrum = kernel.exports.createSpectrum(size);
  }

  radius(entry: (row: number, column: number) => number): number {
    if (this.size === 1) return Math.abs(entry(0, 0));
    this.fill(entry, 0);
    return this.kernel.exports.denseRadius(this.spectrum, this.room, this.size);
  }

  /** The solution for each of `count` right sides, one after the other, until the next call. NaN if it is singular. */
  solve(
    entry: (row: number, column: number) => number,
    side: (row: number, k: number) => number,
    count = 1,
  ): Float64Array {
    const { size } = this;
    const sides = this.fill(entry, count).subarray(size * size);
    for (let k = 0; k < sides.length; k++) sides[k] = side(k % size, Math.floor(k / size));
    return this.kernel.exports.solveDense(this.room, size, count) ? sides : sides.fill(Number.NaN);
  }

  private fill(entry: (row: number, column: number) => number, moreRows: number): Float64Array {
    const { size } = this;
    const matrix = this.kernel.reals(this.room, size * (size + moreRows));
    for (let row = 0; row < size; row++)
      for (let column = 0; column < size; column++) matrix[row * size + column] = entry(row, column);
    return matrix;
  }
}
