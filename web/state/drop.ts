// Several files at once: a model, and the data files that it reads.

import { listed } from "../../src/model/settable.ts";
import { attemptAsync } from "../problems.ts";
import { openFile } from "./files.ts";
import { notice, textErrors } from "./store.ts";

/** A model comes before its data. A text file may be either. */
const turnOf = ({ name }: File): number =>
  /\.(csv|tsv|dat|xlsx?|ods)$/i.test(name) ? 2 : /\.txt$/i.test(name) ? 1 : 0;

async function isTakenAsData(file: File): Promise<boolean> {
  if (!textErrors.value.some(({ code }) => code === "no-files")) return false;
  const { value } = await attemptAsync(() => import("../starting/data-files.ts"));
  return value?.takeData(file) ?? false;
}

export async function openFiles(files: readonly File[]): Promise<void> {
  const others: string[] = [];
  for (const file of files.toSorted((a, b) => turnOf(a) - turnOf(b))) {
    if (await isTakenAsData(file)) continue;
    if (others.push(file.name) === 1) await openFile(file);
  }
  const [opened, ...unused] = others;
  if (!unused.length || notice.value) return;
  const problems = [
    { code: "unused-file", message: `${opened} does not read ${listed(unused)}`, fix: "open one at a time" },
  ];
  notice.value = { title: "Some files were not opened", problems };
}
