import { host } from "#host";
import { Pool } from "../../src/run/pool.ts";
import type { Job } from "../../src/run/work.ts";
import type { SweepPlan } from "../../src/studies/sweep/plan.ts";
import { runSweep } from "../../src/studies/sweep/run.ts";
import type { SweepResult } from "../../src/studies/sweep/study.ts";

/**
 * Computes first passes on a worker of its own, so that they never queue behind a cancelled tile.
 * Compiling a model takes longer than such a pass, so here every parameter is an input of the compiled model,
 * which then serves for any position of the sliders.
 */
export class Scout {
  private readonly pool = new Pool(host, 1);
  private loaded?: { readonly key: string; readonly job: Job };

  warmUp(): void {
    this.pool.warmUp();
  }

  run(plan: SweepPlan, signal: AbortSignal): Promise<SweepResult> {
    const fixed = new Map([...plan.model.parameters.map(({ name, value }) => [name, value] as const), ...plan.job.set]);
    for (const name of plan.varied) fixed.delete(name);
    const job = { ...plan.job, set: new Map(), varied: [...plan.varied, ...fixed.keys()] };
    const key = JSON.stringify(job);
    if (this.loaded?.key !== key) this.loaded = { key, job };
    const cellsOf: SweepPlan["cellsOf"] = (first, count) => {
      const constants = [...fixed.values()].map((value) => new Float64Array(count).fill(value));
      return { count, columns: [...plan.cellsOf(first, count).columns, ...constants] };
    };
    const whole = { ...plan, job: this.loaded.job, cellsOf, tileSize: plan.cells, tiles: 1 };
    return runSweep(whole, { pool: this.pool, signal });
  }
}
