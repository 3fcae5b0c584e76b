// The card of a study that is computed in one go: its figure, its progress, and what there is to say of it.

import "./studies.css";
import type { ComponentChildren, JSX } from "preact";
import type { Study } from "../../src/studies/kinds.ts";
import type { WholeRun } from "../state/whole.ts";
import type { Shown } from "../studio/whole.ts";
import { PictureView, useScreen, WIDEST } from "./picture.tsx";
import { Gate, Hint, ModelHeading, Progress, type Unit } from "./result.tsx";
import { Problems } from "./text.tsx";

interface CardProps<S extends Study, Summary> {
  readonly run: WholeRun<S, Summary>;
  /** What screen readers call the figure. */
  readonly label: string;
  readonly unit: Unit;
  /** Beside the heading. */
  readonly tools?: ComponentChildren;
  /** The codes of warnings that the tab's own controls make needless. */
  readonly unsaid?: readonly string[];
  hint?(shown: Shown<S, Summary>): ComponentChildren;
  /** Above the figure, and below it. Warnings come before whichever is first. */
  lead?(shown: Shown<S, Summary>, isCurrent: boolean): ComponentChildren;
  details?(shown: Shown<S, Summary>): ComponentChildren;
}

export function WholeCard<S extends Study, Summary>({
  run,
  label,
  unit,
  tools,
  unsaid = [],
  hint,
  lead,
  details,
}: CardProps<S, Summary>): JSX.Element {
  const room = useScreen<HTMLElement>((measured) => {
    run.screen.value = measured;
  }, WIDEST);
  const [now, last, isStale] = [run.status.value, run.shown.value, run.isStale.value];
  const picture = last?.picture.value;
  const tables = { class: `tables${isStale ? " stale" : ""}`, inert: isStale };
  const warnings = [...(last?.warnings ?? []), ...(picture?.warnings ?? [])].filter(
    ({ code }) => !unsaid.includes(code),
  );
  const warned = <Problems severity="warning" of={warnings} />;
  return (
    <section class="card plane whole" aria-label="Result">
      <header>
        <ModelHeading />
        {tools}
      </header>
      <Problems severity="error" title="This cannot be computed" of={now.phase === "failed" ? now.problems : []} />
      <Problems severity="error" title="This cannot be drawn" of={isStale ? [] : last?.picture.problems} />
      {last && lead && (
        <div {...tables}>
          {warned}
          {lead(last, now.phase === "done")}
        </div>
      )}
      <figure ref={room} aria-label={label} aria-busy={now.phase === "computing"} class={isStale ? "stale" : undefined}>
        {picture ? <PictureView of={picture} /> : <div class="blank" />}
        <Gate now={now} unit={unit} onProceed={run.proceed} />
      </figure>
      <footer>
        <Hint>{last && !isStale && hint?.(last)}</Hint>
        <Progress now={now} unit={unit} onStop={run.stop} onProceed={run.proceed} />
      </footer>
      {last && (
        <div {...tables}>
          {!lead && warned}
          {details?.(last)}
        </div>
      )}
    </section>
  );
}

/** In the place of a result, what is still needed for one. */
export const Invitation = ({ children }: { children: ComponentChildren }): JSX.Element => (
  <section class="card plane" aria-label="Result">
    <header>
      <ModelHeading />
    </header>
    <div class="invitation stack">{children}</div>
  </section>
);
