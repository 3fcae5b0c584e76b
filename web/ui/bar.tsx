import type { JSX } from "preact";
import icon from "../icon.svg";
import { attempt } from "../problems.ts";
import { flushAddress, tooLargeForLink } from "../state/address.ts";
import { openFiles } from "../state/drop.ts";
import { writeLink } from "../state/link.ts";
import { session } from "../state/store.ts";
import { shownTab } from "../tabs/tabs.ts";
import { Chooser } from "./chooser.tsx";
import { Button, CopyButton, FileButton } from "./fields.tsx";
import { NewModel } from "./new-model.tsx";
import { showExport } from "./show-export.ts";
import { PANEL } from "./strip.tsx";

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

/** By a button, since a link to an anchor would replace the study in the address. */
const focusResult = (): void =>
  (document.querySelector<HTMLElement>(".pointer") ?? document.getElementById(PANEL))?.focus();

export function Bar(): JSX.Element {
  const tab = shownTab.value?.value;
  return (
    <header class="bar">
      <button type="button" class="skip primary" onClick={focusResult}>
        Skip to the result
      </button>
      <span class="brand">
        <img src={icon} alt="" />
        <span>episweep</span>
      </span>
      <Chooser />
      <NewModel />
      <FileButton label="Open a model, a study or a figure" onFiles={openFiles}>
        Open
      </FileButton>
      <span class="spring" />
      <Button icon="theme" label="Switch between light and dark" onClick={switchTheme} />
      <CopyButton icon="link" label="Copy link" disabled={tooLargeForLink.value} text={link}>
        Copy link
      </CopyButton>
      <Button kind="primary" icon="download" disabled={!tab} onClick={() => tab && showExport(tab.subject())}>
        Export
      </Button>
    </header>
  );
}
