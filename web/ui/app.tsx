import { computed } from "@preact/signals";
import type { ComponentType, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { withCommas } from "../../src/model/limits.ts";
import { attemptAsync, type Outcome } from "../problems.ts";
import { tooLargeForLink } from "../state/address.ts";
import { openFile } from "../state/files.ts";
import { LINK_LIMIT } from "../state/link.ts";
import { busy } from "../state/run.ts";
import { change, model, notice, selection, view } from "../state/store.ts";
import { Axes } from "./axes.tsx";
import { Bar } from "./bar.tsx";
import { Export } from "./export.tsx";
import { Button } from "./fields.tsx";
import { Indices } from "./indices.tsx";
import { Inspector } from "./inspector.tsx";
import { Metrics } from "./metrics.tsx";
import { Plane } from "./plane.tsx";
import { Sampling } from "./sampling.tsx";
import { Appearance, Solver } from "./settings.tsx";
import { Problems } from "./text.tsx";
import { Values } from "./values.tsx";

const hasSelection = computed(() => selection.value !== undefined);
/** The editor waits for the first picture, but no longer than this. */
const EDITOR_WAIT_MS = 3000;

function LazyEditor(): JSX.Element {
  const [loaded, setLoaded] = useState<Outcome<ComponentType>>();
  useEffect(() => {
    const settled = new Promise<void>((resolve) => {
      setTimeout(resolve, EDITOR_WAIT_MS);
      busy.subscribe((is) => (is && view.peek() === "sweep") || resolve());
    });
    settled.then(() => attemptAsync(async () => (await import("../editor/card.tsx")).ModelCard)).then(setLoaded);
  }, []);
  if (loaded?.value) return <loaded.value />;
  return (
    <section class="card model waiting">
      <Problems severity="error" title="The editor could not be loaded" of={loaded?.problems} />
    </section>
  );
}

const TOO_LARGE = {
  code: "limit",
  message: `this study is too large for a link, which holds ${withCommas(LINK_LIMIT)} characters, so only this tab keeps it`,
  fix: "export the study file to keep or share it",
};

function Notices(): JSX.Element {
  const dismiss = (): void => {
    notice.value = undefined;
  };
  return (
    <div class="notices">
      <Problems severity="error" title={notice.value?.title} of={notice.value?.problems}>
        <Button icon="close" label="Dismiss" onClick={dismiss} />
      </Problems>
      <Problems severity="warning" of={tooLargeForLink.value ? [TOO_LARGE] : []} />
    </div>
  );
}

const Views = (): JSX.Element => (
  <nav class="views" aria-label="View">
    <button type="button" aria-pressed={view.value === "sweep"} onClick={() => change({ view: undefined })}>
      Sweep
    </button>
    <button type="button" aria-pressed={view.value !== "sweep"} onClick={() => change({ view: "sensitivity" })}>
      Sensitivity
    </button>
  </nav>
);

/** Before the editor sees it, which would paste the file's text in an encoding of its own choice. */
function drop(event: DragEvent): void {
  const file = event.dataTransfer?.files[0];
  if (!file) return;
  event.preventDefault();
  event.stopPropagation();
  void openFile(file);
}

export function App(): JSX.Element {
  const { title } = model.value;
  const isSweep = view.value === "sweep";
  useEffect(() => {
    document.title = title ? `${title} · episweep` : "episweep";
  }, [title]);
  useEffect(() => {
    addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
    addEventListener("drop", drop, { capture: true });
  }, []);
  return (
    <>
      <Bar />
      <div class="columns">
        <aside class="controls" aria-label="Settings">
          <Views />
          {isSweep ? <Axes /> : <Sampling />}
          <Metrics />
          <Values />
          <Values initial />
          <Appearance />
          <Solver />
        </aside>
        <main>
          <Notices />
          {isSweep ? <Plane /> : <Indices />}
          {isSweep && hasSelection.value && <Inspector />}
          <LazyEditor />
        </main>
      </div>
      <Export />
    </>
  );
}
