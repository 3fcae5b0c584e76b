import { isUnicode } from "../model/decode.ts";
import type { Model } from "../model/model.ts";
import { nearestName, spelledName } from "../model/names.ts";
import { settableNames, whyNotSettable } from "../model/settable.ts";
import type { Table } from "../run/design.ts";
import { nameMatcher } from "./sheet/names.ts";
import { NumberReader } from "./sheet/numbers.ts";
import { forEachRecord, openSheet, type Vocabulary } from "./sheet/sheet.ts";
import { SAVE_AS_CSV, Source } from "./sheet/source.ts";

const LABEL = "name";
const TOTAL = /^(?:(?:grand )?total|sum|jumlah):?$/i;
/** Western words never look like this, but other scripts do when read as Windows-1252. */
const GARBLED = /[\x80-\x9f\xa1-\u2122]{4}/;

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
  let lastLine = 0;
  const isGuessed = label !== undefined && !isUnicode(bytes);
  forEachRecord(sheet, ({ line, cells }) => {
    lastLine = line;
    for (const { column, values } of columns) numbers.append(values, cells[column.column] ?? "", line, column);
    if (!label) return;
    const text = cells[label.column] ?? "";
    labels.push(text);
    if (isGuessed && GARBLED.test(text)) {
      const message = "this name is in an encoding other than Unicode or Windows-1252";
      source.refuse({ code: "encoding", message, fix: SAVE_AS_CSV }, { line, column: label.column, text });
    }
  });
  numbers.settle();
  const text = labels.at(-1) ?? "";
  if (label && TOTAL.test(text) && columns.every(({ values }) => endsInSum(values))) {
    const message = "the last row is the sum of the others, not a scenario";
    source.error(
      { line: lastLine, column: label.column, text },
      { code: "total-row", message, fix: "remove it, or rename it if it is one" },
    );
  }
  source.throwIfAny();
  return { columns: columns.map(({ column, values }) => ({ name: column.key, values })), ...(label && { labels }) };
}

/** To within what a spreadsheet's display rounds away. */
function endsInSum(values: readonly number[]): boolean {
  const sum = values.slice(0, -1).reduce((a, b) => a + b, 0);
  return Math.abs(sum - values[values.length - 1]) <= 0.01 * Math.abs(sum);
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
      const fix = nearest
        ? `did you mean ${nearest}?`
        : `remove it, head it ${LABEL} if it holds labels, or ${problem.fix}`;
      return { code: "unknown-column", message: `unknown column: ${problem.message}`, fix };
    },
  };
}
