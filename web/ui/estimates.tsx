// A fit's result, or what it still needs.

import type { JSX } from "preact";
import { estimateTable } from "../../src/studies/fit/table.ts";
import { openFitTable } from "../state/files.ts";
import { adopt, areAdopted, carry, type Estimates, fitRun, fitStudy, isCarried } from "../state/fit.ts";
import { changeFigure } from "../state/store.ts";
import { isReading, table } from "../state/table.ts";
import { Doubts, Preview } from "./columns.tsx";
import { Button, Chip, FileButton } from "./fields.tsx";
import { Sheet } from "./sheet.tsx";
import { Invitation, WholeCard } from "./whole.tsx";

function Uses({ of, isCurrent }: { of: Estimates; isCurrent: boolean }): JSX.Element {
  const { distribution } = of;
  const [adopted, carried] = [areAdopted(of), distribution && isCarried(distribution)];
  const said = !distribution
    ? "The data do not determine every estimate, so samples of them would be tighter than what is known. Fix or bound what the warnings name to carry their uncertainty."
    : carried
      ? "Sweep and Simulate now sample these estimates."
      : adopted && "Every tab now has these values.";
  return (
    <div class="stack">
      <div class="row">
        <Button kind="primary" icon={adopted ? "check" : undefined} disabled={!isCurrent} onClick={() => adopt(of)}>
          Use the estimates
        </Button>
        <Button
          icon={carried ? "check" : undefined}
          disabled={!isCurrent || !distribution}
          onClick={() => distribution && carry(of, distribution)}
        >
          Carry their uncertainty to Sweep and Simulate
        </Button>
      </div>
      <p class="hint" role="status">
        {said}
      </p>
    </div>
  );
}

const Needs = (): JSX.Element => (
  <Invitation>
    {table.value || fitStudy.value.data ? (
      <>
        <h2>{fitStudy.value.data ? "Now tick what to estimate" : "Choose what to read"}</h2>
        <p>
          Under Observations, check which column observes what. Counts of new cases are the increase of a state that
          adds them up, such as C' = beta*S*I. The fit starts once a parameter is ticked under Estimate.
        </p>
        <Doubts />
        <Preview open />
      </>
    ) : (
      <div class="dropzone stack">
        <h2>{isReading.value ? "Reading the file…" : "Drop a file of observations here"}</h2>
        <p>
          A .csv or .xlsx as it was published: you then choose its columns, region and dates. It stays on this device.
        </p>
        <FileButton kind="primary" onFile={openFitTable}>
          Choose a file
        </FileButton>
      </div>
    )}
  </Invitation>
);

export function Fitted(): JSX.Element {
  if (!fitRun.isReady.value) return <Needs />;
  const { only } = fitStudy.value.figure ?? {};
  const profiles = (
    <Chip
      label="Draw the profiles"
      on={!only || only.includes("profiles")}
      onToggle={(on) => changeFigure({ only: on ? undefined : ["fit"] })}
    >
      Profiles
    </Chip>
  );
  return (
    <WholeCard
      run={fitRun}
      label="Fit"
      unit="estimate"
      tools={profiles}
      lead={({ summary }, isCurrent) => (
        <>
          <Sheet of={[estimateTable(summary)]} />
          <Doubts />
          <Uses of={summary} isCurrent={isCurrent} />
        </>
      )}
      details={() => <Preview />}
    />
  );
}
