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
  /** The states and definitions that a time course draws, or the inputs that a sensitivity chart does. */
  readonly only?: readonly string[];
  /** Two or three states: draws a phase portrait instead of a time course. */
  readonly phase?: readonly string[];
  /** Draws a sampling run's metrics against its inputs, instead of its indices. */
  readonly scatter?: boolean;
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

export type Distribution =
  | { readonly distribution: "uniform" | "log-uniform"; readonly from: number; readonly to: number }
  | { readonly distribution: "normal"; readonly mean: number; readonly sd: number }
  | { readonly distribution: "log-normal"; readonly meanlog: number; readonly sdlog: number }
  | { readonly distribution: "triangular"; readonly from: number; readonly mode: number; readonly to: number };

/** An uncertain parameter or initial value. A name alone takes its declared range, or else 25% around its value. */
export type Input = { readonly name: string } & (Distribution | { readonly distribution?: undefined });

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

/** Everything that decides a result, as plain JSON. */
export type Study = SweepStudy | SimulationStudy | SensitivityStudy;

export const studyHeader = (model: { readonly text: string }) =>
  ({ format: "episweep-study", version: 1, model: model.text }) as const;
