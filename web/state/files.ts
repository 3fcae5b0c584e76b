// Opens the user's files.

import { decodeText } from "../../src/model/decode.ts";
import { InputError } from "../../src/model/diagnostic.ts";
import { LIMITS, pastLimit } from "../../src/model/limits.ts";
import { parseModel } from "../../src/model/parse.ts";
import type { Study } from "../../src/studies/kinds.ts";
import { attempt, attemptAsync, valueOrThrow } from "../problems.ts";
import { Studio } from "../studio/client.ts";
import type { Content } from "../studio/files.ts";
import { improveAxes } from "./axes.ts";
import { readSession } from "./session.ts";
import { change, changePart, model, notice, open, sessionFor, study, vary, view } from "./store.ts";
import { withMetrics } from "./studies.ts";

const reader = new Studio();

function checkSize({ name, size }: File, limit: number): void {
  if (size > limit) throw new InputError({ code: "limit", file: name, message: pastLimit("its size", limit, "bytes") });
}

async function read(file: File, as: keyof Content): Promise<Content> {
  checkSize(file, LIMITS.tableSize);
  return valueOrThrow(await reader.ask((remote) => remote.readFile(file, as, study.value.model)));
}

async function openModel(file: File): Promise<void> {
  // Four bytes to a character at most.
  checkSize(file, 4 * LIMITS.modelSize);
  const text = decodeText(new Uint8Array(await file.arrayBuffer()));
  const { problems } = attempt(() => parseModel(text, file.name));
  if (!problems) {
    open(sessionFor(text), { fromOutside: true, gesture: "file" });
    return improveAxes("file");
  }
  if (problems.some(({ code }) => code === "not-text" || code === "limit")) throw new InputError(...problems);
  // Mistakes are best mended in the editor.
  change({ draft: text });
}

async function reporting(file: File, act: () => Promise<void>): Promise<void> {
  notice.value = undefined;
  const { problems } = await attemptAsync(act);
  if (problems) notice.value = { title: `${file.name} could not be opened`, problems };
}

async function readForFit(file: File): Promise<void> {
  checkSize(file, LIMITS.tableSize);
  await (await import("./table.ts")).readTable(file);
}

/** A model, a study, or a figure that holds its study. */
export const openFile = (file: File): Promise<void> =>
  reporting(file, async () => {
    if (/\.(csv|tsv|xlsx?|ods)$/i.test(file.name)) {
      if (view.value === "fit") return readForFit(file);
      const fix = "drop observations on the Fit tab, and open scenarios with the button under the sweep's Axes";
      throw new InputError({ code: "not-a-model", message: "this is a table, not a model or a study", fix });
    }
    if (!/\.(json|svg|png|parquet)$/i.test(file.name)) return openModel(file);
    const stored = (await read(file, "study")).study as Study;
    const { sessionOf } = await import("./stored.ts");
    open(readSession(sessionOf(stored)), { fromOutside: true });
  });

export const openTable = (file: File): Promise<void> =>
  reporting(file, async () => vary({ axes: [], table: (await read(file, "table")).table }));

export const openFitTable = (file: File): Promise<void> => reporting(file, () => readForFit(file));

export const openCourseData = (file: File): Promise<void> =>
  reporting(file, async () => changePart("simulating", { data: (await read(file, "data")).data }));

export const openObservations = (file: File): Promise<void> =>
  reporting(file, async () => {
    const { data } = await read(file, "data");
    const { metrics, until = 0 } = study.value;
    const covers = until >= (data?.times.at(-1) ?? 0);
    const fitted = { ...study.value, data, until: covers ? study.value.until : undefined };
    change({ study: withMetrics(model.value, fitted, [...new Set([...metrics, "misfit"])]) });
  });
