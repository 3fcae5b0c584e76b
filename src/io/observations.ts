import type { Observations } from "../engine/integration.ts";
import type { Model } from "../model/model.ts";
import { doubtsAbout } from "./data/doubts.ts";
import { type Layout, layoutOf } from "./data/layout.ts";
import { type DataOptions, pasted } from "./data/options.ts";
import { INCREASE, Quantities } from "./data/quantities.ts";
import {
  checkTimes,
  datedTimeline,
  hasDates,
  numberedTimeline,
  refuseSharedTimes,
  type Timeline,
  typedTimes,
} from "./data/timeline.ts";
import { NumberReader } from "./sheet/numbers.ts";
import { PLACES } from "./sheet/places.ts";
import { type Cell, Source } from "./sheet/source.ts";
import { isZip, Workbook } from "./sheet/workbook.ts";

/** Not a dash, which is how a spreadsheet's accounting format writes zero. */
const MISSING = /^(?:|#?n\/?a|nan|null)$/i;

/** Observed values over time, of states, definitions or their increases, from a CSV file or a workbook. */
export function readObservations(
  model: Model,
  bytes: Uint8Array,
  file: string,
  options: DataOptions = {},
): Observations {
  const isWorkbook = isZip(bytes);
  const source: Source = sourceOf(bytes, file, options.sheet);
  const quantities = new Quantities(model);
  const layout = layoutOf(source, quantities, options, isWorkbook);
  const numbers = new NumberReader(layout.sheet, { counts: true });
  const isDated = hasDates(layout, quantities, options);
  const timeline = isDated ? datedTimeline(layout, model.timeUnit, options) : numbered(layout, numbers, options);
  const { times, kept, dateAt } = timeline;
  // A file that holds the model's columns and nothing else may have replicates.
  if (options.observe?.length || options.where?.length) refuseSharedTimes(layout, timeline);

  const columns = layout.series.map(({ key, text: header }, k) => {
    const values: (number | null)[] = [];
    for (const moment of kept) {
      const { text, line, column } = layout.cellOf(k, moment);
      if (MISSING.test(text)) values.push(null);
      else numbers.append(values, text, line, { column, key: header || key });
    }
    return values;
  });
  numbers.settle();
  source.throwIfAny();
  if (columns.every((values) => values.every((value) => value === null))) {
    const fix = layout.series.length
      ? "choose another column or other rows, or fill in the values"
      : "add a column named after a state or a definition, with values";
    source.refuse({ code: "no-observations", message: "the file has no observed value", fix }, layout.clock);
  }
  const hasIncrease = layout.series.some(({ key }) => key.startsWith(INCREASE));
  checkTimes(layout, timeline, { ordered: hasIncrease || isDated, distinct: hasIncrease });

  const order = [...kept.keys()].sort((a, b) => times[kept[a]] - times[kept[b]]);
  const data: Observations = {
    times: order.map((row) => times[kept[row]]),
    series: layout.series.map(({ key }, k) => ({
      of: key.replace(INCREASE, ""),
      increase: key.startsWith(INCREASE),
      values: order.map((row) => columns[k][row]),
    })),
    ...(dateAt && { start: dateAt(0) }),
  };
  const cellAt = (series: number, row: number): Cell => layout.cellOf(series, kept[order[row]]);
  const momentAt = (row: number): Cell => layout.moments[kept[order[row]]];
  PLACES.set(data, (series, row) => source.placeOf(cellAt(series, row)));
  if (options.onWarning) {
    const reading = { ...layout, model, data, options, isWorkbook, dateAt, cellAt, momentAt };
    for (const [problem, cell] of doubtsAbout(reading)) options.onWarning({ ...problem, ...source.placeOf(cell) });
  }
  return data;
}

export function sourceOf(bytes: Uint8Array, file: string, sheet: string | undefined): Source {
  if (isZip(bytes)) {
    const book = new Workbook(bytes, file, { dates: true });
    const [first] = book.sheets.keys();
    const text = book.csv(sheet, `choose one, as in ${pasted("sheet", first)}`);
    return new Source(new TextEncoder().encode(text), file);
  }
  const source = new Source(bytes, file);
  if (sheet !== undefined)
    source.refuse({ code: "unknown-sheet", message: "only an .xlsx workbook has sheets", fix: "leave out --sheet" });
  return source;
}

function numbered(layout: Layout, numbers: NumberReader, options: DataOptions): Timeline {
  const typed = typedTimes(layout, numbers);
  // The values may be what shows the decimal mark of a time such as 1,125, even in rows that are left out.
  for (const k of layout.series.keys())
    for (const moment of layout.moments.keys()) numbers.learn(layout.cellOf(k, moment).text);
  numbers.settle();
  layout.sheet.source.throwIfAny();
  return numberedTimeline(layout, typed, options);
}
