// Opens the user's files.

import { InputError } from "../../src/model/diagnostic.ts";
import { LIMITS } from "../../src/model/limits.ts";
import { attemptAsync, valueOrThrow } from "../problems.ts";
import { Studio } from "../studio/client.ts";
import type { Content, Stored } from "../studio/files.ts";
import { checkSize } from "./file-size.ts";
import { readSession } from "./session.ts";
import { change, changePart, model, notice, open, study, vary, view } from "./store.ts";
import { withMetrics } from "./studies.ts";

const reader = new Studio();

async function read(file: File, as: keyof Content): Promise<Content> {
  checkSize(file, LIMITS.tableSize);
  return valueOrThrow(await reader.ask((remote) => remote.readFile(file, as, study.value.model)));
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
    if (!/\.(json|svg|png|parquet)$/i.test(file.name))
      return (await import("../starting/model-file.ts")).openModel(file);
    const stored = (await read(file, "study")).study as Stored;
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
