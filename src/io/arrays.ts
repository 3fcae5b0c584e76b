// What `read(...)` in a model gives: a matrix, or one column or row, from a CSV file or a sheet of a workbook.

import { quoted } from "../model/characters.ts";
import type { ReadArray } from "../model/language/arrays/values.ts";
import { counted } from "../model/limits.ts";
import { spelledName } from "../model/names.ts";
import { listed } from "../model/settable.ts";
import { type Block, blockOf, rowsOf } from "./sheet/block.ts";
import { NumberReader } from "./sheet/numbers.ts";
import type { Row } from "./sheet/rows.ts";
import { Source } from "./sheet/source.ts";
import { isZip, Workbook } from "./sheet/workbook.ts";

type Members = readonly (number | string)[];

const plain = (text: string): string => spelledName(text.trim().replace(/[ -]+/g, "_")).toLowerCase();

/** `open` gives the bytes of a path as the model has it. */
export const arrayReader =
  (open: (path: string) => Uint8Array): ReadArray =>
  ([path, ...names], members) => {
    let bytes = open(path);
    if (isZip(bytes)) {
      const book = new Workbook(bytes, path);
      const isSheet = names.length > 2 - members.length || (names.length === 1 && book.sheets.has(names[0]));
      const how = `name one, as in read("${path}", "${[...book.sheets.keys()][0]}"${names.length ? `, "${names[0]}"` : ""})`;
      bytes = new TextEncoder().encode(book.csv(isSheet ? names.shift() : undefined, how));
    }
    const source: Source = new Source(bytes, path);
    if (names.length > 2 - members.length) {
      const message = `read takes a file, then a sheet if that is a workbook, and for one index a column: ${quoted(names[names.length - 1])} is left over`;
      source.refuse({ code: "bad-list", message });
    }
    const rows = rowsOf(source);
    const [down, across] = members;
    if (across) return valuesOf(source, blockOf(rows, down.length, across.length), down, across);
    const block = names.length ? namedIn(source, rows, names[0], down.length) : vectorIn(source, rows, down.length);
    return block.rows.length === 1 ? valuesOf(source, block, [1], down) : valuesOf(source, block, down, [1]);
  };

function vectorIn(source: Source, rows: readonly Row[], length: number): Block {
  const [row, column] = [blockOf(rows, 1, length), blockOf(rows, length, 1)];
  if (row.rows.length === 1) return row;
  if (column.end - column.first <= 1) return column;
  const names = column.header?.slice(column.first).filter(Boolean) ?? [];
  const fix = names.length
    ? `name one after the file: ${listed(names.map(quoted))}`
    : "head them, and name one after the file";
  return source.refuse({
    code: "wrong-size",
    message: `there are ${column.end - column.first} columns of numbers, and one is needed`,
    fix,
  });
}

/** The column under that heading, or else the row with that label. */
function namedIn(source: Source, rows: readonly Row[], name: string, length: number): Block {
  const block = blockOf(rows, length);
  const matching = (texts: readonly string[]): number[] => {
    const exact = [...texts.keys()].filter((k) => texts[k] === name.trim());
    return exact.length ? exact : [...texts.keys()].filter((k) => plain(texts[k]) === plain(name));
  };
  const headed = block.header ?? [];
  const labels = block.first ? block.rows.map(({ cells }) => cells[block.first - 1] ?? "") : [];
  const [columns, labelled] = [matching(headed), matching(labels)];
  if (columns.length === 1) {
    const [first] = columns;
    const labelsAt = Math.min(first, block.first) - 1;
    const keep = (cells: readonly string[]): string[] =>
      cells.map((cell, k) => (k === first - 1 ? (cells[labelsAt] ?? "") : cell));
    return { rows: block.rows.map((row) => ({ ...row, cells: keep(row.cells) })), first, end: first + 1 };
  }
  if (!columns.length && labelled.length === 1) return { ...block, rows: [block.rows[labelled[0]]] };
  if (columns.length + labelled.length > 1)
    source.refuse({
      code: "duplicate-column",
      message: `${quoted(name)} is there more than once`,
      fix: "remove or rename the others",
    });
  const names = headed.filter(Boolean).map(quoted);
  const fix = names.length ? `use one of ${listed(names)}` : "add a first row that names each column";
  return source.refuse({ code: "unknown-column", message: `there is no column ${quoted(name)}`, fix });
}

/** Where each member lies: by its label if the labels name members, and otherwise in turn. */
function placesOf(source: Source, labels: readonly string[], members: Members, what: string): number[] {
  const places = members.map((member) => (typeof member === "string" ? labels.map(plain).indexOf(plain(member)) : -1));
  if (!places.includes(-1)) return places;
  if (places.some((place) => place >= 0)) {
    const message = `the ${what} are labelled ${listed(labels.map(quoted), 8)}, and none is ${members[places.indexOf(-1)]}`;
    source.refuse({ code: "unknown-label", message, fix: "give the index and the file the same names" });
  }
  // Sorted as text, 5-9 comes after 45-49.
  const ages = labels.map((label) => Number(/^[[(]?(\d+) ?(?:[-–,+]|to)/.exec(label)?.[1]));
  const late = ages.findIndex((age, k) => age < ages[k - 1]);
  if (late > 0 && labels.every((label, k) => k === 0 || label > labels[k - 1])) {
    const message = `the ${what} are sorted as text, so that ${quoted(labels[late])} follows ${quoted(labels[late - 1])}`;
    source.refuse({ code: "unordered", message, fix: "put them in the order of the groups" });
  }
  return [...members.keys()];
}

function valuesOf(source: Source, { rows, first, end, header }: Block, down: Members, across: Members): number[] {
  const width = end - first;
  if (rows.length !== down.length || width !== across.length) {
    const isMatrix = down.length > 1 && across.length > 1;
    const size = (a: number, b: number): string =>
      isMatrix ? `${counted(a, "row")} of ${counted(b, "number")}` : counted(a * b, "number");
    const message = `it has ${size(rows.length, width)}, but the model needs ${size(down.length, across.length)}`;
    source.refuse({
      code: "wrong-size",
      message,
      fix: "give the index as many members, or remove totals from the file",
    });
  }
  const labels = first ? rows.map(({ cells }) => cells[first - 1] ?? "") : [];
  const headings = header?.slice(first, end) ?? [];
  const [rowAt, columnAt] = [placesOf(source, labels, down, "rows"), placesOf(source, headings, across, "columns")];
  const isShuffled = labels.length === headings.length && labels.every((label) => headings.includes(label));
  if (isShuffled && rowAt.some((row, k) => labels[row] !== headings[columnAt[k]]) && down.join() === across.join())
    source.refuse({
      code: "unordered",
      message: "the rows and the columns have the same labels in different orders",
      fix: "put both in the order of the groups",
    });
  const numbers = new NumberReader({ source, header: { delimiter: source.delimiter, isSingle: end === 1 } });
  const values: number[] = [];
  for (const { line, cells } of rowAt.map((row) => rows[row])) {
    for (const column of columnAt.map((at) => first + at))
      numbers.append(values, cells[column] ?? "", line, { column, key: header?.[column] || `${column + 1}` });
  }
  numbers.settle();
  source.throwIfAny();
  return values;
}
