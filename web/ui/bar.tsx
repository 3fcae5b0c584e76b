import type { JSX } from "preact";
import { CATALOG } from "../../src/catalog/catalog.ts";
import icon from "../icon.svg";
import { attempt } from "../problems.ts";
import { flushAddress, tooLargeForLink } from "../state/address.ts";
import { openFile } from "../state/files.ts";
import { writeLink } from "../state/link.ts";
import { catalogName, open, session, sessionFor } from "../state/store.ts";
import { shownTab } from "../tabs/tabs.ts";
import { exporting } from "./export.tsx";
import { Button, Choice, CopyButton, FileButton } from "./fields.tsx";

const MODELS = [...CATALOG].map(([name, text]) => [name, /^title: *(.*)/m.exec(text)?.[1] ?? name] as const);
const THEME = "episweep-theme";

/** A browser may deny storage; the choice then lasts until the page is left. */
export function restoreTheme(): void {
  document.documentElement.dataset.theme = attempt(() => localStorage.getItem(THEME)).value ?? "";
}

function switchTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  const theme = isDark ? "light" : "dark";
  dataset.theme = theme;
  attempt(() => localStorage.setItem(THEME, theme));
}

/** Spelled out even for the first study, so that the link means the same to a later version. */
function link(): string {
  flushAddress();
  return new URL(writeLink(session.value) ?? "", location.href).href;
}

export function Bar(): JSX.Element {
  const name = catalogName.value;
  return (
    <header class="bar">
      <span class="brand">
        <img src={icon} alt="" />
        episweep
      </span>
      <Choice
        label="Model"
        value={name ?? ""}
        options={name ? MODELS : [["", "Your model"], ...MODELS]}
        onChoose={(chosen) => open({ ...sessionFor(CATALOG.get(chosen) as string), view: session.value.view })}
      />
      <FileButton label="Open a model, a study or a figure" onFile={openFile}>
        Open
      </FileButton>
      <span class="spring" />
      <Button icon="theme" label="Switch between light and dark" onClick={switchTheme} />
      <CopyButton icon="link" label="Copy link" disabled={tooLargeForLink.value} text={link}>
        Copy link
      </CopyButton>
      <Button
        kind="primary"
        icon="download"
        onClick={() => {
          exporting.value = shownTab.value?.value?.subject();
        }}
      >
        Export
      </Button>
    </header>
  );
}
