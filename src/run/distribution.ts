export type Distribution =
  | { readonly distribution: "uniform" | "log-uniform"; readonly from: number; readonly to: number }
  | { readonly distribution: "normal"; readonly mean: number; readonly sd: number }
  | { readonly distribution: "log-normal"; readonly meanlog: number; readonly sdlog: number }
  | { readonly distribution: "triangular"; readonly from: number; readonly mode: number; readonly to: number };

/** An uncertain parameter or initial value. A name alone takes its declared range, or else 25% around its value. */
export type Input = { readonly name: string } & (Distribution | { readonly distribution?: undefined });
