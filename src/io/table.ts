import type { Model } from "../model/model.ts";
import { nearestName, spelledName } from "../model/names.ts";
import { settableNames, whyNotSettable } from "../model/settable.ts";
import type { Table } from "../sweep/study.ts";
import { nameMatcher } from "./sheet/names.ts";
import { NumberReader } from "./sheet/numbers.ts";
import { forEachRecord, openSheet, type Vocabulary } from "./sheet/sheet.ts";
import { Source } from "./sheet/source.ts";

const LABEL = "name";

/** Scenarios, one a row: columns of parameters and initial values, and perhaps a column `name`. */
export function readTable(model: Model, bytes: Uint8Array, file: string): Table {
  const source: Source = new Source(bytes, file);
  const settable = new Set(settableNames(model));
  const sheet = openSheet(source, vocabulary(model, settable));
  const label = sheet.columns.find(({ key }) => !settable.has(key));
  const columns = sheet.columns
    .filter((column) => column !== label)
    .map((column) => ({ column, values: [] as number[] }));
  if (columns.length === 0) {
    source.refuse(
      { code: "no-columns", message: "the table has no column of values", fix: "add a column named after a parameter" },
      label,
    );
  }
  const labels: string[] = [];
  const numbers = new NumberReader(sheet);
  forEachRecord(sheet, ({ line, cells }) => {
    for (const { column, values } of columns) numbers.append(values, cells[column.column] ?? "", line, column);
    if (label) labels.push(cells[label.column] ?? "");
  });
  numbers.settle();
  source.throwIfAny();
  return { columns: columns.map(({ column, values }) => ({ name: column.key, values })), ...(label && { labels }) };
}

function vocabulary(model: Model, settable: ReadonlySet<string>): Vocabulary {
  const match = nameMatcher(model, [LABEL]);
  return {
    keyOf(header) {
      const name = match(header);
      return name !== undefined && (settable.has(name) || name === LABEL) ? name : undefined;
    },
    whyUnknown(header) {
      const name = match(header) ?? spelledName(header);
      const problem = whyNotSettable(model, name);
      if (problem.code !== "unknown-name") return problem;
      const nearest = nearestName(name, [...settable, LABEL]);
      const fix = nearest ? `did you mean ${nearest}?` : `head a column of labels ${LABEL}; for values, ${problem.fix}`;
      return { code: "unknown-column", message: `unknown column: ${problem.message}`, fix };
    },
  };
}
