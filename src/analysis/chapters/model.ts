// The chapters that restate a model: its equations and its values.

import {
  type Block,
  type Cell,
  equation,
  equations,
  heading,
  listed,
  maths,
  numeral,
  paragraph,
  symbol,
  type Text,
  tex,
} from "../../io/document/blocks.ts";
import { arrayOf, descriptionOf } from "../../model/elements.ts";
import { settableValues } from "../../model/evaluate.ts";
import type { EventOf, Model, Named } from "../../model/model.ts";
import type { Written } from "../../model/syntax.ts";
import { nodesOf } from "../../model/walk.ts";
import { parameterRanges } from "../summary.ts";

/** Rows of a table, or equations: about five pages. */
export const MOST_ROWS = 200;
/** Names and signs of one equation: about a page. */
const MOST_NODES = 1000;
/** Enough to give back what the user typed, without the noise of 1/3. */
const VALUE_DIGITS = 8;
const RANGE_DIGITS = 4;

/** The one line that stands in the place of a part. */
export const leftOut = (reason: string): Block => paragraph(`Left out: ${reason}.`);

function event({ kind, trigger, assignments }: EventOf<Written>): Block[] {
  const [first, start = first] = trigger.map(maths);
  const when: Text = {
    at: ["At ", tex("t"), " = ", ...listed(trigger.map((time) => [maths(time)]))],
    every: ["At intervals of ", first, " from ", tex(`t = ${start.tex}`)],
    when: ["Each time that ", first, " becomes true"],
  }[kind];
  const relation = tex("\\leftarrow");
  return [
    paragraph(...when, ","),
    ...equations(assignments.map(([target, value]) => ({ left: maths(target), relation, right: maths(value) }))),
  ];
}

/** A run of whole numbers is given by its ends. */
function indexNote(name: string, members: readonly (number | string)[]): Text {
  const isRange = members.length > 3 && members.every((member, k) => member === Number(members[0]) + k);
  return [
    "The index ",
    symbol(name),
    ` runs over ${isRange ? `${members[0]} to ${members.at(-1)}` : members.join(", ")}. `,
  ];
}

export function equationsChapter(model: Model): Block[] {
  const { written, timeUnit, indices } = model;
  const events = [...new Set(model.events.map((each) => each.written))];
  const isLong = written.some(({ right }) => nodesOf(right, MOST_NODES).length > MOST_NODES);
  if (isLong || written.length + events.length > MOST_ROWS)
    return [heading("Equations"), leftOut("the equations are too many or too long to print")];
  const definitions = written.filter(({ isRate }) => !isRate);
  const notes = [
    ...[...indices].flatMap((index) => indexNote(...index)),
    ...(timeUnit ? [`The unit of time is “${timeUnit}”.`] : []),
  ];
  return [
    heading("Equations"),
    paragraph("The model is"),
    ...equations(written.filter(({ isRate }) => isRate).map(equation)),
    ...(definitions.length ? [paragraph("where"), ...equations(definitions.map(equation))] : []),
    ...events.flatMap(event),
    ...(notes.length ? [paragraph(...notes)] : []),
  ];
}

function valueTable(model: Model, caption: string, values: Record<string, number>): Block[] {
  const ranges = parameterRanges({ parameters: values });
  if (ranges.length > MOST_ROWS) return [leftOut(`the ${caption.toLowerCase()} are too many to list`)];
  const rows = ranges.map(({ name, least, greatest }): Cell[] => [
    symbol(name),
    descriptionOf(model, name) ?? "",
    least === greatest
      ? numeral(least, VALUE_DIGITS)
      : [numeral(least, RANGE_DIGITS), " to ", numeral(greatest, RANGE_DIGITS)],
  ]);
  const isDescribed = rows.some(([, description]) => description);
  const shown = <T>(cells: readonly T[]): T[] => cells.filter((_, k) => isDescribed || k !== 1);
  const hasArrays = Object.keys(values).some((name) => name !== arrayOf(name));
  const table: Block = {
    kind: "table",
    caption: [`${caption}.${hasArrays ? " An array has the range of its elements." : ""}`],
    columns: shown([
      { head: "Symbol", holds: "names" },
      { head: "Description", holds: "prose" },
      { head: "Value", holds: "numbers" },
    ]),
    rows: rows.map(shown),
  };
  return rows.length ? [table] : [];
}

/** `set` is what `checkSet` returns. */
export function parametersChapter(model: Model, set: ReadonlyMap<string, number>): Block[] {
  const all = settableValues(model, set);
  const valuesOf = (named: readonly Named[], suffix = ""): Record<string, number> =>
    Object.fromEntries(named.map(({ name }) => [name + suffix, all.get(name + suffix) as number]));
  return [
    heading("Parameters and initial values"),
    ...valueTable(model, "Parameters", valuesOf(model.parameters)),
    ...valueTable(model, "Initial values", valuesOf(model.states, "(0)")),
  ];
}
