import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Model } from "../../model/model.ts";
import type { Axis, AxisValues } from "../../run/axes.ts";
import type { MetricColumn } from "../../run/collect.ts";
import type { Table } from "../../run/design.ts";
import type { Uncertainty } from "../../run/distribution.ts";
import type { StudyBase } from "../study.ts";

export interface SweepStudy extends StudyBase, Uncertainty {
  readonly kind: "sweep";
  /** The first changes fastest. Empty where there is a table. */
  readonly axes: readonly Axis[];
  readonly table?: Table;
  readonly metrics: readonly string[];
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
