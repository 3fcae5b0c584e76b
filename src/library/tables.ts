import type { Observations } from "../engine/integration.ts";
import { csvPieces } from "../io/csv.ts";
import type { DataOptions } from "../io/data/options.ts";
import { readObservations as observationsIn } from "../io/observations.ts";
import { readTable as tableIn } from "../io/table.ts";
import type { Model } from "../model/model.ts";
import type { Table } from "../run/design.ts";
import { kindOf, type Result } from "../studies/kinds.ts";

export const bytesOf = (source: string | Uint8Array): Uint8Array =>
  typeof source === "string" ? new TextEncoder().encode(source) : source;

/** Scenarios, from the text or bytes of a CSV file. `file` is what messages call it. */
export function readTable(model: Model, source: string | Uint8Array, file = "table"): Table {
  return tableIn(model, bytesOf(source), file);
}

/** Observed values, from the text or bytes of a CSV file or the bytes of a workbook. `file` is what messages call it. */
export function readObservations(
  model: Model,
  source: string | Uint8Array,
  file = "data",
  options: DataOptions = {},
): Observations {
  return observationsIn(model, bytesOf(source), file, options);
}

/** The same text as the command line writes. */
export function toCsv(result: Result): string {
  const decoder = new TextDecoder();
  const pieces = csvPieces(kindOf(result).table(result));
  return Array.from(pieces, (piece) => (typeof piece === "string" ? piece : decoder.decode(piece))).join("");
}
