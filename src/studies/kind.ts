// What a kind of study provides. The fronts know a study through this alone.

import type { PanelCount } from "../figure/layout/grid.ts";
import type { Plot } from "../figure/layout/panel.ts";
import type { FigureOptions } from "../figure/options.ts";
import type { Block } from "../io/document/blocks.ts";
import type { CellTable, NamedColumns } from "../io/result-table.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import type { StreamOptions } from "../run/collect.ts";
import type { TileOptions } from "../run/tiles.ts";
import type { Options } from "./options/option.ts";
import type { ResultBase, StudyBase } from "./study.ts";

/** A checked study, with every name in its spelled form. */
export interface Plan<S extends StudyBase = StudyBase> {
  readonly study: S;
  readonly model: Model;
  /** What is known before anything is computed. */
  readonly warnings: readonly Diagnostic[];
}

export interface Running extends StreamOptions {
  /** How much of a result that streams is to be held in memory. By default all. */
  readonly keep?: "all" | "figure" | "nothing";
}

export interface Finished<R> {
  /** Its warnings begin with those of the plan. */
  readonly result: R;
  /** As in "40,000 cells". */
  readonly made: string;
  /** Lines for a terminal. */
  readonly remarks?: readonly string[];
}

export interface Runner<S extends StudyBase, R, P extends Plan<S> = Plan<S>> {
  plan(model: Model, study: S): P;
  run(plan: P, options: Running): Promise<Finished<R>>;
  /** The result as JSON. A kind whose tiles are its result needs none. */
  json?(result: R): Iterable<string>;
  /** The result in words. */
  report?(result: R): string;
  /** The result for a paper, for a kind that `writesLatex`. */
  blocks?(result: R): Promise<Block[]>;
  /** The model file that it comes to, for a kind that `writesModel`. */
  modelText?(result: R): string;
  /** What a Parquet file keeps beside the table, and the result that comes back from that. */
  readonly summary?: { of(result: R): object; restore(plan: P, stored: object): Finished<R> };
}

export interface Plotter<S, R, Overlays = unknown> {
  /** Before the run. Throws an `InputError` where the result could not be drawn. */
  countPanels(study: S, model: Model, options: FigureOptions): PanelCount;
  /** Computes what the figure shows beyond the result, so that `plot` need not. */
  overlaysOf?(result: R, options: FigureOptions, run: TileOptions): Promise<Overlays>;
  plot(result: R, options: FigureOptions, overlays?: Overlays): Plot;
}

/** The part that every start pays for. Computing and drawing are loaded on first use. */
export interface Kind<S extends StudyBase, R extends ResultBase<S>> {
  /** As in "this is a sweep". */
  readonly noun: string;
  /** Of its command, as are the examples. */
  readonly description: string;
  readonly examples: readonly string[];
  /** Its settings, from which come its flags, its schema and the command that the page shows. */
  readonly options: Options<Omit<S, keyof StudyBase | "kind">> & Partial<Options<Pick<S, "data">>>;
  /** The figure options that it takes beyond those of every figure. */
  readonly draws: readonly (keyof FigureOptions)[];
  /**
   * Where its plan is a `Work`, and so can be resumed and split into shards: whether the tiles are the result
   * itself, or the samples that the result sums up.
   */
  readonly tiles?: "result" | "samples";
  readonly writesModel?: boolean;
  readonly writesLatex?: boolean;
  table(result: R): CellTable | NamedColumns;
  runner(): Promise<Runner<S, R>>;
  plotter(): Promise<Plotter<S, R>>;
}
