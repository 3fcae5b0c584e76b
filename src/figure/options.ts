/** How to draw a result. The default figure needs none of these. */
export interface FigureOptions {
  readonly journal?: "nature" | "elsevier" | "springer" | "plos";
  readonly columns?: 1 | 2;
  /** In mm. */
  readonly width?: number;
  readonly height?: number;
  readonly dpi?: number;
  readonly colorMap?: string;
  readonly colorRange?: readonly [number, number];
  readonly logColor?: boolean;
  readonly contours?: readonly number[];
  readonly title?: string;
  readonly xLabel?: string;
  readonly yLabel?: string;
  readonly colorLabel?: string;
  /** A logarithmic y axis for line plots and time courses. */
  readonly logY?: boolean;
  /** One panel for each curve's quantity in a time course. */
  readonly panels?: boolean;
  /** The states and definitions that a time course draws, or the inputs that a sensitivity chart does. */
  readonly only?: readonly string[];
  /** Two or three states: draws a phase portrait instead of a time course. */
  readonly phase?: readonly string[];
  /** Draws a sampling run's metrics against its inputs, instead of its indices. */
  readonly scatter?: boolean;
}
