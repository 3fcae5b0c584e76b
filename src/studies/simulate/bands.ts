import { hasValue, SEVERITY, type Status, statusCode } from "../../engine/status.ts";
import { Spread, statisticName, statisticsFor } from "../../run/spread.ts";
import { Losses } from "../../run/tally.ts";
import type { SimulationPlan } from "./plan.ts";
import type { Curve } from "./study.ts";

const worse = (a: Status, b: Status): Status => (SEVERITY[statusCode(a)] < SEVERITY[statusCode(b)] ? b : a);

/** Takes the runs of each curve, sample by sample, and keeps their statistics at each time. */
export class Bands {
  readonly names: readonly string[];
  readonly curves: Curve[] = [];
  readonly losses = new Losses();
  private readonly runs: Curve[] = [];

  constructor(
    private readonly plan: SimulationPlan,
    private readonly samples: number,
  ) {
    this.names = plan.names.flatMap((name, k) =>
      statisticsFor(plan.levels[k]).map((each) => statisticName(each, name)),
    );
  }

  add(run: Curve): void {
    if (this.runs.push(run) < this.samples) return;
    const runs = this.runs.splice(0);
    const lost = runs.filter(({ status }) => !hasValue(statusCode(status))).length;
    const [{ at, events }] = runs;
    this.losses.add(this.curves.length, [lost / runs.length]);
    this.curves.push({
      at: at.slice(0, this.plan.grid.varied.length),
      columns: this.plan.levels.flatMap((level, k) =>
        this.statisticsOf(
          runs.map(({ columns }) => columns[k]),
          level,
        ),
      ),
      status: lost > 0 && lost < runs.length ? "partial" : runs.map(({ status }) => status).reduce(worse),
      steps: runs.reduce((sum, { steps }) => sum + steps, 0),
      ...(events && { events: events.filter((time) => runs.every((each) => each.events?.includes(time))) }),
    });
  }

  private statisticsOf(courses: readonly Float64Array[], level: number | undefined): Float64Array[] {
    const { length } = this.plan.times;
    const [statistics, spread, across] = [
      statisticsFor(level),
      new Spread(this.samples),
      new Float64Array(this.samples),
    ];
    const columns = statistics.map(() => new Float64Array(length));
    for (let row = 0; row < length; row++) {
      for (let k = 0; k < across.length; k++) across[k] = courses[k][row];
      spread.load(across, 0);
      for (const [k, statistic] of statistics.entries()) columns[k][row] = spread.get(statistic, level);
    }
    return columns;
  }
}
