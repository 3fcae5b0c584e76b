// Lists and files: a value for each element of a line.

import { InputError } from "../../diagnostic.ts";
import { unambiguous } from "../../numeral.ts";
import type { Span, Written } from "../../syntax.ts";
import type { Report } from "../report.ts";
import type { ArrayLine } from "./elements.ts";
import { countOf, type Member } from "./indices.ts";

/**
 * The values for one or two indices with these members, by rows. `texts` are the arguments of `read`, the path first.
 * Throws an `InputError`.
 */
export type ReadArray = (texts: readonly string[], members: readonly (readonly Member[])[]) => number[];

type Of<Kind> = Extract<Written, { kind: Kind }>;

export class Values {
  private readonly known = new Map<Written, readonly Written[]>();
  private readonly replacements: { from: Span; to: Span; text: string }[] = [];

  /** Without `readArray`, the model may read no file. */
  constructor(
    private readonly report: Report,
    private readonly readArray?: ReadArray,
  ) {}

  /** An expression for each element of the line. */
  of(source: Of<"list" | "read">, line: ArrayLine | undefined): readonly Written[] {
    if (!line?.free.length) {
      const message = `${source.kind === "list" ? "a list" : "read"} gives a value for each member of an index, and the left side has none`;
      this.report.abandon("bad-list", source.span, message, "write it like risk[v] = [1, 0.3]");
    }
    const values =
      this.known.get(source) ?? (source.kind === "list" ? this.flatten(source, line, 0) : this.read(source, line));
    this.known.set(source, values);
    return values;
  }

  /** The model's text, with the values in the place of each `read(...)`. Every line keeps its number. */
  inlined(text: string): string {
    if (!this.replacements.length) return text;
    const lines = [...this.report.lines];
    const lastFirst = this.replacements.toSorted((a, b) => b.from.line - a.from.line || b.from.column - a.from.column);
    for (const { from, to, text: values } of lastFirst) {
      const [before, after] = [lines[from.line - 1].slice(0, from.column - 1), lines[to.line - 1].slice(to.column)];
      lines.fill("", from.line - 1, to.line);
      lines[from.line - 1] = `${before}${values}`;
      lines[to.line - 1] += `]${after}`;
    }
    return lines.join("\n");
  }

  private flatten(written: Written, line: ArrayLine, depth: number): Written[] {
    const members = line.lists[depth];
    if (!members && written.kind !== "list") return [written];
    // One value in brackets is no list to the parser.
    if (members?.length === 1 && (written.kind !== "list" || depth + 1 < line.lists.length))
      return this.flatten(written, line, depth + 1);
    const items = written.kind === "list" ? written.items : [written];
    if (items.length === members?.length) return items.flatMap((item) => this.flatten(item, line, depth + 1));
    const message = members
      ? `${line.free[depth]} has ${members.length} members, but this list has ${items.length}`
      : `this list lies deeper than ${line.name} has indices`;
    const fix =
      line.lists.length > 1 ? "write a list of rows, as in [[1, 2], [3, 4]]" : "give one value for each member";
    return this.report.abandon("wrong-size", written.span, message, fix);
  }

  private read({ texts, span, closing }: Of<"read">, { lists }: ArrayLine): Written[] {
    const { report, readArray } = this;
    if (!readArray) {
      const fix = "write the values as a list, or open a study that episweep saved from this model, which holds them";
      return report.abandon("no-files", span, "a model that does not come from a file cannot read one", fix);
    }
    if (lists.length > 2) report.abandon("bad-list", span, "a file holds the values for one index or two");
    try {
      const values = readArray(texts, lists);
      this.replacements.push({
        from: span,
        to: closing,
        text: listText(values, countOf(lists.slice(1)), lists.length),
      });
      return values.map((value) => ({ kind: "number", value, span }));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const [{ code, message, fix, file, span: cell }] = error.diagnostics;
      return report.abandon(code, span, `${file}${cell ? `, line ${cell.line}` : ""}: ${message}`, fix);
    }
  }
}

/** Without its last bracket. */
function listText(values: readonly number[], width: number, indices: number): string {
  const texts = values.map(unambiguous);
  if (indices === 1) return `[${texts.join(", ")}`;
  const rows = Array.from({ length: texts.length / width }, (_, k) => texts.slice(k * width, (k + 1) * width));
  return `[${rows.map((row) => `[${row.join(", ")}]`).join(", ")}`;
}
