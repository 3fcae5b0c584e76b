import { traitsOf } from "../engine/metric.ts";
import { STATUSES } from "../engine/status.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import { canonical } from "../run/canonical.ts";
import type { Sink } from "../run/collect.ts";
import { worstStatus } from "../run/rows.ts";
import type { Work } from "../run/work.ts";
import { columnNames } from "./csv.ts";
import type { Destination } from "./sink.ts";

/** Without the place, which holds a path of the user's machine. */
export const storedWarnings = (warnings: readonly Diagnostic[]): Diagnostic[] =>
  warnings.map(({ code, message, fix }) => ({ code, message, fix }));

export const jsonOpening = (study: object): string =>
  `{"format":"episweep-result","version":1,\n"study":${JSON.stringify(canonical(study))},\n`;
export const jsonClosing = (warnings: readonly Diagnostic[]): string =>
  `\n],\n"warnings":${JSON.stringify(storedWarnings(warnings))}}\n`;

/** An object for each row, with the columns of the CSV and, under `statuses`, the status of each metric where they differ. */
export function jsonSink(work: Work, study: object, out: Destination): Sink {
  const keys = columnNames(work).map((name) => `${JSON.stringify(name)}:`);
  const words = work.metrics.map((metric) => traitsOf(metric).categories);
  return {
    async write({ index, first, count, columns }) {
      if (index === 0) await out.write(`${jsonOpening(study)}"rows":[`);
      const cells = work.cellsOf(first, count);
      const worst = worstStatus(columns);
      const rows = Array.from({ length: count }, (_, cell) => {
        const fields = [
          ...(work.labels ? [work.labels[first + cell]] : []),
          ...cells.columns.map((column) => column[cell]),
          ...columns.map(({ values }, k) => (words[k] ? (words[k][values[cell]] ?? null) : values[cell])),
          STATUSES[worst[cell]],
        ].map((value, k) => keys[k] + JSON.stringify(value));
        if (columns.some(({ status }) => status[cell] !== worst[cell])) {
          const statuses = columns.map(({ status }, k) => [work.metrics[k].name, STATUSES[status[cell]]]);
          fields.push(`"statuses":${JSON.stringify(Object.fromEntries(statuses))}`);
        }
        return `${first + cell ? "," : ""}\n{${fields.join(",")}}`;
      });
      await out.write(rows.join(""));
    },
    end: (warnings) => out.write(jsonClosing(warnings)),
  };
}
