// The file that the fit's observations come from. The session holds only the observations, as a study does.

import { batch, computed, effect, signal, untracked } from "@preact/signals";
import type { Choices } from "../../src/io/data/survey.ts";
import { valueOrThrow } from "../problems.ts";
import { Studio } from "../studio/client.ts";
import type { TableReading } from "../studio/table.ts";
import { changeFitting, fitting } from "./fit.ts";
import { model, view } from "./store.ts";

interface Opened extends TableReading {
  readonly file: File;
  /** The text of the model that it was read for. */
  readonly model: string;
}

const reader = new Studio();
/** The last file, whether or not the observations are still its own. */
export const lastTable = signal<Opened | undefined>(undefined);
export const isReading = signal(false);

const isInUse = ({ data }: TableReading): boolean => JSON.stringify(data.value) === JSON.stringify(fitting.value.data);

/** The back button and a link bring observations without their file. */
export const table = computed(() => (lastTable.value && isInUse(lastTable.value) ? lastTable.value : undefined));

let turn = 0;
/** With the choices that are still being read, which the next choice must not undo. */
let asked: Choices | undefined;

/** Throws an `InputError` where the file is no table at all. */
export async function readTable(file: File, choices: Choices = {}, sheet?: string, gesture?: string): Promise<void> {
  const [own, { text }] = [++turn, model.value];
  [asked, isReading.value] = [choices, true];
  const outcome = await reader.ask((remote) => remote.readTable(file, text, choices, sheet));
  if (own !== turn) return;
  [asked, isReading.value] = [undefined, false];
  const reading = valueOrThrow(outcome);
  batch(() => {
    lastTable.value = { ...reading, file, model: text };
    if (!isInUse(reading)) changeFitting({ data: reading.data.value, until: undefined }, gesture);
  });
}

/** Reads the last file again. It may have been moved or changed since, which is then its problem. */
export function choose(parts: Choices, gesture?: string, sheet = lastTable.value?.sheet): void {
  const last = lastTable.value;
  if (!last) return;
  const choices = sheet === last.sheet ? { ...(asked ?? last.survey?.choices), ...parts } : {};
  readTable(last.file, choices, sheet, gesture).catch(() => {
    const problems = [{ code: "unreadable", message: `${last.file.name} has changed or moved`, fix: "open it again" }];
    lastTable.value = { ...last, model: model.value.text, data: { problems } };
    changeFitting({ data: undefined });
  });
}

export function removeTable(): void {
  turn++;
  [asked, isReading.value, lastTable.value] = [undefined, false, undefined];
  changeFitting({ data: undefined });
}

// The names and the unit of time are the model's.
const isOutdated = computed(() => view.value === "fit" && table.value && table.value.model !== model.value.text);
effect(() => {
  if (isOutdated.value && !isReading.value) untracked(() => choose({}, "text"));
});
