import { type Evaluated, Evaluator } from "../engine/evaluator.ts";
import { type Finding, mergeFindings } from "../engine/findings.ts";
import type { Cells, Runtime } from "../engine/kernel.ts";
import { Problem } from "../engine/problem.ts";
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
  private readonly evaluator: Evaluator;
  private batch = SMALLEST_BATCH;

  constructor(
    runtime: Runtime,
    problem: Problem,
    private readonly job: Job,
  ) {
    this.evaluator = new Evaluator(runtime, problem, job, BATCH);
  }

  /** Pauses between batches, which are sized to be short. No cell's result depends on where a batch ends. */
  *compute(cells: Cells, csv: boolean): Generator<number, Computed> {
    const { metrics } = this.job;
    const columns = metrics.map(() => ({ values: new Float64Array(cells.count), status: new Uint8Array(cells.count) }));
    const findings = new Map<string, Finding>();
    for (let first = 0; first < cells.count; ) {
      const started = performance.now();
      const count = Math.min(this.batch, cells.count - first);
      const part = (column: Float64Array): Float64Array => column.subarray(first, first + count);
      const into = columns.map(({ values, status }) => ({
        values: values.subarray(first, first + count),
        status: status.subarray(first, first + count),
      }));
      mergeFindings(findings, this.evaluator.evaluate({ count, columns: cells.columns.map(part) }, into), first);
      first += count;
      const quick = performance.now() - started < PAUSE_MS;
      this.batch = quick ? Math.min(BATCH, 2 * this.batch) : Math.max(SMALLEST_BATCH, this.batch / 2);
      yield count;
    }
    return { columns, findings: [...findings.values()], csv: csv ? csvRows(cells, metrics, columns) : undefined };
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
  start(runtime, model, job) {
    const computer = new Computer(runtime, new Problem(model, job.set, job.varied), job);
    return ({ cells, csv }) => computer.computeAtOnce(cells, csv);
  },
};
