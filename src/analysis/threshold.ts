import { host } from "#host";
import { THRESHOLD_ROUNDING } from "../../assembly/abi.ts";
import { R0 } from "../engine/metric.ts";
import { periodicNoise } from "../engine/periodic/number.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import { resized } from "../model/parse.ts";
import { valuesOf } from "../run/axes.ts";
import { type Computed, Computer } from "../run/computer.ts";
import { crossed, runsOf } from "../run/design.ts";
import type { Uncertainty } from "../run/distribution.ts";
import { badSetting, checkCall, checkVaried } from "../run/settings.ts";
import { levelsOf, PROBABILITIES, Spread } from "../run/spread.ts";
import { Losses, wordFindings } from "../run/tally.ts";
import { prepareWork } from "../run/work.ts";
import type { AnalyzeOptions } from "./analyze.ts";
import type { Critical } from "./formulas/critical.ts";
import { drawSample } from "./statistics/sample.ts";

export interface Crossing {
  readonly value: number;
  /** As the parameter grows. */
  readonly r0: "rises" | "falls";
  /** With samples, `value` is where their median crosses, and this where 2.5% and 97.5% have. Null for out of range. */
  readonly interval?: readonly [low: number | null, high: number | null];
  /** With samples: where 95% of them are below. */
  readonly confident?: number | null;
}

export interface Threshold {
  readonly parameter: string;
  /** What is crossed, where that is not 1. */
  readonly level?: number;
  /** By rising value. */
  readonly crossings: readonly Crossing[];
  /** Without samples, for each crossing: its value in the model language, with its abbreviations, or null. */
  readonly formulas?: readonly (Critical | null)[];
  /** The least and the greatest R0 met in the range. Null if it has none anywhere. */
  readonly r0Range: readonly [number, number] | null;
  readonly warnings: readonly Diagnostic[];
}

export interface ThresholdOptions extends AnalyzeOptions, Uncertainty {
  readonly vary: { readonly name: string; readonly from: number; readonly to: number };
}

interface Point {
  readonly x: number;
  readonly r0: number;
  /** The share of it that may be the computation's own. */
  readonly noise: number;
}

const SCAN = 4001;
/** Each value of this scan is a run of every sample. */
const SAMPLED_SCAN = 101;
const CONFIDENCE = 0.95;
/** A quadratic has no more roots. */
const MOST_FORMULAS = 2;
/** Each round of refinement cuts an interval into this many. */
const CUTS = 16;
const MAX_POINTS = 1e6;
/** Of a step of the scan: down to rounding, or with samples to far below their own error. */
const FINEST = 1e-18;
const SAMPLED_FINEST = 1e-7;

/** Above 1, below it, at it to rounding, or NaN without a value. */
const side = ({ r0, noise }: Point): number => (Math.abs(r0 - 1) <= noise ? 0 : Math.sign(r0 - 1));

/** Every value of a parameter at which R0 crosses 1: see docs/analysis.md for how it searches. */
export async function threshold(written: Model, options: ThresholdOptions): Promise<Threshold> {
  const { vary, set = {}, uncertain, samples, seed, above, ...unknown } = options;
  checkCall(written, unknown);
  const model = resized(written, Object.entries(set));
  if (!vary?.name) badSetting("vary needs one range, as { name, from, to }");
  const [{ name, ...ends }] = checkVaried(model, [vary]);
  const [from, to] = [Math.min(ends.from, ends.to), Math.max(ends.from, ends.to)];
  if (!(from < to && Number.isFinite(to - from))) badSetting(`the range of ${name} needs two different, finite ends`);
  const { sample, warnings: ofSample } = drawSample(model, { set, uncertain, samples, seed }, [name]);
  const [level = 1] = levelsOf({ above }, [R0]);
  if (!(level > 0)) badSetting(`R0 cannot cross ${level}`, "give --above a positive level");
  const scan = scanOf(name, from, to, sample ? SAMPLED_SCAN : SCAN);
  const design = {
    varied: [name],
    cells: scan.length,
    cellsOf: (first: number, count: number) => ({ count, columns: [scan.slice(first, first + count)] }),
  };
  const runs = sample ? runsOf(design, sample) : design;
  const work = prepareWork(model, { set }, ["r0"], runs);
  const computer = await Computer.of(await host.runtime(), work.problem, work.job);
  const noise = model.period ? periodicNoise() : THRESHOLD_ROUNDING;
  const spread = new Spread(sample?.count ?? 1);
  const measure = (xs: Float64Array): Computed => {
    const cells = { count: xs.length, columns: [xs] };
    return computer.computeAtOnce(sample ? crossed(cells, sample, 0, xs.length * sample.count) : cells);
  };
  const eachOf = (xs: Float64Array, { columns }: Computed, statistic: () => number): number[] =>
    Array.from(xs, (_, k) => {
      spread.load(columns[0].values, k * spread.samples);
      return statistic();
    });

  const scanned = measure(scan);
  const losses = new Losses();
  if (sample)
    losses.add(
      0,
      eachOf(scan, scanned, () => spread.get("missing")),
    );
  const found = wordFindings(runs, scanned.findings, sample ? "runs" : "values tried");
  const warnings = [...work.warnings, ...ofSample, ...found, ...losses.warnings(design)];
  /** A quantile of R0 over its level, as a function of the parameter. */
  const curveOf = (probability: number): Point[] => {
    const pointsAt = (xs: Float64Array, computed = measure(xs)): Point[] =>
      eachOf(xs, computed, () => spread.quantile(probability)).map((r0, k) => ({ x: xs[k], r0: r0 / level, noise }));
    const finest = (sample ? SAMPLED_FINEST : FINEST) * (scan[1] - scan[0]);
    return refined(pointsAt(scan, scanned), pointsAt, finest, sample ? SCAN : MAX_POINTS, warnings);
  };

  const points = curveOf(PROBABILITIES.median);
  const known = points
    .map(({ r0 }) => r0 * level)
    .filter((r0) => !Number.isNaN(r0))
    .sort((a, b) => a - b);
  const r0Range = known.length ? ([known[0], known[known.length - 1]] as const) : null;
  let formulas: Threshold["formulas"];
  let crossings = crossingsOf(points, name, level, warnings);
  if (sample) {
    const others = [PROBABILITIES.low, PROBABILITIES.high, CONFIDENCE].map((each) =>
      crossingsOf(curveOf(each), name, level, []),
    );
    if (!crossings.length && others.some(({ length }) => length))
      warnings.push({
        code: "some-samples-cross",
        message: `the median of R0 does not cross ${level} in this range, but over 2.5% of the samples do, from ${name} = ${others.flat()[0].value}`,
        fix: "widen the range",
      });
    crossings = withIntervals(crossings, others);
  } else if (crossings.length && crossings.length <= MOST_FORMULAS) {
    const { criticalValues } = await import("./formulas/critical.ts");
    formulas = criticalValues(
      await host.runtime(),
      model,
      work.job.set,
      name,
      level,
      crossings.map(({ value }) => value),
    );
  }
  return {
    parameter: name,
    ...(level !== 1 && { level }),
    crossings,
    ...(formulas && { formulas }),
    r0Range,
    warnings,
  };
}

/** From the crossings of the median, and those of the low, the high and the confident quantile. */
function withIntervals(medians: readonly Crossing[], [low, high, confident]: readonly Crossing[][]): Crossing[] {
  return medians.map(({ value, r0 }, k) => {
    const [start, end] = [medians[k - 1]?.value ?? -Infinity, medians[k + 1]?.value ?? Infinity];
    const alike = (others: readonly Crossing[], isBefore: boolean): number | null => {
      const [from, to] = isBefore ? [start, value] : [value, end];
      const near = others.filter((other) => other.r0 === r0 && other.value >= from && other.value <= to);
      return near.at(isBefore ? -1 : 0)?.value ?? null;
    };
    const rises = r0 === "rises";
    return {
      value,
      r0,
      interval: [alike(rises ? high : low, true), alike(rises ? low : high, false)],
      confident: alike(confident, rises),
    };
  });
}

function refined(
  scanned: Point[],
  pointsAt: (xs: Float64Array) => Point[],
  finest: number,
  most: number,
  warnings: Diagnostic[],
): Point[] {
  let points = scanned;
  for (let xs = refinements(points, finest); xs.length; xs = refinements(points, finest)) {
    if (points.length > most) {
      warnings.push({
        code: "search-incomplete",
        message: "R0 swings too often to find every crossing",
        fix: "narrow the range",
      });
      break;
    }
    points = [...points, ...pointsAt(xs)].sort((a, b) => a.x - b.x);
  }
  return points;
}

/** Evenly spaced, and also by equal ratios, for a range that spans decades. */
function scanOf(name: string, from: number, to: number, count: number): Float64Array {
  const even = valuesOf({ name, from, to, count });
  const geometric =
    from >= 0 && to > 10 * from ? valuesOf({ name, from: from || 1e-12 * to, to, count, log: true }) : [];
  return Float64Array.from(new Set([...even, ...geometric])).sort();
}

/** New values wherever a crossing may lie: across 1, beside a gap, and around a turn that heads for 1. */
function refinements(points: readonly Point[], finest: number): Float64Array {
  const turnsAt = (k: number): boolean => {
    const [a, b, c] = [points[k - 1], points[k], points[k + 1]].map((point) =>
      point ? side(points[k]) * (point.r0 - 1) : Number.NaN,
    );
    return b <= a && b <= c && Math.max(a, c) - b > Math.max(points[k].noise * points[k].r0, 1e-6 * b);
  };
  const flipsAt = (k: number): boolean => k > 0 && points[k - 1].r0 > 1 !== points[k].r0 > 1;
  // Where R0 is 1 but for rounding, it flips between any two values however close.
  const isNoise = points.filter((point, k) => side(point) === 0 && flipsAt(k)).length > 100;
  const values = new Set<number>();
  for (let k = 1; k < points.length; k++) {
    const [a, b] = [points[k - 1], points[k]];
    const parted =
      Number.isNaN(a.r0) !== Number.isNaN(b.r0) || (flipsAt(k) && (!isNoise || side(a) !== 0 || side(b) !== 0));
    if (b.x - a.x <= finest || !(parted || turnsAt(k - 1) || turnsAt(k))) continue;
    for (let cut = 1; cut < CUTS; cut++) {
      const x = a.x + ((b.x - a.x) * cut) / CUTS;
      if (x > a.x && x < b.x) values.add(x);
    }
  }
  return Float64Array.from(values);
}

function crossingsOf(points: readonly Point[], name: string, level: number, warnings: Diagnostic[]): Crossing[] {
  const crossings: Crossing[] = [];
  const clear = [-1, ...[...points.keys()].filter((k) => side(points[k]) !== 0), points.length];
  for (let k = 1; k < clear.length; k++) {
    const between = points.slice(clear[k - 1] + 1, clear[k]);
    const [before, after] = [points[clear[k - 1]], points[clear[k]]];
    // At an end of the range, R0 = 1 counts as a crossing.
    const [left, right] = [
      before ? side(before) : after && -side(after),
      after ? side(after) : before && -side(before),
    ];
    if (left * right !== -1 || (!between.length && !(before && after))) continue;
    const closest = (between.length ? between : [before, after]).reduce((best, point) =>
      Math.abs(point.r0 - 1) < Math.abs(best.r0 - 1) ? point : best,
    );
    crossings.push({ value: closest.x, r0: right > 0 ? "rises" : "falls" });
    if (Math.abs(closest.r0 - 1) <= 1e-6) continue;
    warnings.push({
      code: "r0-jumps",
      message: `at ${name} = ${closest.x}, R0 jumps from ${before.r0 * level} to ${after.r0 * level} without taking the value ${level}`,
    });
  }
  return crossings;
}
