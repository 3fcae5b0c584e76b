// An optimal control's result, or the offer of a first control problem.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { parseModel } from "../../src/model/parse.ts";
import { attempt } from "../problems.ts";
import { controlRun } from "../state/control.ts";
import { possibleControls, starterFor } from "../state/starter.ts";
import { editText, model, textErrors, values } from "../state/store.ts";
import { likelyAxes } from "../state/studies.ts";
import type { Optimum } from "../studio/whole.ts";
import { Button, Choice } from "./fields.tsx";
import { Sheet } from "./sheet.tsx";
import { Amount, nameOptions, Problems } from "./text.tsx";
import { Invitation, WholeCard } from "./whole.tsx";

function Offer(): JSX.Element | null {
  const of = model.value;
  const possible = possibleControls(of);
  const [chosen, setChosen] = useState<string>();
  // A parameter that is zero is most often an intervention that is switched off.
  const likely = [chosen, possible.find(({ value }) => value === 0)?.name, ...likelyAxes(of)];
  const [parameter] = likely.flatMap((name) => possible.filter((each) => each.name === name));
  if (!parameter) return null;
  const { text, lines } = starterFor(of, parameter, values.value.get(parameter.name));
  const { problems } = attempt(() => parseModel(text));
  const isBroken = textErrors.value.length > 0;
  return (
    <>
      <pre>{lines.join("\n")}</pre>
      <div class="row">
        <Choice
          label="Parameter to control"
          caption="Parameter to control"
          value={parameter.name}
          options={nameOptions(of).filter(([name]) => possible.some((each) => each.name === name))}
          onChoose={setChosen}
        />
        <Button kind="primary" disabled={isBroken || Boolean(problems)} onClick={() => editText(text)}>
          Add these lines
        </Button>
      </div>
      <p class="hint">
        {isBroken
          ? "Mend the model's errors first."
          : "The bounds and the weight of the effort are only a start: put your own in the model's text."}
      </p>
      <Problems severity="error" title="These lines do not suit this model" of={problems} />
    </>
  );
}

const COST_DIGITS = 8;

const Verdict = ({ of: { status, cost, baseline, optimality, budgets } }: { of: Optimum }): JSX.Element => (
  <div class="verdict">
    <p>
      <strong>
        {status === "doubtful" ? "Not converged. Best cost found" : "Least cost"}:{" "}
        <Amount of={cost} digits={COST_DIGITS} />
      </strong>
      {baseline !== null && (
        <>
          , against <Amount of={baseline} digits={COST_DIGITS} /> with constant controls
        </>
      )}{" "}
      <span class={`badge ${status === "ok" ? "good" : "caution"}`}>{status}</span>
    </p>
    {budgets.map(({ budget, slack, price }, k) => (
      <p key={k}>
        Budget {budget}: {price ? "binding, and a unit of it is worth " : "what is left is "}
        <Amount of={price ? Math.abs(price) : slack} digits={4} />.
      </p>
    ))}
    <p class="hint">
      A local optimum, the best of {optimality.starts} starts. The optimality conditions hold to{" "}
      <Amount of={optimality.gap} digits={2} /> of the cost, and an adaptive run confirms the cost to{" "}
      <Amount of={optimality.discrepancy} digits={2} />.
    </p>
  </div>
);

export const Controlled = (): JSX.Element =>
  model.value.objective ? (
    <WholeCard
      run={controlRun}
      label="Optimal control"
      unit="schedule"
      lead={({ summary }) => <Verdict of={summary} />}
      details={({ blocks }) => (
        <Sheet
          of={[...blocks.filter(({ kind }) => kind === "table"), ...blocks.filter(({ kind }) => kind !== "table")]}
        />
      )}
    />
  ) : (
    <Invitation>
      <h2>This model has no control yet</h2>
      <p>
        Optimal control lets a parameter change over time, within its range, and finds the schedule with the least cost.
        It needs a line that names that parameter, and one that weighs illness against effort.
      </p>
      <Offer />
    </Invitation>
  );
