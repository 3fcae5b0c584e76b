// What the cards of all kinds of study show.
import type { ComponentChildren, JSX } from "preact";
import { withCommas } from "../../src/model/limits.ts";
import { duration } from "../numbers.ts";
import { model, textErrors } from "../state/store.ts";
import type { Status } from "../studio/status.ts";
import { Button } from "./fields.tsx";

export type Unit = "cell" | "run" | "estimate" | "schedule";

interface RunProps {
  readonly now: Status;
  readonly unit: Unit;
  onProceed(): void;
}

export function ModelHeading(): JSX.Element {
  const { title = "Untitled model", source } = model.value;
  return (
    <div class="heading">
      <h1>{title}</h1>
      {source && <p>{source}</p>}
    </div>
  );
}

export const Hint = ({ children }: { children: ComponentChildren }): JSX.Element =>
  textErrors.value.length ? (
    <p class="hint broken">The model has errors, so this is its last good result.</p>
  ) : (
    <p class="hint">{children}</p>
  );

export function Progress({
  now,
  unit,
  previewed,
  onStop,
  onProceed,
}: RunProps & { previewed?: number; onStop(): void }): JSX.Element {
  const { share, remaining } = (now.phase === "computing" && now.progress) || {};
  return (
    <div class="status">
      {now.phase === "done" && (
        <span>
          {withCommas(now.cells)} {now.cells === 1 ? unit : `${unit}s`} in {duration(now.took)}
        </span>
      )}
      {now.phase === "stopped" && (
        <>
          <span>Stopped{previewed ? `: this is a preview of ${withCommas(previewed)} cells` : ""}</span>
          <Button onClick={onProceed}>Compute</Button>
        </>
      )}
      {now.phase === "computing" && (
        <div class="running">
          <progress aria-label="Progress" value={share} />
          <span>{remaining === undefined ? "Computing" : `about ${duration(Math.max(1000, remaining))} left`}</span>
          <Button onClick={onStop}>Stop</Button>
        </div>
      )}
    </div>
  );
}

export function Gate({ now, unit, onProceed }: RunProps): JSX.Element | null {
  if (now.phase !== "held") return null;
  return (
    <div class="gate" role="alert">
      <strong>This is a large study</strong>
      <p>
        It has {withCommas(now.cells)} {unit}s of a model with {model.value.states.length} states
        {now.estimate
          ? `, and would take about ${duration(now.estimate)}`
          : ", and may keep this device busy for a while"}
        .
      </p>
      <Button kind="primary" onClick={onProceed}>
        Compute it
      </Button>
    </div>
  );
}
