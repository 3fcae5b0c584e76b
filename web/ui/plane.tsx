// The sweep's figure, and what there is to say of its run.
import { computed } from "@preact/signals";
import type { JSX } from "preact";
import { withCommas } from "../../src/sweep/limits.ts";
import { duration } from "../numbers.ts";
import {
  busy,
  drawingProblems,
  failure,
  picture,
  previewed,
  proceed,
  screen,
  status,
  stop,
  warnings,
} from "../state/run.ts";
import { model, session, textErrors, undoZoom } from "../state/store.ts";
import { Button } from "./fields.tsx";
import { PictureView, useScreen } from "./picture.tsx";
import { Pointer } from "./pointer.tsx";
import { Problems } from "./text.tsx";

/** In CSS pixels. */
const WIDEST = 1200;

const isZoomed = computed(() => Boolean(session.value.zoomedFrom?.length));
/** The picture is of other settings than the controls show. */
const isStale = computed(() => previewed.value === 0 || Boolean(drawingProblems.value ?? failure.value));

const isLive = computed(() => Boolean(picture.value) && !isStale.value);

function Progress(): JSX.Element | null {
  const now = status.value;
  if (now.phase === "done")
    return (
      <span>
        {withCommas(now.cells)} {now.cells === 1 ? "cell" : "cells"} in {duration(now.took)}
      </span>
    );
  if (now.phase === "stopped")
    return (
      <>
        <span>Stopped{previewed.value ? `: this is a preview of ${withCommas(previewed.value)} cells` : ""}</span>
        <Button onClick={proceed}>Compute</Button>
      </>
    );
  if (now.phase !== "computing") return null;
  const { share, remaining } = now.progress ?? {};
  return (
    <div class="running">
      <progress aria-label="Progress" value={share} />
      <span>{remaining === undefined ? "Computing" : `about ${duration(Math.max(1000, remaining))} left`}</span>
      <Button onClick={stop}>Stop</Button>
    </div>
  );
}

function Gate(): JSX.Element | null {
  const now = status.value;
  if (now.phase !== "held") return null;
  return (
    <div class="gate" role="alert">
      <strong>This is a large study</strong>
      <p>
        It has {withCommas(now.cells)} cells of a model with {model.value.states.length} states
        {now.estimate
          ? `, and would take about ${duration(now.estimate)}`
          : ", and may keep this device busy for a while"}
        .
      </p>
      <Button kind="primary" onClick={proceed}>
        Compute it
      </Button>
    </div>
  );
}

function Remarks(): JSX.Element {
  return (
    <>
      <Problems severity="error" title="This cannot be computed" of={failure.value} />
      <Problems severity="error" title="This cannot be drawn" of={drawingProblems.value} />
      <Problems severity="warning" of={[...warnings.value, ...(picture.value?.warnings ?? [])]} />
    </>
  );
}

function Figure(): JSX.Element {
  const room = useScreen<HTMLElement>((measured) => {
    screen.value = measured;
  }, WIDEST);
  const shown = picture.value;
  return (
    <figure ref={room} aria-label="Sweep" aria-busy={busy.value} class={isStale.value ? "stale" : undefined}>
      {shown ? (
        <PictureView of={shown}>{isLive.value && <Pointer picture={shown} />}</PictureView>
      ) : (
        <div class="blank" />
      )}
      <Gate />
    </figure>
  );
}

export function Plane(): JSX.Element {
  const { title = "Untitled model", source } = model.value;
  return (
    <section class="card plane" aria-label="Result">
      <header>
        <div class="heading">
          <h1>{title}</h1>
          {source && <p>{source}</p>}
        </div>
        {isZoomed.value && (
          <Button icon="undo" onClick={undoZoom}>
            Undo zoom
          </Button>
        )}
      </header>
      <Figure />
      <footer>
        {textErrors.value.length ? (
          <p class="hint broken">The model has errors, so this is its last good result.</p>
        ) : (
          <p class="hint">{isLive.value && "Click a cell to examine it. Drag to zoom."}</p>
        )}
        <div class="status">
          <Progress />
        </div>
      </footer>
      <Remarks />
    </section>
  );
}
