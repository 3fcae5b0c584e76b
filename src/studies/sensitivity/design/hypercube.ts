import { quantileFunction } from "../../../analysis/statistics/distributions.ts";
import { keyOf, streamOf } from "../../../analysis/statistics/random.ts";
import type { Distribution } from "../../../run/distribution.ts";
import { checkLimit } from "../../../run/limits.ts";
import type { Layout } from "./layout.ts";

/** A Latin hypercube: each input takes one value in each of as many equally likely strata as there are samples. */
export class Hypercube implements Layout {
  private readonly shuffled: Int32Array[] = [];

  constructor(
    private readonly inputs: readonly Distribution[],
    readonly cells: number,
    private readonly seed: number,
  ) {
    checkLimit("strata", cells * inputs.length, "take fewer --samples");
  }

  /** Each sample's stratum, which is also its rank. */
  strata(input: number): Int32Array {
    if (this.shuffled[input]) return this.shuffled[input];
    const order = new Int32Array(this.cells);
    const draw = streamOf(keyOf(this.seed, input, 0));
    for (let k = 0; k < order.length; k++) {
      const other = Math.floor(draw(k) * (k + 1));
      order[k] = order[other];
      order[other] = k;
    }
    this.shuffled[input] = order;
    return order;
  }

  fill(input: number, first: number, values: Float64Array): void {
    const [strata, at] = [this.strata(input), quantileFunction(this.inputs[input])];
    const draw = streamOf(keyOf(this.seed, input, 1));
    for (let k = 0; k < values.length; k++)
      values[k] = at(Math.min(1 - 1e-16, (strata[first + k] + draw(first + k)) / this.cells));
  }
}
