// From what a study calls uncertain to the samples that all its cells share.

import type { Diagnostic } from "../../model/diagnostic.ts";
import { eachOf } from "../../model/elements.ts";
import type { Model } from "../../model/model.ts";
import { spelledName } from "../../model/names.ts";
import { listed } from "../../model/settable.ts";
import { declaredRange } from "../../run/axes.ts";
import type { Sample } from "../../run/design.ts";
import type { Input, Joint, Uncertainty } from "../../run/distribution.ts";
import { checkLimit } from "../../run/limits.ts";
import { badSetting, checkSampling, checkVaried } from "../../run/settings.ts";
import { quantileFunction } from "./distributions.ts";
import { factorsOf, negativeInputs } from "./factors.ts";
import { drawJoint } from "./joint.ts";
import { normalQuantile } from "./probability.ts";
import { coordinate } from "./sequence.ts";

export const DEFAULT_SAMPLES = 1000;
export const DEFAULT_SEED = 1;
/** With fewer, less than five samples lie beyond each end of a 95% interval. */
const FEWEST = 200;

export interface Drawn {
  /** With its size and seed filled in. */
  readonly settings: Uncertainty;
  readonly sample?: Sample;
  readonly warnings: readonly Diagnostic[];
}

/**
 * The middles of equally likely strata, in the order of one dimension of a scrambled Sobol' sequence. Together they are
 * a Latin hypercube that also fills the space evenly.
 */
export function strata(dimension: number, count: number, seed: number): Float64Array {
  const pointAt = coordinate(dimension, seed);
  const points = new Float64Array(count).map((_, row) => pointAt(row));
  const rising = Uint32Array.from(points.keys()).sort((a, b) => points[a] - points[b] || a - b);
  for (const [rank, row] of rising.entries()) points[row] = (rank + 0.5) / count;
  return points;
}

const isJoint = (each: Input | Joint): each is Joint => "marginals" in each;

function checkJoint({ marginals, correlation }: Joint): void {
  const rises = (list: readonly number[]): boolean =>
    list.length > 0 && list.every((each, k) => Number.isFinite(each) && each >= (list[k - 1] ?? each));
  const isSquare = [correlation, ...correlation].every(({ length }) => length === marginals.length);
  const isWhole = marginals.every(
    ({ scores, values }) => scores.length === values.length && rises(scores) && rises(values),
  );
  if (!isWhole || !isSquare || !correlation.flat().every((entry) => Math.abs(entry) <= 1))
    badSetting("the distribution of the fitted values is damaged", "give the fit again with --uncertain");
}

/** `varied` are the names that the cells give. One of a fit's estimates among them is left to the cells. */
export function drawSample(
  model: Model,
  asked: Uncertainty & { readonly set: Readonly<Record<string, number>> },
  varied: readonly string[],
): Drawn {
  const { uncertain = [], samples: count = DEFAULT_SAMPLES, seed = DEFAULT_SEED, set } = asked;
  if (!uncertain.length) {
    const stray = (["samples", "seed", "above"] as const).find((key) => asked[key] !== undefined);
    if (stray) badSetting(`--${stray} is for samples, and nothing is uncertain`, "add --uncertain name=low:high");
    return { settings: {}, warnings: [] };
  }
  checkSampling(count, seed);
  checkLimit("samples", count, "take fewer --samples");
  const joints = uncertain.filter(isJoint);
  for (const joint of joints) checkJoint(joint);
  const elements = uncertain.flatMap((each) =>
    isJoint(each) ? [] : eachOf(model, spelledName(each.name)).map((name) => ({ ...each, name })),
  );
  const inputs = checkVaried(model, elements);
  const factors = inputs.length ? factorsOf(model, { vary: inputs, set }) : [];
  const estimates = joints.flatMap(({ marginals }) => marginals);
  const names = checkVaried(model, [...factors, ...estimates]).map(({ name }) => name);
  const both = factors.find(({ name }) => varied.includes(name));
  if (both) badSetting(`${both.name} is both varied and uncertain`, "vary others, with --vary");
  checkLimit("strata", count * names.length, "take fewer --samples");

  let dimension = 0;
  const next = (): Float64Array => strata(dimension++, count, seed);
  const columns = [
    ...factors.map((factor) => next().map(quantileFunction(factor))),
    ...joints.flatMap((joint) =>
      drawJoint(
        joint,
        joint.marginals.map(() => next().map(normalQuantile)),
      ),
    ),
  ];
  const isDrawn = (_: unknown, k: number): boolean => !varied.includes(names[k]);
  const sample = { count, names: names.filter(isDrawn), columns: columns.filter(isDrawn) };
  if (!sample.names.length)
    badSetting("every estimate of the fit is varied, so nothing is uncertain", "vary others, with --vary");

  const swept = names.filter((name) => varied.includes(name));
  const bare = inputs.filter(({ name, distribution }) => !distribution && !declaredRange(model, name));
  const said: [unknown, Diagnostic][] = [
    [
      bare.length,
      {
        code: "default-inputs",
        message: `with no range given or declared, these vary by 25% around their values: ${listed(bare.map(({ name }) => name))}`,
        fix: "give the range that you believe, as --uncertain name=low:high",
      },
    ],
    [
      swept.length,
      {
        code: "estimate-varied",
        message: `the fit estimates ${listed(swept)}, which the cells give here; the other estimates do not follow`,
      },
    ],
    [
      count < FEWEST,
      {
        code: "few-samples",
        message: `${count} samples are too few to place the ends of a 95% interval`,
        fix: `take at least ${FEWEST}`,
      },
    ],
  ];
  const doubts = joints.flatMap((joint) =>
    joint.doubts.map((doubt) => ({ code: "doubtful-fit", message: `in the fit, ${doubt}` })),
  );
  const warnings = [
    ...said.filter(([holds]) => holds).map(([, warning]) => warning),
    ...negativeInputs(model, factors),
    ...doubts,
  ];
  return { settings: { uncertain: [...inputs, ...joints], samples: count, seed }, sample, warnings };
}
