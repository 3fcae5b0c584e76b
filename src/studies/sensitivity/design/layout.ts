/** The runs that a method needs. Any stretch of them can be made without those before it. */
export interface Layout {
  readonly cells: number;
  /** One input's values in the runs from `first` on. */
  fill(input: number, first: number, values: Float64Array): void;
}
