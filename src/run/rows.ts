import type { Cells } from "../engine/kernel.ts";
import { type Metric, traitsOf } from "../engine/metric.ts";
import type { Column } from "../engine/outcome.ts";
import { SEVERITY, STATUSES } from "../engine/status.ts";

/** Text that reads back as the same double; empty where there is no value. */
export const numberText = (value: number): string => (Number.isNaN(value) ? "" : String(value));

/** For each cell, the worst status of its metrics. */
export function worstStatus(columns: readonly Pick<Column, "status">[]): Uint8Array {
  const worst = columns[0].status.slice();
  for (const { status } of columns.slice(1)) {
    for (let cell = 0; cell < worst.length; cell++)
      if (SEVERITY[status[cell]] > SEVERITY[worst[cell]]) worst[cell] = status[cell];
  }
  return worst;
}

const ENDINGS = STATUSES.map((status) => `${status}\n`);

/** Lines of CSV, one for each cell. It lives beside the workers because formatting can cost more than computing. */
export function csvRows(
  cells: Cells,
  metrics: readonly Metric[],
  columns: readonly Column[],
  labels?: readonly string[],
): Uint8Array<ArrayBuffer> {
  const status = worstStatus(columns);
  const fields = [...cells.columns, ...columns.map(({ values }) => values)];
  const words = [...cells.columns.map(() => undefined), ...metrics.map((metric) => traitsOf(metric).categories)];
  const texts = fields.map(() => "");
  let bytes = new Uint8Array(cells.count * (26 * fields.length + 10));
  let length = 0;
  const put = (text: string): void => {
    for (let k = 0; k < text.length; k++) bytes[length++] = text.charCodeAt(k);
  };
  const encoder = new TextEncoder();
  if (labels) bytes = new Uint8Array(labels.reduce((total, label) => total + 3 * label.length + 1, bytes.length));
  for (let cell = 0; cell < cells.count; cell++) {
    if (labels) length += encoder.encodeInto(`${labels[cell]},`, bytes.subarray(length)).written;
    for (let k = 0; k < fields.length; k++) {
      const value = fields[k][cell];
      if (cell === 0 || value !== fields[k][cell - 1])
        texts[k] = words[k] ? (words[k]?.[value] ?? "") : numberText(value);
      put(texts[k]);
      bytes[length++] = 44;
    }
    put(ENDINGS[status[cell]]);
  }
  return bytes.subarray(0, length);
}
