// From a stored study of any kind to the session that shows it.

import { present } from "../../src/run/settings.ts";
import type { Stored } from "../studio/files.ts";
import { sharedOf } from "./applying.ts";
import { modelOf, type Session } from "./session.ts";
import { freshStudy, usualAxes } from "./studies.ts";

export function sessionOf(stored: Stored): Session {
  if (stored.kind === "sweep") return { study: stored };
  const parsed = modelOf(stored.model, stored.set);
  if (stored.kind === "diagram")
    return { study: { ...freshStudy(parsed), set: stored.set }, overview: { figure: stored.figure }, view: "model" };
  if (stored.kind === "sensitivity") {
    const { method, vary, samples, seed, figure, ...shared } = stored;
    const sampling = present({ method, vary, samples, seed, figure });
    return { study: { ...shared, kind: "sweep", axes: usualAxes(parsed) }, sampling, view: "sensitivity" };
  }
  const shared = sharedOf(stored);
  const study = { ...freshStudy(parsed), ...shared };
  const own = Object.fromEntries(Object.entries(stored).filter(([key]) => key !== "kind" && !(key in shared)));
  if (stored.kind === "simulate") return { study, simulating: own, view: "simulate" };
  if (stored.kind === "control") return { study, controlling: own, view: "control" };
  return { study, fitting: { ...own, starts: stored.set }, view: "fit" };
}
