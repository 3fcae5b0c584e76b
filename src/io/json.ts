import { REGIMES, STATUSES } from "../engine/status.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import type { Assessment, SensitivityResult } from "../sensitivity/result.ts";
import { canonical } from "../sweep/canonical.ts";
import type { Simulation } from "../sweep/result.ts";
import { worstStatus } from "../sweep/rows.ts";
import type { Study } from "../sweep/study.ts";
import type { Work } from "../sweep/work.ts";
import { columnNames } from "./csv.ts";
import type { Destination, Sink } from "./sink.ts";

/** Without the place, which holds a path of the user's machine. */
export const storedWarnings = (warnings: readonly Diagnostic[]): Diagnostic[] =>
  warnings.map(({ code, message, fix }) => ({ code, message, fix }));

const opening = (study: Study): string =>
  `{"format":"episweep-result","version":1,\n"study":${JSON.stringify(canonical(study))},\n`;
const closing = (warnings: readonly Diagnostic[]): string =>
  `\n],\n"warnings":${JSON.stringify(storedWarnings(warnings))}}\n`;

/** An object for each row, with the columns of the CSV and, under `statuses`, the status of each metric where they differ. */
export function jsonSink(work: Work, study: Study, out: Destination): Sink {
  const keys = columnNames(work).map((name) => `${JSON.stringify(name)}:`);
  return {
    async write({ index, first, count, columns }) {
      if (index === 0) await out.write(`${opening(study)}"rows":[`);
      const cells = work.cellsOf(first, count);
      const worst = worstStatus(columns);
      const rows = Array.from({ length: count }, (_, cell) => {
        const fields = [
          ...(work.labels ? [work.labels[first + cell]] : []),
          ...cells.columns.map((column) => column[cell]),
          ...columns.map(({ values }, k) =>
            work.metrics[k].kind === "regime" ? (REGIMES[values[cell]] ?? null) : values[cell],
          ),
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
    end: (warnings) => out.write(closing(warnings)),
  };
}

export function* simulationJson({ study, times, names, axes, curves, warnings }: Simulation): Generator<string> {
  yield `${opening(study)}"times":${JSON.stringify([...times])},\n"curves":[`;
  for (const [k, { at, columns, status, steps }] of curves.entries()) {
    const varied = Object.fromEntries(axes.map(({ name }, axis) => [name, at[axis]]));
    const values = Object.fromEntries(names.map((name, column) => [name, [...columns[column]]]));
    yield `${k ? "," : ""}\n${JSON.stringify({ at: varied, status, steps, values })}`;
  }
  yield closing(warnings);
}

export function storedAssessment({ kind, study, model, samples, warnings, ...rest }: SensitivityResult): Assessment {
  return { ...rest, warnings: storedWarnings(warnings) };
}

export function sensitivityJson(result: SensitivityResult): string {
  const study = canonical(result.study);
  const content = {
    format: "episweep-result",
    version: 1,
    ...storedAssessment(result),
    samples: study.samples,
    seed: study.seed,
    study,
  };
  return `${JSON.stringify(content, null, 2)}\n`;
}
