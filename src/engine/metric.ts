import { InputError } from "../model/diagnostic.ts";
import { gathered } from "../model/elements.ts";
import type { Model } from "../model/model.ts";
import { nearestName, spelledName } from "../model/names.ts";
import { elementAdvice, listed } from "../model/settable.ts";
import { REGIMES } from "./status.ts";

/** What the engines leave in a cell's record. The first four need no run. */
export type Reading =
  | "r0"
  | "regime"
  | "level"
  | "r-start"
  | "end"
  | "integral"
  | "peak"
  | "peak-time"
  | "trough"
  | "cycle"
  | "squared-misfit"
  | "optimal-cost";

export interface Traits {
  readonly reads: Reading;
  /** From the reading to the value, where they differ. */
  readonly convert?: (reading: number, run: { readonly observations: number; readonly window: number }) => number;
  /** It is of no one state, and takes no `:X`. */
  readonly ofWholeModel?: boolean;
  readonly needsData?: boolean;
  /** The value that parts growth from decline. Figures mark it, and their colours diverge there. */
  readonly threshold?: number;
  /** Its values are indices into this list. */
  readonly categories?: readonly string[];
  /** The cell with the least is the best fit. */
  readonly isLoss?: boolean;
  /** What it is called in formulas, if anything. */
  readonly symbol?: string;
  /** On an axis. `$X` is the quantity, `$described` the same with its description, and `$unit` the unit of time. */
  readonly title: string;
  /** Within a phrase, and if that differs, where no quantity is named. */
  readonly phrase: readonly [named: string, bare?: string];
  /** In a list to choose from. */
  readonly choice: string;
}

// biome-ignore format: what it is on one line, and what it is called on the next
const TABLE = {
  r0: { reads: "r0", ofWholeModel: true, threshold: 1, symbol: "R0",
    title: "Basic reproduction number, $symbol", phrase: ["$symbol"], choice: "R₀, reproduction number" },
  endemic: { reads: "level",
    title: "Endemic level of $described", phrase: ["endemic $X", "endemic level"], choice: "Endemic level" },
  regime: { reads: "regime", ofWholeModel: true, categories: REGIMES,
    title: "Long-term regime", phrase: ["regime"], choice: "Regime" },
  peak: { reads: "peak",
    title: "Peak of $described", phrase: ["peak $X"], choice: "Peak" },
  "peak-time": { reads: "peak-time",
    title: "Time of the peak of $X$unit", phrase: ["time of peak $X"], choice: "Time of peak" },
  final: { reads: "end",
    title: "Final value of $described", phrase: ["final $X"], choice: "Final value" },
  total: { reads: "integral",
    title: "Time integral of $described", phrase: ["integral of $X"], choice: "Time integral" },
  mean: { reads: "integral", convert: (integral, { window }) => integral / window,
    title: "Mean of $described", phrase: ["mean $X"], choice: "Mean" },
  min: { reads: "trough", convert: (upsideDown) => 0 - upsideDown,
    title: "Minimum of $described", phrase: ["minimum $X"], choice: "Minimum" },
  cycle: { reads: "cycle",
    title: "Length of the cycle of $X$unit", phrase: ["cycle of $X"], choice: "Length of the cycle" },
  "r-start": { reads: "r-start", ofWholeModel: true, threshold: 1, symbol: "R_start",
    title: "Reproduction number at the start, $symbol", phrase: ["$symbol"], choice: "Reproduction number at the start" },
  misfit: { reads: "squared-misfit", ofWholeModel: true, needsData: true, isLoss: true,
    convert: (squares, { observations }) => Math.sqrt(squares / observations),
    title: "Root mean square misfit", phrase: ["misfit"], choice: "Misfit" },
  "optimal-cost": { reads: "optimal-cost", ofWholeModel: true,
    title: "Least cost under optimal control", phrase: ["least cost"], choice: "Optimal cost" },
} satisfies Record<string, Traits>;

export type MetricKind = keyof typeof TABLE;
export const METRIC_KINDS = Object.keys(TABLE) as readonly MetricKind[];
export const defaultMetrics = (model: Model): readonly string[] => (model.period ? ["r0"] : ["r0", "endemic"]);

export interface Metric {
  /** As asked for, and as its column is headed: `peak:I`. */
  readonly name: string;
  readonly kind: MetricKind;
  /** A state or a definition, in its spelled form. Absent means the sum of the infected compartments. */
  readonly of?: string;
  /** What the column says of the metric's samples, where there are any. `above` and `missing` are shares of them. */
  readonly statistic?: "median" | "low" | "high" | "above" | "missing";
  /** What `above` is above. */
  readonly level?: number;
}

export const R0: Metric = { name: "r0", kind: "r0" };

/** No cell is the best fit where each is many runs, and a share of them has no threshold. */
export const traitsOf = ({ kind, statistic }: Pick<Metric, "kind" | "statistic">): Traits =>
  statistic ? { ...TABLE[kind], isLoss: false, ...(statistic === "above" && { threshold: undefined }) } : TABLE[kind];

/** A test for the metrics that take one of these readings. */
export const reads =
  (...readings: Reading[]) =>
  (metric: Pick<Metric, "kind">): boolean =>
    readings.includes(traitsOf(metric).reads);

export const needsEquilibria = reads("r0", "regime", "level", "r-start");

export const isControlled = reads("optimal-cost");

export function parseMetric(model: Model, name: string): Metric {
  const colon = name.indexOf(":");
  const word = (colon < 0 ? name : name.slice(0, colon)).trim();
  const kind = METRIC_KINDS.find((known) => known === word.toLowerCase());
  if (!kind) {
    const near = nearestName(word, METRIC_KINDS);
    const fix = near ? `did you mean ${near}?` : `the metrics are ${METRIC_KINDS.join(", ")}`;
    throw new InputError({ code: "unknown-metric", message: `unknown metric "${name}"`, fix });
  }
  if (traitsOf({ kind }).ofWholeModel) {
    if (colon < 0) return { name, kind };
    throw new InputError({
      code: "bad-metric",
      message: `${kind} belongs to the whole model, so "${name}" has no meaning`,
      fix: `write ${kind}`,
    });
  }
  if (colon >= 0) return { name, kind, of: checkQuantity(model, name.slice(colon + 1)) };
  if (model.infected.length) return { name, kind };
  const message = `${kind} alone means the sum of the infected compartments, and this model names none`;
  throw new InputError({ code: "bad-metric", message, fix: `name a state, as in ${kind}:${model.states[0].name}` });
}

/** The spelled name of a state, a definition or a parameter that events change. That of an array stands for the sum of its elements. */
export function checkQuantity(model: Model, text: string): string {
  const name = spelledName(text.trim());
  const quantities = [...model.states, ...model.definitions, ...model.assigned.map((each) => ({ name: each }))];
  const known = gathered(quantities);
  if (known.includes(name) || quantities.some((quantity) => quantity.name === name)) return name;
  const near = nearestName(name, known);
  const fix = elementAdvice(model, name) ?? (near ? `did you mean ${near}?` : `the model has ${listed(known)}`);
  throw new InputError({
    code: "unknown-quantity",
    message: `"${text}" is neither a state nor a definition of the model`,
    fix,
  });
}
