// The chart and the tables of a sensitivity analysis.

import type { JSX } from "preact";
import { describeRuns, METHOD_NAMES } from "../../src/studies/sensitivity/report.ts";
import { indexTables } from "../../src/studies/sensitivity/tables.ts";
import { sensitivityRun } from "../state/sensitivity.ts";
import { changeFigure, sampling } from "../state/store.ts";
import { Chip } from "./fields.tsx";
import { Sheet } from "./sheet.tsx";
import { WholeCard } from "./whole.tsx";

export function Indices(): JSX.Element {
  const { method, figure } = sampling.value;
  const scatter = (
    <Chip
      label="Draw the samples"
      on={Boolean(figure?.scatter)}
      onToggle={(on) => changeFigure({ scatter: on || undefined })}
    >
      Samples
    </Chip>
  );
  return (
    <WholeCard
      run={sensitivityRun}
      label="Sensitivity"
      unit="run"
      tools={method !== "local" && scatter}
      unsaid={["default-inputs"]}
      hint={({ study, summary }) => `${METHOD_NAMES[study.method]} ${describeRuns(study, summary.runs)}.`}
      details={({ summary }) => <Sheet of={indexTables(summary)} />}
    />
  );
}
