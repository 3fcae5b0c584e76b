// Whether the cell with the least misfit can be taken for an estimate.
import { samplingOf } from "../../engine/integration.ts";
import { traitsOf } from "../../engine/metric.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { exp } from "../../model/portable-math.ts";
import type { Tally } from "../../run/tally.ts";
import type { Tile } from "../../run/tiles.ts";
import type { SweepPlan } from "./plan.ts";

/** The 95% point of chi-squared with one degree of freedom: normal errors cannot tell closer fits apart. */
const DEVIANCE = 3.84;
/** A grid misses the floor of a valley, so misfits within this ratio count as alike however many the data. */
const ALIKE = 1.05;
/** Of the data's own size. Where the best misfit is next to nothing, a ratio to it means nothing. */
const NEGLIGIBLE = 1e-3;
/** Far apart is this share of an axis, and more steps than lie between the two neighbours of a cell. */
const FAR = { share: 0.25, steps: 3 };

const shown = (value: number): number => Number(value.toPrecision(4));

/** Keeps the least misfit at each value of each axis, so the cells themselves need not be kept. */
export class MisfitProfiles {
  private readonly column: number;
  private readonly least: readonly Float64Array[];
  private seen = 0;

  constructor(private readonly plan: SweepPlan) {
    this.column = plan.metrics.findIndex((metric) => traitsOf(metric).isLoss);
    const axes = this.column < 0 ? [] : plan.axes;
    this.least = axes.map(({ values }) => new Float64Array(values.length).fill(Number.POSITIVE_INFINITY));
  }

  add({ first, count, columns }: Tile): void {
    this.seen += count;
    let stride = 1;
    for (const least of this.least) {
      const misfits = columns[this.column].values;
      for (let cell = 0; cell < count; cell++) {
        const index = Math.floor((first + cell) / stride) % least.length;
        if (misfits[cell] < least[index]) least[index] = misfits[cell];
      }
      stride *= least.length;
    }
  }

  warnings(best: Tally["best"]): Diagnostic[] {
    // A part of the grid says nothing of where the whole has its best.
    if (!best || this.seen < this.plan.cells) return [];
    const limit = this.alikeUpTo(best.misfit);
    const [edges, ridges]: string[][] = [[], []];
    for (const [k, least] of this.least.entries()) {
      const { name, scale, values } = this.plan.axes[k];
      const last = values.length - 1;
      // A list names cases, and two values have no inside.
      if (scale === "list" || last < 2) continue;
      const isAlike = (misfit: number): boolean => misfit <= limit;
      const [from, to] = [least.findIndex(isAlike), least.findLastIndex(isAlike)];
      if (to - from >= Math.max(FAR.steps, FAR.share * last))
        ridges.push(`${name} from ${shown(values[from])} to ${shown(values[to])}`);
      // An edge that only ties with the inside is part of a ridge.
      if (!least.subarray(1, last).includes(best.misfit))
        edges.push(`${name} = ${shown(values[least[0] === best.misfit ? 0 : last])}`);
    }
    const edge = {
      code: "best-fit-on-edge",
      message: `the best fit is on the edge of the grid, at ${edges.join(" and ")}, so a better one may lie outside`,
      fix: "widen the range, or let episweep fit search for it",
    };
    const ridge = {
      code: "best-fit-on-ridge",
      message: `the best fit is on a ridge: cells with ${ridges.join(" and ")} fit about as well`,
      fix: "do not take the best cell for an estimate: episweep fit gives intervals, and says what the data cannot determine",
    };
    return [...(edges.length ? [edge] : []), ...(ridges.length ? [ridge] : [])];
  }

  private alikeUpTo(misfit: number): number {
    const observed = samplingOf(this.plan.job.data).observed.filter((value) => !Number.isNaN(value));
    const size = Math.sqrt(observed.reduce((sum, value) => sum + value ** 2, 0) / observed.length);
    return Math.max(misfit * Math.max(ALIKE, exp(DEVIANCE / (2 * observed.length))), NEGLIGIBLE * size);
  }
}
