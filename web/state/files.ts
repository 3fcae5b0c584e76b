// Opens the user's files.

import { decodeText } from "../../src/model/decode.ts";
import { InputError } from "../../src/model/diagnostic.ts";
import { LIMITS, pastLimit } from "../../src/model/limits.ts";
import { parseModel } from "../../src/model/parse.ts";
import { present } from "../../src/run/settings.ts";
import type { Study } from "../../src/studies/kinds.ts";
import { attempt, attemptAsync, valueOrThrow } from "../problems.ts";
import { Studio } from "../studio/client.ts";
import type { Content } from "../studio/files.ts";
import { improveAxes } from "./axes.ts";
import { modelOf, readSession, type Session } from "./session.ts";
import { change, model, notice, open, sessionFor, study, vary } from "./store.ts";
import { freshStudy, usualAxes, withMetrics } from "./studies.ts";

const reader = new Studio();

function checkSize({ name, size }: File, limit: number): void {
  if (size > limit) throw new InputError({ code: "limit", file: name, message: pastLimit("its size", limit, "bytes") });
}

async function read(file: File, as: keyof Content): Promise<Content> {
  checkSize(file, LIMITS.tableSize);
  return valueOrThrow(await reader.ask((remote) => remote.readFile(file, as, study.value.model)));
}

/** A single simulation is the selected cell of a sweep of its model. */
function sessionOf(stored: Study): Session {
  const parsed = modelOf(stored.model, stored.set);
  if (stored.kind === "sweep") return { study: stored };
  if (stored.kind === "fit" || stored.kind === "control") {
    const fix = "run it on the command line with -o fitted.epi, and open that";
    throw new InputError({ code: "bad-study", message: "the page does not show fits", fix });
  }
  if (stored.kind === "sensitivity") {
    const { method, vary, samples, seed, figure, ...shared } = stored;
    const sampling = present({ method, vary, samples, seed, figure });
    return { study: { ...shared, kind: "sweep", axes: usualAxes(parsed) }, sampling, view: "sensitivity" };
  }
  if (stored.axes.length) {
    const message = "the page shows one time course at a time, and this study has several";
    throw new InputError({ code: "bad-study", message, fix: "run it on the command line, with episweep run" });
  }
  const { at, every, show, until = at?.at(-1), figure: { only, phase, logY } = {}, ...shared } = stored;
  const { axes, metrics, until: swept } = freshStudy(parsed);
  return {
    study: present({ ...shared, kind: "sweep", axes, metrics, from: undefined, until: swept }),
    selection: present({ point: [], until, only, phase: phase?.slice(0, 2), logY }),
  };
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

/** A model, a study, or a figure that holds its study. */
export const openFile = (file: File): Promise<void> =>
  reporting(file, async () => {
    if (/\.(csv|tsv|xlsx?|ods)$/i.test(file.name)) {
      const fix = "open scenarios with the button under Axes, and observations with the one under Metrics";
      throw new InputError({ code: "not-a-model", message: "this is a table, not a model or a study", fix });
    }
    if (!/\.(json|svg|png)$/i.test(file.name)) return openModel(file);
    const stored = (await read(file, "study")).study as Study;
    open(readSession(sessionOf(stored)), { fromOutside: true });
  });

export const openTable = (file: File): Promise<void> =>
  reporting(file, async () => vary({ axes: [], table: (await read(file, "table")).table }));

export const openObservations = (file: File): Promise<void> =>
  reporting(file, async () => {
    const { data } = await read(file, "data");
    const { metrics, until = 0 } = study.value;
    const covers = until >= (data?.times.at(-1) ?? 0);
    const fitted = { ...study.value, data, until: covers ? study.value.until : undefined };
    change({ study: withMetrics(model.value, fitted, [...new Set([...metrics, "misfit"])]) });
  });
