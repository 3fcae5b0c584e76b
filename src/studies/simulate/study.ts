import type { Status } from "../../engine/status.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Model } from "../../model/model.ts";
import type { Axis, AxisValues } from "../../run/axes.ts";
import type { Uncertainty } from "../../run/distribution.ts";
import type { StudyBase } from "../study.ts";

export interface SimulationStudy extends StudyBase, Uncertainty {
  readonly kind: "simulate";
  /** One curve for each combination of their values. */
  readonly axes: readonly Axis[];
  /** The output times: these, or else multiples of `every` up to `until`. */
  readonly at?: readonly number[];
  readonly every?: number;
  /** Definitions to add as columns. */
  readonly show: readonly string[];
}

export interface Curve {
  /** The value of each of the result's axes. */
  readonly at: readonly number[];
  /** One for each of the result's `names`, with a value for each time; NaN after a failure. */
  readonly columns: readonly Float64Array[];
  readonly status: Status;
  /** Steps taken, rejected ones included. */
  readonly steps: number;
  /** For a model with events, the times at which any fired. */
  readonly events?: readonly number[];
}

export interface Simulation {
  readonly kind: "simulate";
  readonly study: SimulationStudy;
  readonly model: Model;
  readonly times: Float64Array;
  /** The states, then the shown definitions. With samples, the statistics of each, such as `median(S)`. */
  readonly names: readonly string[];
  readonly axes: readonly AxisValues[];
  readonly curves: readonly Curve[];
  readonly warnings: readonly Diagnostic[];
}
