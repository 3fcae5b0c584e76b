// The data files of the text in the editor. Once all are there, their values take the place of each `read(...)`.

import { computed, effect, signal } from "@preact/signals";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import { LIMITS } from "../../src/model/limits.ts";
import { attempt } from "../problems.ts";
import { typeText } from "../state/axes.ts";
import { checkSize } from "../state/file-size.ts";
import { text, textErrors } from "../state/store.ts";
import { Studio } from "../studio/client.ts";
import { fileKey, pathsRead } from "./reads.ts";

const reader = new Studio();
const held = signal<ReadonlyMap<string, File>>(new Map());

export const dataFiles = computed(() =>
  (textErrors.value.some(({ code }) => code === "no-files") ? pathsRead(text.value) : []).map((path) => ({
    path,
    file: held.value.get(fileKey(path)),
  })),
);

/** What is wrong with the files, or with the text now that it has them. */
export const dataProblems = signal<readonly Diagnostic[] | undefined>(undefined);

/** False for a file that the text does not read. */
export function takeData(file: File): boolean {
  if (!dataFiles.value.some(({ path }) => fileKey(path) === fileKey(file.name))) return false;
  const { problems } = attempt(() => checkSize(file, LIMITS.tableSize));
  if (problems) dataProblems.value = problems;
  else held.value = new Map([...held.value, [fileKey(file.name), file]]);
  return true;
}

/** Another model's files may have the same names. */
export function forgetData(): void {
  if (held.peek().size) held.value = new Map();
}

effect(() => {
  const [typed, wanted] = [text.value, dataFiles.value];
  const files = wanted.flatMap(({ file }) => file ?? []);
  dataProblems.value = undefined;
  if (!textErrors.value.length) forgetData();
  if (!files.length || files.length < wanted.length) return undefined;
  let isLatest = true;
  void reader
    .ask((remote) => remote.inlined(typed, files))
    .then(({ value, problems }) => {
      if (!isLatest) return;
      if (problems) dataProblems.value = problems;
      else typeText(value);
    });
  return () => {
    isLatest = false;
  };
});
