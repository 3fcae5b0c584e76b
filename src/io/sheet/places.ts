// Where each observation stands in its file. That is no part of a study, so it is kept beside the data.

import type { Observations } from "../../engine/integration.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";

export type Place = Pick<Diagnostic, "file" | "span" | "sourceLine">;

/** By the index of the series and of the row. Absent for data that were not read from a file just now. */
export const PLACES = new WeakMap<Observations, (series: number, row: number) => Place>();
