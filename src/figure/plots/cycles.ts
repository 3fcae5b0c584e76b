// In a model with a period, cycles have a few exact lengths, and each gets a colour of its own.

import type { Model } from "../../model/model.ts";
import { CURVE_COLORS } from "../colormaps.ts";
import { unitOf } from "../text/labels.ts";
import { numberLabel } from "../text/numbers.ts";
import { type Label, label } from "../text/runs.ts";

export interface CycleClasses {
  readonly classes: readonly { readonly name: Label; readonly color: string }[];
  /** An index into those, or -1 where there is no cycle. */
  classOf(length: number): number;
}

/** The commonest lengths are named, and the rest share the last colour. */
export function cycleClasses(values: Float64Array, model: Model): CycleClasses {
  const counts = new Map<number, number>();
  for (const length of values) if (!Number.isNaN(length)) counts.set(length, (counts.get(length) ?? 0) + 1);
  const named = [...counts]
    .sort((a, b) => b[1] - a[1])
    .slice(0, CURVE_COLORS.length - 1)
    .map(([length]) => length)
    .sort((a, b) => a - b);
  const names = named.map((length) => label("Cycle of ", numberLabel(length, 4), unitOf(model, length)));
  if (counts.size > named.length) names.push(label("Another cycle"));
  return {
    classes: names.map((name, k) => ({ name, color: CURVE_COLORS[k] })),
    classOf: (length) => (Number.isNaN(length) ? -1 : named.includes(length) ? named.indexOf(length) : named.length),
  };
}

/** Where the period itself is varied, there are as many lengths as it has values, and they take a colour scale. */
const FEW = 24;

export const hasFewCycles = (values: Float64Array, { period }: Model): boolean =>
  period !== undefined && new Set(values).size <= FEW;
