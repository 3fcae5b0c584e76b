import { host } from "#host";
import type { Cells } from "../engine/kernel.ts";
import { type Computed, Computer, tileService } from "./computer.ts";
import { checkLimit } from "./limits.ts";
import type { Pool } from "./pool.ts";
import { badSetting } from "./settings.ts";
import type { Work } from "./work.ts";

export interface Tile extends Computed {
  readonly index: number;
  /** Its first cell, from which the cells of its findings count. */
  readonly first: number;
  readonly count: number;
}

export interface Progress {
  /** Cells. */
  readonly done: number;
  readonly total: number;
}

export interface RunOptions {
  /** Threads to compute on. By default a small job takes none, and any other takes every core. */
  readonly workers?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export interface TileOptions extends RunOptions {
  /** The tiles to compute, where not all. */
  readonly only?: readonly number[];
  /** Has each tile's rows written as CSV where it is computed. */
  readonly csv?: boolean;
  /** Workers that outlive the run. */
  readonly pool?: Pool;
}

export function spanOf({ tileSize, cells }: Work, index: number): Pick<Tile, "index" | "first" | "count"> {
  return { index, first: index * tileSize, count: Math.min(tileSize, cells - index * tileSize) };
}

export function checkWorkers(workers = 1): void {
  if (!(Number.isInteger(workers) && workers >= 1))
    badSetting(`--workers must be a whole number, at least 1, not ${workers}`);
  checkLimit("workers", workers, "leave out --workers");
}

/** Workers take about this long to start and to compile, so a job with less left is finished without them. */
const WORTH_WORKERS_MS = 250;
/** Before this the pace says more about the compiler than about the job. */
const WARM_MS = 70;
const PAUSE_EVERY_MS = 15;
/** Tiles in each worker's queue, so that it never waits for a message. */
const QUEUED = 2;
/** Tiles for each worker that may be done ahead of the reader: a slow reader slows the run. */
const AHEAD = 6;

/** Computes tiles, handing them out as workers free up, and yields them in order. */
export async function* computeTiles(work: Work, options: TileOptions = {}): AsyncGenerator<Tile> {
  const { workers, only, onProgress, csv = false } = options;
  checkWorkers(workers);
  const length = only?.length ?? work.tiles;
  const spanAt = (k: number) => spanOf(work, only ? only[k] : k);
  const total = only ? only.reduce((sum, index) => sum + spanOf(work, index).count, 0) : work.cells;
  let done = 0;
  const advance = (cells: number): void => {
    done += cells;
    onProgress?.({ done, total });
  };
  options.signal?.throwIfAborted();

  let next = 0;
  if (workers === undefined && !options.pool && length > 0) {
    const here = new Here(await Computer.of(await host.runtime(), work.problem, work.job), total, options.signal);
    for (; next < length; next++) {
      const span = spanAt(next);
      const computed = await here.compute(work.cellsOf(span.first, span.count), csv);
      if (!computed) break;
      advance(span.count);
      yield { ...span, ...computed };
    }
  }
  if (next === length) return;

  const pool = options.pool ?? new (await import("./pool.ts")).Pool(host, workers ?? host.cores());
  // A controller for each tile, since Node warns of a leak when one signal has many listeners.
  const running = new Set<AbortController>();
  const started: Promise<Tile>[] = [];
  let stopped = false;
  const stop = (reason?: unknown): void => {
    stopped = true;
    for (const controller of running) controller.abort(reason);
  };
  const cancel = (): void => stop(options.signal?.reason);
  const run = async (span: ReturnType<typeof spanOf>): Promise<Tile> => {
    const controller = new AbortController();
    running.add(controller);
    const task = () => ({ cells: work.cellsOf(span.first, span.count), csv });
    const computed = await pool.run(tileService, work.job, task, controller.signal);
    running.delete(controller);
    advance(span.count);
    handOut();
    return { ...span, ...computed };
  };
  const handOut = (): void => {
    while (!stopped && next < length && running.size < QUEUED * pool.size && started.length < AHEAD * pool.size) {
      const tile = run(spanAt(next++));
      tile.catch(stop);
      started.push(tile);
    }
  };
  options.signal?.addEventListener("abort", cancel);
  try {
    while (next < length || started.length) {
      options.signal?.throwIfAborted();
      handOut();
      yield await (started.shift() as Promise<Tile>);
    }
  } finally {
    options.signal?.removeEventListener("abort", cancel);
    stop();
    if (!options.pool) pool.close();
  }
}

/** Computes on the caller's own thread, for as long as the job looks small. */
class Here {
  private spent = 0;
  /** The longest batch, which is the one that compiled, and says nothing of the pace. */
  private longest = 0;
  private sincePause = 0;
  private done = 0;

  constructor(
    private readonly computer: Computer,
    private readonly total: number,
    private readonly signal?: AbortSignal,
  ) {}

  /** Undefined once the rest is better left to workers. */
  async compute(cells: Cells, csv: boolean): Promise<Computed | undefined> {
    const batches = this.computer.compute(cells, csv);
    for (;;) {
      this.signal?.throwIfAborted();
      const steady = this.spent - this.longest;
      if (steady > WARM_MS && (steady / this.done) * (this.total - this.done) > WORTH_WORKERS_MS) return undefined;
      const started = performance.now();
      const step = batches.next();
      const took = performance.now() - started;
      this.spent += took;
      this.longest = Math.max(this.longest, took);
      this.sincePause += took;
      if (step.done) return step.value;
      this.done += step.value;
      if (this.sincePause < PAUSE_EVERY_MS) continue;
      this.sincePause = 0;
      await host.pause();
    }
  }
}
