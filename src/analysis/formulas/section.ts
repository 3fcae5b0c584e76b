import type { Written } from "../../model/syntax.ts";

/** `left = right`, with its value where it has one. */
export interface FormulaLine {
  readonly left: Written;
  readonly right: Written;
  readonly value?: number;
}

/** Formulas that belong together, ready to be set in any format. */
export interface FormulaSection {
  /** As in "Disease-free state". Like the note, it is plain text. */
  readonly title: string;
  /** Where they hold, or why there are none. */
  readonly note?: string;
  readonly lines: readonly FormulaLine[];
}

/** In the model language. They name parameters, initial values, the model's own definitions, `R0`, and what is in `where`. */
export interface Formulas {
  /** Each names only those before it, and `R0`. */
  readonly where: Readonly<Record<string, string>>;
  readonly r0: string | null;
  readonly diseaseFree: Readonly<Record<string, string>> | null;
  readonly endemic: Readonly<Record<string, string>> | null;
  /** Where the force of infection at rest is the root of one. `force` names states, and the highest power comes first. */
  readonly polynomial: { readonly force: string; readonly coefficients: readonly string[] } | null;
  /** For each parameter that R0 depends on. */
  readonly elasticities: Readonly<Record<string, string | null>> | null;
  /** For each of `r0`, `diseaseFree`, `endemic` and `elasticities` that is null. */
  readonly reasons: Readonly<Record<string, string>>;
  /** Where they hold. */
  readonly notes: readonly string[];
}
