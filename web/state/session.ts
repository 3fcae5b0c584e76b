import * as v from "valibot";
import { InputError } from "../../src/model/diagnostic.ts";
import { pastLimit } from "../../src/model/limits.ts";
import type { Model } from "../../src/model/model.ts";
import { spelledName } from "../../src/model/names.ts";
import { parseModel, resized } from "../../src/model/parse.ts";
import type { Axis } from "../../src/run/axes.ts";
import { checkLimit } from "../../src/run/limits.ts";
import { modelJob } from "../../src/run/service.ts";
import { checkSet, checkVaried, present } from "../../src/run/settings.ts";
import type { ControlStudy } from "../../src/studies/control/study.ts";
import type { FitStudy } from "../../src/studies/fit/study.ts";
import type { SensitivityStudy } from "../../src/studies/sensitivity/study.ts";
import type { SimulationStudy } from "../../src/studies/simulate/study.ts";
import { studyHeader } from "../../src/studies/study.ts";
import { readStudy } from "../../src/studies/study-file.ts";
import type { SweepStudy } from "../../src/studies/sweep/study.ts";
import { OVERVIEW, type Overview } from "./overview.ts";

/** The tabs, in their order. */
export const VIEWS = ["model", "simulate", "sweep", "sensitivity", "fit", "control"] as const;
export type View = (typeof VIEWS)[number];

/** One cell of a sweep: a value for each varied name. */
export type Point = readonly { readonly name: string; readonly value: number }[];

/** The cell that is being looked at, and how. */
export interface Selection {
  readonly point: Point;
  readonly until?: number;
  readonly only?: readonly string[];
  readonly phase?: readonly string[];
  readonly logY?: boolean;
}

/** What a sensitivity analysis does not share with the sweep. */
export type Sampling = Pick<SensitivityStudy, "method" | "vary" | "samples" | "seed" | "figure">;

const SIMULATING = [
  "axes",
  "show",
  "from",
  "until",
  "at",
  "every",
  "data",
  "uncertain",
  "samples",
  "seed",
  "above",
  "figure",
] as const;
const FITTING = ["estimate", "loss", "seed", "from", "until", "data", "figure"] as const;
const CONTROLLING = ["until", "at", "strategies", "figure"] as const;

/** The other kinds of study share only the model, its values and the solver. */
export type Simulating = Partial<Pick<SimulationStudy, (typeof SIMULATING)[number]>>;
export type Controlling = Partial<Pick<ControlStudy, (typeof CONTROLLING)[number]>>;
export interface Fitting extends Partial<Pick<FitStudy, (typeof FITTING)[number]>> {
  /** The values from which estimates start, where those are not the model's own. */
  readonly starts?: FitStudy["set"];
}

/**
 * Everything that the address holds. A new optional key leaves old links as they are;
 * any other change needs a new version in link.ts.
 */
export interface Session {
  /** Its model is the last text that had no errors. */
  readonly study: SweepStudy;
  /** The editor's text, while that has errors. */
  readonly draft?: string;
  /** The axes before each zoom, the latest last. */
  readonly zoomedFrom?: readonly (readonly Axis[])[];
  readonly selection?: Selection;
  readonly sampling?: Sampling;
  readonly overview?: Overview;
  readonly simulating?: Simulating;
  readonly fitting?: Fitting;
  readonly controlling?: Controlling;
  /** Absent means the sweep. */
  readonly view?: Exclude<View, "sweep">;
}

const names = v.optional(v.array(v.string()));
/** Their values are checked as a study's. */
const part = (keys: readonly string[]) => v.optional(v.record(v.picklist(keys), v.unknown()));
const schema = v.strictObject({
  study: v.unknown(),
  draft: v.optional(v.string()),
  overview: v.optional(OVERVIEW),
  zoomedFrom: v.optional(v.array(v.unknown())),
  sampling: part(["method", "vary", "samples", "seed", "figure"]),
  simulating: part(SIMULATING),
  fitting: part([...FITTING, "starts"]),
  controlling: part(CONTROLLING),
  view: v.optional(v.picklist(VIEWS.filter((each) => each !== "sweep"))),
  selection: v.optional(
    v.strictObject({
      point: v.array(v.strictObject({ name: v.string(), value: v.number() })),
      until: v.optional(v.number()),
      only: names,
      phase: names,
      logY: v.optional(v.boolean()),
    }),
  ),
});

let lastParsed: Model | undefined;

let lastResized: { of: Model; model: Model } | undefined;

/** `set` may give it another size, as a study from the command line can. */
export function modelOf(text: string, set: SweepStudy["set"] = {}): Model {
  if (lastParsed?.text !== text) lastParsed = parseModel(text);
  if (!lastParsed.sizes.length) return lastParsed;
  const sizes = [...modelJob(lastParsed).sizes, ...Object.entries(set)];
  lastResized = {
    of: lastParsed,
    model: resized(lastResized?.of === lastParsed ? lastResized.model : lastParsed, sizes),
  };
  return lastResized.model;
}

/** Each has its controls, and no figure has room for this many. */
const MOST_PARTS = 100;

function checkParts(count: number, what: string): void {
  if (count > MOST_PARTS) throw new InputError({ code: "limit", message: pastLimit("this study", MOST_PARTS, what) });
}

/** Their shape alone: a name that the model has lost is left out when the tab is shown. */
function checkTabs({ study, simulating, fitting: { starts, ...fitting } = {}, controlling }: Session): void {
  const header = studyHeader({ text: study.model });
  readStudy({ ...header, kind: "simulate", axes: [], show: [], ...simulating });
  readStudy({ ...header, kind: "fit", set: starts, estimate: [], loss: "squares", ...fitting });
  readStudy({ ...header, kind: "control", ...controlling });
  checkParts(simulating?.axes?.length ?? 0, "axes");
  for (const each of [study, simulating]) checkLimit("inputs", each?.uncertain?.length ?? 0, "name fewer");
  checkLimit("inputs", fitting.estimate?.length ?? 0, "name fewer");
}

/** Checks a session from outside, and spells its names as the controls do. */
export function readSession(input: unknown): Session {
  if (!v.is(schema, input) || readStudy(input.study).kind !== "sweep") {
    throw new InputError({ code: "bad-link", message: "this link holds settings that this episweep does not know" });
  }
  const { study, zoomedFrom = [], sampling } = input as Session;
  for (const axes of [study.axes, ...zoomedFrom]) {
    readStudy({ ...study, axes });
    checkParts(axes.length + study.metrics.length, "axes and metrics");
  }
  checkTabs(input as Session);
  const model = modelOf(study.model, study.set);
  const set = Object.fromEntries(checkSet(model, study.set));
  const checked = { ...(input as Session), study: { ...study, set, axes: checkVaried(model, study.axes) } };
  if (!sampling) return checked;
  readStudy({ ...studyHeader(model), set, metrics: [], kind: "sensitivity", ...sampling });
  checkLimit("inputs", sampling.vary?.length ?? 0, "name fewer");
  const vary = sampling.vary?.map((each) => ({ ...each, name: spelledName(each.name) }));
  return { ...checked, sampling: present({ ...sampling, vary }) };
}
