// What writing and reading agree on. The format is described in docs/formats.md.
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Work } from "../../run/work.ts";
import { columnNames } from "../csv.ts";

export const METADATA_KEY = "episweep";

export interface Metadata<S = object> {
  readonly format: "episweep-result";
  /** 2 only where there is a `studyAt`. */
  readonly version: 1 | 2;
  /** The offset and length of the whole study, where its table or observations are too large for the footer and left out here. */
  readonly studyAt?: readonly [number, number];
  readonly study: S;
  readonly warnings: readonly Diagnostic[];
  /** Where the rows sum up a study's runs, as sensitivity indices do: all of that summary, as its kind stores it. */
  readonly assessment?: object;
}

/** Readers find a column by its name, and a parameter may be called `status` or `r0`. No name of a model has a `#`. */
export const distinct = (names: readonly string[]): string[] =>
  names.map((name, k) => (names.indexOf(name) < k ? `${name}#${k + 1}` : name));

/** Those of the CSV, and with several metrics the status of each. */
export const cellColumns = (work: Work): string[] =>
  distinct([
    ...columnNames(work),
    ...(work.metrics.length > 1 ? work.metrics.map(({ name }) => `status:${name}`) : []),
  ]);
