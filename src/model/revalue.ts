import { elementsOf, scaledBy } from "./elements.ts";
import { settableValues } from "./evaluate.ts";
import { declare, keyOfLine } from "./language/declarations.ts";
import { Report } from "./language/report.ts";
import { statementsOf } from "./language/statements.ts";
import type { Model } from "./model.ts";
import { unambiguous } from "./numeral.ts";

/** The model's own text with these values. One that has no line to itself, as an element may not, gets one at the end. */
export function revalued(model: Model, set: ReadonlyMap<string, number>): string {
  const values = settableValues(model, set);
  const left = new Set([...set.keys()].flatMap((name) => elementsOf(model, scaledBy(name) ?? name)));
  const report = new Report(model.text, model.file);
  const lines = [...report.lines];
  const declared = declare(
    statementsOf(lines).filter(({ keyword }) => !keyword),
    new Set(),
    report,
  );
  for (const line of declared.lines.toReversed()) {
    const subscripts = line.subscripts?.map(({ text }) => text).join("") ?? "";
    const key = keyOfLine({ ...line, name: line.name + subscripts });
    if (line.kind === "state" || !left.delete(key)) continue;
    const [first, last] = [line.body[0].span, line.body[line.body.length - 1].span];
    const [before, after] = [
      lines[first.line - 1].slice(0, first.column - 1),
      lines[last.line - 1].slice(last.column - 1 + last.length),
    ];
    lines.splice(first.line - 1, last.line - first.line + 1, before + unambiguous(values.get(key) as number) + after);
  }
  const added = [...left].map((name) => `${name} = ${unambiguous(values.get(name) as number)}`);
  const ending = model.text.includes("\r\n") ? "\r\n" : "\n";
  return (added.length ? [...lines, ...added, ""] : lines).join(ending);
}
