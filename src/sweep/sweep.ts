import { checkLimit } from "./limits.ts";
import type { SweepPlan } from "./plan.ts";
import type { MetricColumn, SweepResult } from "./result.ts";
import { Tally } from "./tally.ts";
import { computeTiles, type Tile, type TileOptions } from "./tiles.ts";
import type { Work } from "./work.ts";

/** Gathers tiles into whole columns. */
export class Collector {
  readonly metrics: readonly MetricColumn[];

  constructor({ cells, metrics }: Work) {
    checkLimit("kept", cells * metrics.length, "write a .parquet or .csv file instead, which streams");
    this.metrics = metrics.map((metric) => ({
      ...metric,
      values: new Float64Array(cells),
      status: new Uint8Array(cells),
    }));
  }

  add({ first, columns }: Tile): void {
    for (const [k, { values, status }] of columns.entries()) {
      this.metrics[k].values.set(values, first);
      this.metrics[k].status.set(status, first);
    }
  }
}

/** Computes every cell and holds it in memory. */
export async function collect(work: Work, options: TileOptions): Promise<[readonly MetricColumn[], Tally]> {
  const collector = new Collector(work);
  const tally = new Tally(work);
  for await (const tile of computeTiles(work, options)) {
    collector.add(tile);
    tally.add(tile);
  }
  return [collector.metrics, tally];
}

export async function runSweep(plan: SweepPlan, options: TileOptions = {}): Promise<SweepResult> {
  const { study, model, cells, axes } = plan;
  const [metrics, tally] = await collect(plan, options);
  return { kind: "sweep", study, model, cells, axes, metrics, warnings: tally.warnings() };
}
