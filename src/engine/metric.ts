export type MetricKind = "r0" | "endemic" | "regime" | "peak" | "peak-time" | "final" | "total" | "misfit";

export interface Metric {
  /** As asked for, and as its column is headed: `peak:I`. */
  readonly name: string;
  readonly kind: MetricKind;
  /** A state or a definition, in its spelled form. Absent means the sum of the infected compartments. */
  readonly of?: string;
}
