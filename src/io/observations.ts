import type { Observations } from "../engine/integration.ts";
import { quoted } from "../model/characters.ts";
import { gathered } from "../model/elements.ts";
import type { Model } from "../model/model.ts";
import { nearestName, spelledName } from "../model/names.ts";
import { listed } from "../model/settable.ts";
import { timesOfDates } from "./sheet/dates.ts";
import { nameMatcher } from "./sheet/names.ts";
import { NumberReader } from "./sheet/numbers.ts";
import { type Column, forEachRecord, openSheet, type Sheet, type Vocabulary } from "./sheet/sheet.ts";
import { type Cell, Source } from "./sheet/source.ts";

const INCREASE = "increase:";
/** The keys of the two kinds of time column, which no model's name can be. */
const TIME = "the time";
const DATE = "the date";
const CLOCKS = new Map([
  ["t", TIME],
  ["time", TIME],
  ["date", DATE],
  ["tanggal", DATE],
]);
/** Even 13/04, which elsewhere would be a fraction. */
const LIKE_A_DATE = /^\d+(?:\/|-\w+-|\.\d\d?\.\d)/;
/** Not a dash, which is how a spreadsheet's accounting format writes zero. */
const MISSING = /^(?:|#?n\/?a|nan|null)$/i;

/** Observed values over time: a column `t` or `date`, and columns of states, definitions or their increases. */
export function readObservations(model: Model, bytes: Uint8Array, file: string): Observations {
  const source: Source = new Source(bytes, file);
  const sheet = openSheet(source, vocabulary(model));
  const clock = clockOf(sheet);
  const columns = sheet.columns
    .filter((column) => column !== clock)
    .map((column) => ({ column, values: [] as (number | null)[] }));
  const moments: Cell[] = [];
  const typedTimes: number[] = [];
  const numbers = new NumberReader(sheet);
  forEachRecord(sheet, ({ line, cells }) => {
    const text = cells[clock.column] ?? "";
    moments.push({ line, column: clock.column, text });
    if (clock.key === TIME) {
      if (LIKE_A_DATE.test(text)) {
        source.refuse(
          {
            code: "bad-cell",
            message: `${quoted(text)} looks like a date, not a time`,
            fix: "head this column date, or write times as decimals",
          },
          moments.at(-1),
        );
      }
      numbers.append(typedTimes, text, line, { ...clock, key: "t" });
    }
    for (const { column, values } of columns) {
      const cell = cells[column.column] ?? "";
      if (MISSING.test(cell)) values.push(null);
      else numbers.append(values, cell, line, column);
    }
  });
  numbers.settle();
  source.throwIfAny();
  if (columns.every(({ values }) => values.every((value) => value === null))) {
    source.refuse(
      {
        code: "no-observations",
        message: "the file has no observed value",
        fix: "add a column named after a state or a definition, with values",
      },
      clock,
    );
  }

  const times = clock.key === DATE ? timesOfDates(moments, model.timeUnit, source) : typedTimes;
  const hasIncrease = columns.some(({ column }) => column.key.startsWith(INCREASE));
  checkTimes(times, moments, { ordered: hasIncrease || clock.key === DATE, distinct: hasIncrease }, source);
  const order = times.map((_, row) => row).sort((a, b) => times[a] - times[b]);
  return {
    times: order.map((row) => times[row]),
    series: columns.map(({ column: { key }, values }) => ({
      of: key.replace(INCREASE, ""),
      increase: key.startsWith(INCREASE),
      values: order.map((row) => values[row]),
    })),
  };
}

function clockOf({ source, columns }: Sheet): Column {
  const [clock, second] = columns.filter(({ key }) => key === TIME || key === DATE);
  if (!clock)
    source.refuse({ code: "no-time", message: "no column gives the time", fix: "add a column t or date" }, columns[0]);
  if (second)
    source.refuse(
      { code: "duplicate-column", message: "two columns give the time", fix: "remove one of them" },
      second,
    );
  return clock;
}

/** Rows may run newest first. A date out of order is most likely mistyped, and would move t = 0 if it were sorted. */
function checkTimes(
  times: readonly number[],
  cells: readonly Cell[],
  must: { ordered: boolean; distinct: boolean },
  source: Source,
): void {
  const steps = times.map((time, row) => (row === 0 ? 0 : Math.sign(time - times[row - 1])));
  const direction = steps.reduce((a, b) => a + b) < 0 ? -1 : 1;
  for (const [row, cell] of cells.entries()) {
    if (times[row] < 0) {
      source.error(cell, {
        code: "negative-time",
        message: `the time ${cell.text} is before the model starts`,
        fix: "count time from 0",
      });
    } else if (must.ordered && steps[row] === -direction) {
      const message = `${cell.text} is out of order: it follows ${cells[row - 1].text}`;
      source.error(cell, { code: "unordered-times", message, fix: "correct it, or sort the rows by time" });
    } else if (must.distinct && row > 0 && steps[row] === 0) {
      const message = `${cell.text} is there twice, so the increase since the row before has no time to happen in`;
      source.error(cell, { code: "repeated-time", message, fix: "add the two rows together" });
    }
  }
  source.throwIfAny();
}

function vocabulary(model: Model): Vocabulary {
  const quantities = [...model.states, ...model.definitions];
  const observable = gathered(quantities);
  const isObservable = new Set([...observable, ...quantities.map(({ name }) => name)]);
  const match = nameMatcher(model, [...CLOCKS.keys()]);
  const split = (header: string): [prefix: string, name: string] => {
    const name = header.replace(/^increase\s*:\s*/i, "");
    return [name === header ? "" : INCREASE, name.replace(/\(t\)$/, "")];
  };
  return {
    keyOf(header) {
      const [prefix, typed] = split(header);
      const name = match(typed) ?? "";
      if (isObservable.has(name)) return prefix + name;
      return prefix ? undefined : CLOCKS.get(name);
    },
    whyUnknown(header) {
      const [prefix, typed] = split(header);
      const nearest = nearestName(spelledName(typed), prefix ? observable : [...observable, "t", "date"]);
      return {
        code: "unknown-column",
        message: `unknown column: ${quoted(typed)} is not a state or a definition of the model`,
        fix: nearest
          ? `did you mean ${prefix}${nearest}?`
          : `remove it, or head it t, date or one of ${listed(observable)}`,
      };
    },
  };
}
