import type { Metric } from "../engine/metric.ts";
import type { Status } from "../engine/status.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import type { SimulationStudy, SweepStudy } from "./study.ts";

export interface AxisValues {
  /** A parameter, or an initial value such as `I(0)`. */
  readonly name: string;
  readonly scale: "linear" | "log" | "list";
  /** In the order asked for, so they may fall; a list may be in any order. */
  readonly values: Float64Array;
  /** The model's own value, after `set`. */
  readonly base: number;
}

/** One metric in every cell. The first axis changes fastest. */
export interface MetricColumn extends Metric {
  /** NaN where there is no value. For `regime`, indices into `REGIMES`. */
  readonly values: Float64Array;
  /** Indices into `STATUSES`. */
  readonly status: Uint8Array;
}

export interface SweepResult {
  readonly kind: "sweep";
  readonly study: SweepStudy;
  readonly model: Model;
  readonly cells: number;
  /** Empty for a table, whose columns are in the study. */
  readonly axes: readonly AxisValues[];
  readonly metrics: readonly MetricColumn[];
  readonly warnings: readonly Diagnostic[];
}

export interface Curve {
  /** The value of each of the result's axes. */
  readonly at: readonly number[];
  /** One for each of the result's `names`, with a value for each time; NaN after a failure. */
  readonly columns: readonly Float64Array[];
  readonly status: Status;
  /** Steps taken, rejected ones included. */
  readonly steps: number;
}

export interface Simulation {
  readonly kind: "simulate";
  readonly study: SimulationStudy;
  readonly model: Model;
  readonly times: Float64Array;
  /** The states, then the shown definitions. */
  readonly names: readonly string[];
  readonly axes: readonly AxisValues[];
  readonly curves: readonly Curve[];
  readonly warnings: readonly Diagnostic[];
}
