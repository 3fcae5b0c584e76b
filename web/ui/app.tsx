import type { ComponentType, JSX } from "preact";
import { useEffect } from "preact/hooks";
import { openFiles } from "../state/drop.ts";
import { busy } from "../state/run.ts";
import { model, view } from "../state/store.ts";
import { shownTab } from "../tabs/tabs.ts";
import { Bar } from "./bar.tsx";
import { useLoaded } from "./lazy.ts";
import { Notices } from "./notices.tsx";
import { PANEL, SOURCE, Strip, showsEditor, showsSettings, tabId } from "./strip.tsx";
import { Problems } from "./text.tsx";
import { Values } from "./values.tsx";

/** The editor waits for the first picture, but no longer than this. */
const EDITOR_WAIT_MS = 3000;

async function loadEditor(): Promise<ComponentType> {
  await new Promise<void>((resolve) => {
    setTimeout(resolve, EDITOR_WAIT_MS);
    busy.subscribe((is) => (is && view.peek() === "sweep") || resolve());
  });
  return (await import("../editor/card.tsx")).ModelCard;
}

function LazyEditor(): JSX.Element {
  const loaded = useLoaded(loadEditor);
  if (loaded?.value) return <loaded.value />;
  return (
    <section class="card">
      <Problems severity="error" title="The editor could not be loaded" of={loaded?.problems} />
    </section>
  );
}

/** Before the editor sees it, which would paste the file's text in an encoding of its own choice. */
function drop(event: DragEvent): void {
  const files = [...(event.dataTransfer?.files ?? [])];
  if (!files.length) return;
  event.preventDefault();
  event.stopPropagation();
  void openFiles(files);
}

export function App(): JSX.Element {
  const { title } = model.value;
  const { Settings, More, Result } = shownTab.value?.value ?? {};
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
      <main class={`columns${showsEditor.value ? "" : " folded"}${showsSettings.value ? " tuning" : ""}`}>
        <Strip />
        <div class="source" id={SOURCE}>
          <LazyEditor />
        </div>
        <div
          key={view.value}
          class="results"
          id={PANEL}
          role="tabpanel"
          aria-labelledby={tabId(view.value)}
          // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and may hold nothing else that takes the focus
          tabIndex={0}
        >
          <Notices />
          <Problems severity="error" title="This tab could not be loaded" of={shownTab.value?.problems} />
          {Result && <Result />}
        </div>
        <section class="controls" aria-label="Settings">
          {Settings && (
            <div class="upper">
              <Settings />
            </div>
          )}
          <div class="lower">
            <div class="sliders">
              <Values />
              <Values initial />
            </div>
            {More && <More />}
          </div>
        </section>
      </main>
    </>
  );
}
