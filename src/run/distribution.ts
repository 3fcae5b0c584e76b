export type Distribution =
  | { readonly distribution: "uniform" | "log-uniform"; readonly from: number; readonly to: number }
  | { readonly distribution: "normal"; readonly mean: number; readonly sd: number }
  | { readonly distribution: "log-normal"; readonly meanlog: number; readonly sdlog: number }
  | { readonly distribution: "triangular"; readonly from: number; readonly mode: number; readonly to: number };

/** An uncertain parameter or initial value. A name alone takes its declared range, or else 25% around its value. */
export type Input = { readonly name: string } & (Distribution | { readonly distribution?: undefined });

/** One estimate of a fit. Its value is `values[k]` where a standard normal number is `scores[k]`; both rise. */
export interface Marginal {
  readonly name: string;
  readonly scores: readonly number[];
  readonly values: readonly number[];
}

/** The estimates of a fit, which are drawn together. */
export interface Joint {
  readonly marginals: readonly Marginal[];
  /** Of their normal scores. */
  readonly correlation: readonly (readonly number[])[];
  /** What the fit said against its intervals, which holds for the samples too. */
  readonly doubts: readonly string[];
}

/** Settings that run every cell at the same samples of what is uncertain. */
export interface Uncertainty {
  readonly uncertain?: readonly (Input | Joint)[];
  /** By default 1,000. */
  readonly samples?: number;
  readonly seed?: number;
  /** The level of `above(X)`: one for all, or by the name of X. */
  readonly above?: number | Readonly<Record<string, number>>;
}
