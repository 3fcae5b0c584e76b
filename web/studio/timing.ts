// The time of a pass predicts that of the whole sweep only if it leaves out starting workers and compiling.

import { tileService } from "../../src/run/computer.ts";
import type { Pool } from "../../src/run/pool.ts";
import type { TileOptions } from "../../src/run/tiles.ts";
import type { Work } from "../../src/run/work.ts";
import type { SweepPlan } from "../../src/studies/sweep/plan.ts";
import { runSweep } from "../../src/studies/sweep/run.ts";
import type { SweepResult } from "../../src/studies/sweep/study.ts";

export interface Timed {
  readonly result: SweepResult;
  /** Milliseconds. */
  readonly took: number;
}

/** Has every worker start and compile the job, by one cell each. */
export async function prime(pool: Pool, work: Work, signal: AbortSignal): Promise<void> {
  const task = () => ({ cells: work.cellsOf(work.cells - 1, 1), csv: false });
  await Promise.all(Array.from({ length: pool.size }, () => pool.run(tileService, work.job, task, signal)));
}

export async function timedSweep(plan: SweepPlan, options: TileOptions): Promise<Timed> {
  const started = performance.now();
  const result = await runSweep(plan, options);
  return { result, took: performance.now() - started };
}
