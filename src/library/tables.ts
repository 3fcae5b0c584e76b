import { readObservations as observationsIn } from "../io/observations.ts";
import { readTable as tableIn } from "../io/table.ts";
import type { Model } from "../model/model.ts";
import type { Observations, Table } from "../sweep/study.ts";

const bytesOf = (source: string | Uint8Array): Uint8Array =>
  typeof source === "string" ? new TextEncoder().encode(source) : source;

/** Scenarios, from the text or bytes of a CSV file. `file` is what messages call it. */
export function readTable(model: Model, source: string | Uint8Array, file = "table"): Table {
  return tableIn(model, bytesOf(source), file);
}

/** Observed values, from the text or bytes of a CSV file. `file` is what messages call it. */
export function readObservations(model: Model, source: string | Uint8Array, file = "data"): Observations {
  return observationsIn(model, bytesOf(source), file);
}
