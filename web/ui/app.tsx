import type { ComponentType, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { withCommas } from "../../src/model/limits.ts";
import { attemptAsync, type Outcome } from "../problems.ts";
import { tooLargeForLink } from "../state/address.ts";
import { openFile } from "../state/files.ts";
import { LINK_LIMIT } from "../state/link.ts";
import { busy } from "../state/run.ts";
import { VIEWS } from "../state/session.ts";
import { change, model, notice, view } from "../state/store.ts";
import { shownTab } from "../tabs/tabs.ts";
import { Bar } from "./bar.tsx";
import { Export } from "./export.tsx";
import { Button } from "./fields.tsx";
import { Problems } from "./text.tsx";
import { Values } from "./values.tsx";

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
    {VIEWS.map((each) => (
      <button
        key={each}
        type="button"
        aria-pressed={view.value === each}
        onClick={() => change({ view: each === "sweep" ? undefined : each })}
      >
        {each[0].toUpperCase() + each.slice(1)}
      </button>
    ))}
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
      <div class="columns">
        <aside class="controls" aria-label="Settings">
          <Views />
          {Settings && <Settings />}
          <Values />
          <Values initial />
          {More && <More />}
        </aside>
        <main>
          <Notices />
          <Problems severity="error" title="This tab could not be loaded" of={shownTab.value?.problems} />
          {Result && <Result />}
          <LazyEditor />
        </main>
      </div>
      <Export />
    </>
  );
}
