// The sweep's figure, and what there is to say of its run.
import { computed } from "@preact/signals";
import type { JSX } from "preact";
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
import { session, undoZoom } from "../state/store.ts";
import { Baseline } from "./baseline.tsx";
import { Button } from "./fields.tsx";
import { PictureView, useScreen, WIDEST } from "./picture.tsx";
import { Pointer } from "./pointer.tsx";
import { Gate, Hint, ModelHeading, Progress } from "./result.tsx";
import { Problems } from "./text.tsx";

/** In CSS pixels: two heatmaps stand side by side from `width`, and shrunk to `least` their type is still readable. */
const PAIR = { width: 680, least: 540 };

const isZoomed = computed(() => Boolean(session.value.zoomedFrom?.length));
/** The picture is of other settings than the controls show. */
const isStale = computed(() => previewed.value === 0 || Boolean(drawingProblems.value ?? failure.value));

const isLive = computed(() => Boolean(picture.value) && !isStale.value);

const SweepProgress = (): JSX.Element => (
  <Progress now={status.value} unit="cell" previewed={previewed.value} onStop={stop} onProceed={proceed} />
);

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
    screen.value =
      measured.width < PAIR.least ? measured : { ...measured, width: Math.max(PAIR.width, measured.width) };
  }, WIDEST);
  const shown = picture.value;
  return (
    <figure ref={room} aria-label="Sweep" aria-busy={busy.value} class={isStale.value ? "stale" : undefined}>
      {shown ? (
        <PictureView of={shown}>
          <Pointer picture={shown} isLive={isLive.value} />
        </PictureView>
      ) : (
        <div class="blank" />
      )}
      <Gate now={status.value} unit="cell" onProceed={proceed} />
    </figure>
  );
}

export function Plane(): JSX.Element {
  return (
    <section class="card plane" aria-label="Result">
      <header>
        <ModelHeading />
        {isZoomed.value && (
          <Button icon="undo" onClick={undoZoom}>
            Undo zoom
          </Button>
        )}
      </header>
      <Figure />
      <footer>
        <Baseline />
        <Hint>{isLive.value && "Click a cell to examine it. Drag to zoom."}</Hint>
        <SweepProgress />
      </footer>
      <Remarks />
    </section>
  );
}
