import { type Evaluated, Evaluator } from "../engine/evaluator.ts";
import { type Finding, mergeFindings } from "../engine/findings.ts";
import type { Cells, Runtime } from "../engine/kernel.ts";
import { isControlled } from "../engine/metric.ts";
import type { Column } from "../engine/outcome.ts";
import { Problem } from "../engine/problem.ts";
import { Ensemble, emptyColumn } from "./ensemble.ts";
import { csvRows } from "./rows.ts";
import type { Service } from "./service.ts";
import type { Job } from "./work.ts";

export interface Computed extends Evaluated {
  /** The rows as text, where they were asked for. */
  readonly csv?: Uint8Array<ArrayBuffer>;
}

/** Cells in one call of the kernel: their records stay in the cache. */
const BATCH = 2048;
const SMALLEST_BATCH = 32;
const PAUSE_MS = 10;

/** Computes tiles of one job. */
export class Computer {
  private readonly ensemble?: Ensemble;
  private batch: number;

  static async of(runtime: Runtime, problem: Problem, job: Job): Promise<Computer> {
    const evaluator = await Evaluator.of(runtime, problem, job, BATCH);
    return new Computer(evaluator, job, job.metrics.some(isControlled) ? 1 : SMALLEST_BATCH);
  }

  private constructor(
    private readonly evaluator: Evaluator,
    private readonly job: Job,
    private readonly smallest: number,
  ) {
    this.batch = smallest;
    this.ensemble = job.sampling && new Ensemble(job.sampling, job.varied.length);
  }

  /** Pauses between batches, and yields the cells' worth that each held. The cells of its findings are runs. */
  *compute(cells: Cells, csv: boolean): Generator<number, Computed> {
    const { ensemble, job } = this;
    const metrics = job.sampling?.statistics.flat() ?? job.metrics;
    const samples = job.sampling?.sample.count ?? 1;
    const columns = metrics.map(() => emptyColumn(cells.count));
    const findings = new Map<string, Finding>();
    for (let first = 0; first < cells.count; first += ensemble?.capacity ?? cells.count) {
      const count = Math.min(ensemble?.capacity ?? cells.count, cells.count - first);
      const [runs, into] = ensemble?.runs(cells, first, count) ?? [cells, columns];
      for (const done of this.evaluate(runs, into, findings, first * samples)) yield done / samples;
      ensemble?.reduce(columns, first, count);
    }
    return { columns, findings: [...findings.values()], csv: csv ? csvRows(cells, metrics, columns) : undefined };
  }

  /** In batches that are sized to be short. No result depends on where a batch ends. */
  private *evaluate(
    runs: Cells,
    columns: readonly Column[],
    findings: Map<string, Finding>,
    before: number,
  ): Generator<number> {
    for (let first = 0; first < runs.count; ) {
      const started = performance.now();
      const count = Math.min(this.batch, runs.count - first);
      const part = (column: Float64Array): Float64Array => column.subarray(first, first + count);
      const into = columns.map(({ values, status }) => ({
        values: values.subarray(first, first + count),
        status: status.subarray(first, first + count),
      }));
      mergeFindings(
        findings,
        this.evaluator.evaluate({ count, columns: runs.columns.map(part) }, into),
        before + first,
      );
      first += count;
      const quick = performance.now() - started < PAUSE_MS;
      this.batch = quick ? Math.min(BATCH, 2 * this.batch) : Math.max(this.smallest, this.batch / 2);
      yield count;
    }
  }

  computeAtOnce(cells: Cells, csv = false): Computed {
    const batches = this.compute(cells, csv);
    for (;;) {
      const { done, value } = batches.next();
      if (done) return value;
    }
  }
}

export const tileService: Service<Job, { readonly cells: Cells; readonly csv: boolean }, Computed> = {
  name: "tiles",
  async start(runtime, model, job) {
    const computer = await Computer.of(runtime, new Problem(model, job.set, job.varied), job);
    return ({ cells, csv }) => computer.computeAtOnce(cells, csv);
  },
};
