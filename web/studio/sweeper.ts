import { host } from "#host";
import { DEFAULT_SAMPLES } from "../../src/analysis/statistics/sample.ts";
import { isControlled } from "../../src/engine/metric.ts";
import type { FigureOptions } from "../../src/figure/options.ts";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import type { Model } from "../../src/model/model.ts";
import { parseModel } from "../../src/model/parse.ts";
import { axisCounts, dimensionsOf } from "../../src/run/axes.ts";
import { Pool } from "../../src/run/pool.ts";
import type { Progress } from "../../src/run/tiles.ts";
import { illustrate } from "../../src/studies/illustrate.ts";
import type { Figure, Study } from "../../src/studies/kinds.ts";
import { planSweep } from "../../src/studies/sweep/plan.ts";
import { plotter } from "../../src/studies/sweep/plot.ts";
import type { SweepResult, SweepStudy } from "../../src/studies/sweep/study.ts";
import { attemptAsync, problemsOf } from "../problems.ts";
import { coarsened, dearPassCells, firstPassCells, LONG_MS, nextPassCells } from "./passes.ts";
import { onScreen, type Picture, pictureOf, type Screen, WIDEST_PANEL } from "./picture.ts";
import { Scout } from "./scout.ts";
import { ENORMOUS_MS, isEnormous, keyOf, progressReporter, type Status } from "./status.ts";
import { prime, timedSweep } from "./timing.ts";

export interface Request {
  readonly id: number;
  readonly study: SweepStudy;
  readonly screen: Screen;
  /** An enormous study waits for a go-ahead. */
  readonly cautious: boolean;
}

export interface Report {
  /** Of the latest request. */
  readonly id: number;
  readonly status: Status;
  readonly drawing: boolean;
  /** The number of cells in the picture, or 0 while that is still an earlier study's. */
  readonly previewed: number;
  readonly picture?: Picture;
  /** Why the latest result could not be drawn. */
  readonly undrawable?: readonly Diagnostic[];
}

/** A first pass that is done by then is worth waiting for. After that the old picture is marked as stale. */
const PATIENCE_MS = 120;
/**
 * The same for a slider. If each move cancelled the last one's pass, a busy machine would show none of them, and would
 * lose the worker with the compiled model each time.
 */
const SLIDER_PATIENCE_MS = 2000;
/** Finer passes start once a slider has been still for this long. */
const SETTLE_MS = 90;

const runsOfCell = ({ uncertain, samples = DEFAULT_SAMPLES }: SweepStudy): number => (uncertain?.length ? samples : 1);

const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

const apartFromValues = ({ study }: Request): string => keyOf({ ...study, set: {} });

/** More could use up the page's WebAssembly memories: see src/engine/memory.ts. */
const MOST_WORKERS = 15;

/** Computes the study that was last asked for, coarse to fine, and draws each pass. */
export class Sweeper {
  /** The result in the picture. */
  drawn?: SweepResult;
  private request!: Request;
  private listener?: (report: Report) => void;
  private status: Status = { phase: "computing" };
  private undrawable?: readonly Diagnostic[];
  private previewed = 0;
  private key?: string;
  private model?: Model;
  private computing?: AbortController;
  private drawing?: AbortController;
  private latest?: { readonly result: SweepResult; readonly hasty: boolean };
  /** Milliseconds a cell, as last measured for the model and metrics in `of`. */
  private pace: { readonly of?: string; scout?: number; pool?: number } = {};
  private readonly scout = new Scout();
  private readonly pool = new Pool(host, Math.min(MOST_WORKERS, host.cores() > 4 ? host.cores() - 1 : host.cores()));

  listen(listener: (report: Report) => void): void {
    this.listener = listener;
    this.scout.warmUp();
    // A failure is reported by the first run.
    host.runtime().catch(() => {});
  }

  /** Returns when it is ready for the next request. One that changes only the look is not computed again. */
  async show(request: Request): Promise<void> {
    const key = keyOf(request.study);
    const isSame = key === this.key && this.status.phase !== "failed";
    const isMoving = this.status.phase === "computing" && this.key !== undefined;
    const isSlider = !isSame && this.key !== undefined && apartFromValues(request) === apartFromValues(this.request);
    [this.request, this.key] = [request, key];
    if (!isSame) [this.latest, this.previewed] = [undefined, 0];
    const shown = isSame ? this.draw() : new Promise<void>((resolve) => this.start(resolve, isMoving));
    await Promise.race([shown, sleep(PATIENCE_MS)]);
    if (this.previewed) return;
    this.tell();
    if (isSlider) await Promise.race([shown, sleep(SLIDER_PATIENCE_MS - PATIENCE_MS)]);
  }

  stop(): void {
    if (this.status.phase !== "computing") return;
    this.cancel();
    this.tell({ phase: "stopped" });
  }

  /** Gives up unfinished work, which the next request then starts anew. */
  abandon(): void {
    if (this.status.phase !== "computing") return;
    this.cancel();
    this.key = undefined;
  }

  resume(): void {
    this.request = { ...this.request, cautious: false };
    this.start(() => {}, false);
    this.tell();
  }

  holds(study: Study): boolean {
    return keyOf(study) === this.key;
  }

  /** Previews are never exported. */
  finished(): SweepResult {
    if (this.status.phase !== "done" || !this.latest) throw new Error("the sweep has not finished");
    return this.latest.result;
  }

  figure(options: FigureOptions): Promise<Figure> {
    return illustrate(plotter, this.finished(), options, { pool: this.pool });
  }

  private tell(status = this.status, picture?: Picture): void {
    this.status = status;
    const { request, drawing, previewed, undrawable } = this;
    this.listener?.({ id: request.id, status, drawing: Boolean(drawing), previewed, picture, undrawable });
  }

  private cancel(): void {
    this.computing?.abort();
    this.drawing?.abort();
    this.drawing = this.undrawable = undefined;
  }

  private start(onShown: () => void, isMoving: boolean): void {
    this.cancel();
    this.status = { phase: "computing" };
    this.computing = new AbortController();
    const { signal } = this.computing;
    this.compute(signal, onShown, isMoving)
      .catch((error: unknown): Status => ({ phase: "failed", problems: problemsOf(error) }))
      .then((status) => signal.aborted || this.tell(status))
      .finally(onShown);
  }

  private async compute(signal: AbortSignal, onShown: () => void, isMoving: boolean): Promise<Status> {
    const { study, cautious } = this.request;
    if (this.model?.text !== study.model) this.model = parseModel(study.model);
    const states = this.model.states.length;
    const cells = axisCounts(study).reduce((a, b) => a * b, study.table?.columns[0]?.values.length ?? 1);
    if (cautious && isEnormous(cells * runsOfCell(study), states)) return { phase: "held", cells };

    const { pool } = this;
    const begun = performance.now();
    const plan = planSweep(this.model, study);
    const of = JSON.stringify([study.model, study.metrics, study.until, study.solver, runsOfCell(study)]);
    const isNew = this.pace.of !== of;
    if (isNew) this.pace = { of };
    const { pace } = this;
    // A scout's one tile cannot be cancelled, which only cheap cells can afford.
    const isDear = Boolean(plan.runs) || plan.metrics.some(isControlled);
    let pass = coarsened(plan, isDear ? dearPassCells(pace.pool) : firstPassCells(pace.scout, states));
    for (let first = true; ; first = false) {
      const scouts = first && !isDear && pass !== plan;
      const onProgress = this.reporter(begun, pass === plan ? 0 : plan.cells, signal);
      if (!scouts && pass !== plan) await prime(pool, plan, signal);
      const { result, took } = await (scouts
        ? this.scout.run(pass, signal)
        : timedSweep(pass, { pool, signal, onProgress }));
      signal.throwIfAborted();
      pace[scouts ? "scout" : "pool"] = took / pass.cells;
      // The workers start while this thread draws.
      if (scouts && isNew) pool.warmUp();
      this.latest = { result, hasty: scouts };
      await this.draw(pass === plan ? this.reporter(begun, 0, signal) : undefined);
      onShown();
      if (pass === plan) return { phase: "done", cells, took, warnings: result.warnings };

      if (scouts) await sleep(isMoving ? SETTLE_MS : SETTLE_MS / 3);
      signal.throwIfAborted();
      const expected = pace.pool ?? took / pass.cells;
      pass = coarsened(plan, nextPassCells(pass.cells, plan.cells, expected));
      const estimate = expected * plan.cells;
      if (cautious && took > LONG_MS && estimate > ENORMOUS_MS) return { phase: "held", cells, estimate };
    }
  }

  private reporter(begun: number, later: number, signal: AbortSignal): (progress: Progress) => void {
    return progressReporter(begun, later, (status) => signal.aborted || this.tell(status));
  }

  /** Draws the latest result with the latest look. Drawing may compute too: R0, for the line where it is 1. */
  private async draw(onProgress?: (progress: Progress) => void): Promise<void> {
    if (!this.latest) return this.tell();
    const { result, hasty } = this.latest;
    const { study, screen } = this.request;
    this.drawing?.abort();
    this.drawing = new AbortController();
    const { signal } = this.drawing;
    const isSingle = study.metrics.length === 1 && dimensionsOf(axisCounts(study)).length <= (study.uncertain ? 1 : 2);
    const room = isSingle ? { ...screen, width: Math.min(screen.width, WIDEST_PANEL) } : screen;
    const options = onScreen(study.figure, room, hasty);
    // Without a pool, a small job is done on this thread.
    const pool = hasty ? undefined : this.pool;
    const { value, problems } = await attemptAsync(() =>
      illustrate(plotter, result, options, { pool, signal, onProgress }),
    );
    if (signal.aborted) return;
    this.drawing = undefined;
    this.undrawable = problems;
    if (value) [this.drawn, this.previewed] = [result, result.cells];
    this.tell(this.status, value && pictureOf(value));
  }
}
