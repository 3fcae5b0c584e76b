import type { Input } from "../../run/distribution.ts";
import type { StudyBase } from "../study.ts";

export const METHODS = ["local", "prcc", "sobol", "morris"] as const;
export type Method = (typeof METHODS)[number];

export interface SensitivityStudy<M extends Method = Method> extends StudyBase {
  readonly kind: "sensitivity";
  readonly method: M;
  readonly metrics: readonly string[];
  /** Absent means every parameter, by 25% around its value and within its declared range. */
  readonly vary?: readonly Input[];
  /** For `sobol` and `morris` these are base samples, each of which takes about one run for each input. */
  readonly samples?: number;
  readonly seed?: number;
}
