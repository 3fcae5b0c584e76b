// The library's public face. Whatever is exported here keeps working in every later release.
export { type Analysis, type AnalyzeOptions, analyze, type Equilibrium } from "./analysis/analyze.ts";
export { type Threshold, type ThresholdOptions, threshold } from "./analysis/threshold.ts";
export { REGIMES, type Regime, STATUSES, type Stability, type Status } from "./engine/status.ts";
export type { Figure, FigureFormat } from "./figure/figure.ts";
export { toCsv } from "./io/csv.ts";
export { drawFigure, exportFigure } from "./library/figures.ts";
export {
  catalog,
  loadModel,
  run,
  type SensitivityOptions,
  type SimulateOptions,
  type SweepOptions,
  sensitivity,
  simulate,
  sweep,
} from "./library/studies.ts";
export { readObservations, readTable } from "./library/tables.ts";
export { type Diagnostic, InputError } from "./model/diagnostic.ts";
export type { Model } from "./model/model.ts";
export type { SensitivityResult } from "./sensitivity/result.ts";
export type { Simulation, SweepResult } from "./sweep/result.ts";
export type { Axis, FigureOptions, Input, Observations, Study, Table } from "./sweep/study.ts";
export type { Progress, RunOptions } from "./sweep/tiles.ts";
