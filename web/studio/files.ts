import type { Observations } from "../../src/engine/integration.ts";
import type { DiagramStudy } from "../../src/figure/diagram/diagram.ts";
import { readObservations } from "../../src/io/observations.ts";
import { within } from "../../src/io/option-values.ts";
import { readTable } from "../../src/io/table.ts";
import { parseModel } from "../../src/model/parse.ts";
import type { Table } from "../../src/run/design.ts";
import type { Study } from "../../src/studies/kinds.ts";
import { parseStudy, readStudy, studyOfFigure } from "../../src/studies/study-file.ts";

export type Stored = Study | DiagramStudy;
export type Content = { study?: Stored; table?: Table; data?: Observations };

async function studyOfResult(file: File): Promise<Study> {
  const { readFooter } = await import("../../src/io/parquet/footer.ts");
  const slice = (start: number, end?: number): Promise<ArrayBuffer> => file.slice(start, end).arrayBuffer();
  return (await readFooter(file.name, { byteLength: file.size, slice }, readStudy)).metadata.study;
}

/** `model` is the text of the model that a table's columns belong to. */
export async function readFile(file: File, as: keyof Content, model: string): Promise<Content> {
  if (as === "study" && /\.parquet$/i.test(file.name)) return { study: await studyOfResult(file) };
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (as === "table") return { table: readTable(parseModel(model), bytes, file.name) };
  if (as === "data") return { data: readObservations(parseModel(model), bytes, file.name) };
  const read = (): Stored => (/\.json$/i.test(file.name) ? parseStudy(bytes) : studyOfFigure(bytes));
  return { study: within(file.name, read) };
}
