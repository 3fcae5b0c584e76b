// The library's public face. Whatever is exported here keeps working in every later release.
export { type Analysis, type AnalyzeOptions, analyze, type Equilibrium } from "./analysis/analyze.ts";
export { type Threshold, type ThresholdOptions, threshold } from "./analysis/threshold.ts";
export type { Observations } from "./engine/integration.ts";
export { REGIMES, type Regime, STATUSES, type Stability, type Status } from "./engine/status.ts";
export type { Imported, ImportOptions } from "./exchange/import.ts";
export type { Diagram } from "./figure/diagram/diagram.ts";
export type { FigureFormat } from "./figure/figure.ts";
export type { FigureOptions } from "./figure/options.ts";
export { importModel } from "./library/exchange.ts";
export { type DiagramOptions, diagram, drawFigure, exportFigure } from "./library/figures.ts";
export { type Report, type ReportOptions, report } from "./library/report.ts";
export {
  type ControlOptions,
  catalog,
  control,
  type FitOptions,
  fit,
  type LoadOptions,
  loadModel,
  run,
  type SensitivityOptions,
  type SimulateOptions,
  type SweepOptions,
  sensitivity,
  simulate,
  sweep,
} from "./library/studies.ts";
export { readObservations, readTable, toCsv } from "./library/tables.ts";
export { type Diagnostic, InputError } from "./model/diagnostic.ts";
export type { Model } from "./model/model.ts";
export type { Axis } from "./run/axes.ts";
export type { Table } from "./run/design.ts";
export type { Input } from "./run/distribution.ts";
export type { Progress, RunOptions } from "./run/tiles.ts";
export type { ControlResult } from "./studies/control/study.ts";
export type { FitResult } from "./studies/fit/study.ts";
export type { Figure, Study } from "./studies/kinds.ts";
export type { SensitivityResult } from "./studies/sensitivity/result.ts";
export type { Simulation } from "./studies/simulate/study.ts";
export type { SweepResult } from "./studies/sweep/study.ts";
