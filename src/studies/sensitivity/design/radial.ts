import { quantileFunction } from "../../../analysis/statistics/distributions.ts";
import { coordinate } from "../../../analysis/statistics/sequence.ts";
import type { Distribution } from "../../../run/distribution.ts";
import type { Layout } from "./layout.ts";

/**
 * Rows of runs from a scrambled Sobol' sequence. Each holds a point A, then A with each input in turn taken from a
 * second point B, then, for Sobol' indices, B itself.
 */
export class Radial implements Layout {
  readonly width: number;
  readonly cells: number;
  /** For each input, as probabilities. */
  readonly points: readonly { a(row: number): number; b(row: number): number }[];

  constructor(
    private readonly inputs: readonly Distribution[],
    readonly rows: number,
    seed: number,
    method: "sobol" | "morris",
  ) {
    this.width = inputs.length + (method === "sobol" ? 2 : 1);
    this.cells = rows * this.width;
    this.points = inputs.map((_, input) => {
      const [a, b] = [coordinate(2 * input, seed), coordinate(2 * input + 1, seed)];
      // A short step would magnify every jump, and one of a fixed length can miss a periodic effect.
      return { a, b: method === "sobol" ? b : (row) => (a(row) + 0.25 + 0.5 * b(row)) % 1 };
    });
  }

  fill(input: number, first: number, values: Float64Array): void {
    const { width } = this;
    const [{ a, b }, at] = [this.points[input], quantileFunction(this.inputs[input])];
    for (let row = Math.floor(first / width); row * width < first + values.length; row++) {
      const start = row * width - first;
      const [own, other] = [at(a(row)), at(b(row))];
      const end = Math.min(width, values.length - start);
      for (let place = Math.max(0, -start); place < end; place++)
        values[start + place] = place === input + 1 || place > this.inputs.length ? other : own;
    }
  }
}
