import type { Metric } from "../engine/metric.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import { checkLimit } from "./limits.ts";
import { Tally } from "./tally.ts";
import { computeTiles, type Tile, type TileOptions } from "./tiles.ts";
import type { Work } from "./work.ts";

/** One metric in every cell. The first axis changes fastest. */
export interface MetricColumn extends Metric {
  /** NaN where there is no value. For `regime`, indices into `REGIMES`. */
  readonly values: Float64Array;
  /** Indices into `STATUSES`. */
  readonly status: Uint8Array;
}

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

/** Takes a run's tiles in order, and writes them in some format. */
export interface Sink {
  /** It writes CSV, which is best formatted where the tile is computed. */
  readonly wantsCsv?: boolean;
  write(tile: Tile): Promise<void>;
  end(warnings: readonly Diagnostic[]): Promise<void>;
}

export interface StreamOptions extends TileOptions {
  /** Where the tiles come from, unless they are all computed now: a checkpoint, or a stored result. */
  readonly source?: (options: TileOptions) => AsyncIterable<Tile>;
  readonly sinks?: readonly Sink[];
}

/** Passes every tile to `keeper` and to the sinks, which end with the run's warnings. */
export async function stream(
  work: Work,
  { source, sinks = [], ...options }: StreamOptions,
  keeper: { add(tile: Tile): void } | undefined,
  warningsOf: (tally: Tally) => Diagnostic[],
): Promise<{ tally: Tally; warnings: Diagnostic[] }> {
  const tally = new Tally(work);
  const asked = { ...options, csv: sinks.some(({ wantsCsv }) => wantsCsv) };
  for await (const tile of source ? source(asked) : computeTiles(work, asked)) {
    tally.add(tile);
    keeper?.add(tile);
    for (const sink of sinks) await sink.write(tile);
  }
  const warnings = warningsOf(tally);
  for (const sink of sinks) await sink.end(warnings);
  return { tally, warnings };
}
