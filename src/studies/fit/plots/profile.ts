import { extentOf, valueAxis } from "../../../figure/layout/axis.ts";
import { drawMarkers, type Marker } from "../../../figure/layout/legend.ts";
import type { Panel } from "../../../figure/layout/panel.ts";
import { drawCurve, GUIDE_LINE, rules } from "../../../figure/plots/curves.ts";
import type { Paint, Point } from "../../../figure/scene/marks.ts";
import { between } from "../../../figure/scene/shapes.ts";
import { INK, STROKE } from "../../../figure/style.ts";
import { nameLabel, valueLabel } from "../../../figure/text/labels.ts";
import { distinctLabels, numberLabel } from "../../../figure/text/numbers.ts";
import { type Label, label, plainText } from "../../../figure/text/runs.ts";
import { symbol } from "../../../figure/text/symbols.ts";
import type { FitResult, Interval, Profile } from "../study.ts";
import { R0 } from "./panels.ts";

export const ESTIMATE: Marker = { shape: "diamond", radius: 2.2, fill: INK.text };
export const INTERVAL_END: Paint = { stroke: INK.text, width: STROKE.axis, dash: [1, 1.5] };
const PROFILE: Paint = { stroke: INK.text, width: STROKE.curve };

/** In cutoffs: where a profile is cut off. Its walls can be so high that they would flatten the part that matters. */
const TOP = 2;
/** Over more than this ratio, a linear axis crowds the low end of an interval against zero. */
const LOG_RATIO = 30;

/** The parts of a line that lie below the `top` of a panel. */
function below(points: readonly Point[], top: number): Point[][] {
  const lines: Point[][] = [[]];
  for (const [i, point] of points.entries()) {
    const [last, isIn, line] = [points[i - 1], point[1] >= top, lines[lines.length - 1]];
    if (last && last[1] >= top !== isIn) line.push(between(last, point, (top - last[1]) / (point[1] - last[1])));
    if (isIn) line.push(point);
    else if (line.length) lines.push([]);
  }
  return lines.filter((line) => line.length);
}

/** "β = 0.5 (0.45 to 0.56)", in the three digits of a table, or as many as tell the numbers apart. */
function headingOf(name: string, value: number, [low, high]: Interval): Label {
  const numbers = [value, low ?? value, high ?? value];
  const short = numbers.map((each) => numberLabel(each, 3));
  const [best, from, to] = new Set(short.map(plainText)).size < new Set(numbers).size ? distinctLabels(numbers) : short;
  const lower = high === null ? label("at least ", from) : label(from, " to ", to);
  const upper = high === null ? "unbounded" : label("at most ", to);
  return label(valueLabel(name, best), " (", low === null ? upper : lower, ")");
}

export function profilePanel({ model, estimates, derived, cutoff }: FitResult, profile: Profile): Panel {
  const { name } = profile;
  const isDerived = name === R0 && !Object.hasOwn(estimates, name);
  const estimate = isDerived ? derived.r0 : estimates[name];
  const all = smoothed(profile).filter(([value, deviance]) => Number.isFinite(value + deviance));
  const top = TOP * cutoff;
  // Of the points above the panel, only those that lead into it count.
  const points = all.filter((_, i) => all.slice(Math.max(0, i - 1), i + 2).some(([, deviance]) => deviance <= top));
  const ends = estimate?.interval.filter((end) => end !== null) ?? [];
  const best = estimate ? [estimate.value] : [];
  const { min, max } = extentOf([points.map(([value]) => value), ends, best]);
  const log = min > 0 && max > LOG_RATIO * min;
  // Cut as it is drawn, on the axis's own scale, so that the axis holds no more than can be seen.
  const lines = below(
    points.map(([value, deviance]) => [log ? Math.log(value) : value, -deviance]),
    -top,
  ).map((line) => line.map(([at, depth]): Point => [log ? Math.exp(at) : at, -depth]));
  const title = isDerived ? label("Basic reproduction number, ", symbol("R_0")) : nameLabel(model, name);
  const x = { ...valueAxis([lines.flat().map(([value]) => value), ends, best], title, log), name };
  return {
    // The margin below zero keeps the estimate's marker off the frame.
    axes: { x, y: { label: label("Profile deviance"), scale: "linear", domain: [-0.06 * top, top] } },
    heading: estimate && headingOf(isDerived ? "R_0" : name, estimate.value, estimate.interval),
    draw: (frame) => [
      rules("y", [cutoff], frame, GUIDE_LINE, "cutoff"),
      rules("x", ends, frame, INTERVAL_END, "interval"),
      ...drawCurve(
        lines.map((line) => line.map(([u, v]): Point => [frame.x(u), frame.y(v)])),
        PROFILE,
        "profile",
      ),
      drawMarkers(
        ESTIMATE,
        best.map((value) => [frame.x(value), frame.y(0)]),
        "estimate",
      ),
    ],
  };
}

/** Points drawn between two that were computed. */
const BETWEEN = 8;

/** The root of the deviance is nearly straight between them, where the deviance itself is a parabola. */
function smoothed({ values, deviances }: Profile): Point[] {
  const roots = deviances.map((deviance) => Math.sqrt(Math.max(0, deviance)));
  return values.flatMap((value, i) =>
    Array.from({ length: i + 1 < values.length ? BETWEEN : 1 }, (_, k): Point => {
      const root = roots[i] + (k && (k / BETWEEN) * (roots[i + 1] - roots[i]));
      return [value + (k && (k / BETWEEN) * (values[i + 1] - value)), root * root];
    }),
  );
}
