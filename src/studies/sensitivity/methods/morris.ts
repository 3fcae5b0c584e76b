// Elementary effects (Morris 1991) on the radial design of Campolongo, Saltelli and Cariboni (2011).

import { studentReach } from "../../../analysis/statistics/probability.ts";
import type { Radial } from "../design/radial.ts";
import type { Indices } from "../result.ts";
import { intervalAround, momentsOf } from "../statistics/moments.ts";
import { type Estimate, type Response, tooFew, wideIntervals } from "./method.ts";
import { changeOf } from "./sobol.ts";

const FEWEST_EFFECTS = 2;

/** An effect is the change in the metric over that in the input's probability: for a uniform input, per whole range. */
export function morrisIndices({ points, rows, width }: Radial, response: Response): Estimate<Indices["morris"]> {
  const { values } = response;
  const room = new Float64Array(rows);
  let most = 0;
  const indices = points.map(({ a, b }, input) => {
    let count = 0;
    for (let row = 0; row < rows; row++) {
      const change = changeOf(values[row * width], values[row * width + 1 + input]);
      if (!Number.isNaN(change)) room[count++] = change / (b(row) - a(row));
    }
    most = Math.max(most, count);
    if (count < FEWEST_EFFECTS) return undefined;
    const effects = room.subarray(0, count);
    const [signed, sizes] = [momentsOf(effects), momentsOf(effects.map(Math.abs))];
    const reach = (studentReach(count - 1) * sizes.sd) / Math.sqrt(count);
    return {
      mu: signed.mean + 0,
      muStar: sizes.mean,
      muStarInterval: intervalAround(sizes.mean, reach, 0),
      sigma: signed.sd,
    };
  });
  if (most < FEWEST_EFFECTS) return tooFew(response, most, FEWEST_EFFECTS);
  const largest = Math.max(...indices.map((each) => each?.muStar ?? 0));
  const intervals = indices.map((each) => each?.muStarInterval);
  return { indices, warnings: wideIntervals(response, intervals, largest / 10, rows) };
}
