// A table of observations as the Fit tab reads it: what can be chosen, and what the choices come to.

import type { Observations } from "../../src/engine/integration.ts";
import { type Choices, momentsOf, type Survey, survey } from "../../src/io/data/survey.ts";
import { readObservations, sourceOf } from "../../src/io/observations.ts";
import { isZip, Workbook } from "../../src/io/sheet/workbook.ts";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import { parseModel } from "../../src/model/parse.ts";
import { attempt, type Outcome } from "../problems.ts";

export interface TableReading {
  /** Empty but for a workbook. */
  readonly sheets: readonly string[];
  readonly sheet?: string;
  /** Absent where the sheet is no table, as `data` then says. */
  readonly survey?: Survey;
  readonly moments: readonly string[];
  readonly data: Outcome<Observations>;
  readonly warnings: readonly Diagnostic[];
}

export async function readTable(file: File, text: string, asked: Choices, named?: string): Promise<TableReading> {
  const [model, bytes] = [parseModel(text), new Uint8Array(await file.arrayBuffer())];
  const isWorkbook = isZip(bytes);
  const book = isWorkbook ? new Workbook(bytes, file.name) : undefined;
  const sheets = [...(book?.sheets.keys() ?? [])];
  const sheet = named ?? sheets.find((name) => book?.csv(name, "").trim()) ?? sheets[0];
  const warnings: Diagnostic[] = [];
  const source = attempt(() => sourceOf(bytes, file.name, sheet));
  if (source.problems) return { sheets, sheet, moments: [], data: source, warnings };
  const found = attempt(() => survey(model, source.value, isWorkbook, asked));
  if (found.problems) return { sheets, sheet, moments: [], data: found, warnings };
  const { options } = found.value;
  const moments = attempt(() => momentsOf(model, source.value, isWorkbook, options)).value ?? [];
  const onWarning = (warning: Diagnostic): void => void warnings.push(warning);
  const data = attempt(() => readObservations(model, bytes, file.name, { ...options, sheet, onWarning }));
  return { sheets, sheet, survey: found.value, moments, data, warnings };
}
