import type { Integration, Observations } from "../engine/integration.ts";

export type { Integration, Observations, Series } from "../engine/integration.ts";

/** The values of one parameter or initial value: evenly spaced with both ends included, or listed. */
export type Axis =
  | {
      readonly name: string;
      readonly from: number;
      readonly to: number;
      readonly count: number;
      readonly log?: boolean;
    }
  | { readonly name: string; readonly values: readonly number[] };

/** One cell a row. */
export interface Table {
  /** Parameters and initial values, in their spelled form. */
  readonly columns: readonly { readonly name: string; readonly values: readonly number[] }[];
  /** The `name` column, carried through to the output. */
  readonly labels?: readonly string[];
}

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
  /** The states and definitions that a time course draws, where not all. */
  readonly only?: readonly string[];
  /** Two or three states: draws a phase portrait instead of a time course. */
  readonly phase?: readonly string[];
}

export interface StudyBase extends Integration {
  readonly format: "episweep-study";
  readonly version: 1;
  /** The model file's text. */
  readonly model: string;
  /** Values that replace the model's own. Look names up with `Object.entries`: `__proto__` is a legal one. */
  readonly set: Readonly<Record<string, number>>;
  readonly data?: Observations;
  readonly figure?: FigureOptions;
}

export interface SweepStudy extends StudyBase {
  readonly kind: "sweep";
  /** The first changes fastest. Empty where there is a table. */
  readonly axes: readonly Axis[];
  readonly table?: Table;
  readonly metrics: readonly string[];
}

export interface SimulationStudy extends StudyBase {
  readonly kind: "simulate";
  /** One curve for each combination of their values. */
  readonly axes: readonly Axis[];
  /** The output times: these, or else multiples of `every` up to `until`. */
  readonly at?: readonly number[];
  readonly every?: number;
  /** Definitions to add as columns. */
  readonly show: readonly string[];
}

/** Everything that decides a result, as plain JSON. */
export type Study = SweepStudy | SimulationStudy;

export const studyHeader = (model: { readonly text: string }) =>
  ({ format: "episweep-study", version: 1, model: model.text }) as const;
