import { host } from "#host";
import { elementsOf, subscriptsOf } from "../../src/model/elements.ts";
import { ownValues } from "../../src/model/evaluate.ts";
import { Pool } from "../../src/run/pool.ts";
import type { Job } from "../../src/run/work.ts";
import type { SweepPlan } from "../../src/studies/sweep/plan.ts";
import { prime, type Timed, timedSweep } from "./timing.ts";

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

  async run(plan: SweepPlan, signal: AbortSignal): Promise<Timed> {
    const { model } = plan;
    // Arrays stay as they are set: they may have thousands of elements, and what is varied would win over what is set.
    const isPlain = ([name]: readonly [string, number]): boolean =>
      !subscriptsOf(elementsOf(model, name)[0]).length && !model.sizes.includes(name);
    const fixed = new Map([...ownValues(model), ...plan.job.set].filter(isPlain));
    for (const name of plan.varied) fixed.delete(name);
    const set = [...plan.job.set].filter((entry) => !isPlain(entry));
    const job = { ...plan.job, set: new Map(set), varied: [...plan.varied, ...fixed.keys()] };
    const key = JSON.stringify([job, set]);
    const cellsOf: SweepPlan["cellsOf"] = (first, count) => {
      const constants = [...fixed.values()].map((value) => new Float64Array(count).fill(value));
      return { count, columns: [...plan.cellsOf(first, count).columns, ...constants] };
    };
    const loaded = this.loaded?.key === key ? this.loaded : { key, job };
    const whole = { ...plan, job: loaded.job, cellsOf, tileSize: plan.cells, tiles: 1 };
    if (loaded !== this.loaded) await prime(this.pool, whole, signal);
    this.loaded = loaded;
    return timedSweep(whole, { pool: this.pool, signal });
  }
}
