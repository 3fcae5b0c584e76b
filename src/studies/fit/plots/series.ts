// One series of the data: the fit, and what it leaves over.
import { bisectLeft } from "d3-array";
import type { Observations } from "../../../engine/integration.ts";
import { extentOf, valueAxis } from "../../../figure/layout/axis.ts";
import { drawMarkers } from "../../../figure/layout/legend.ts";
import type { Panel } from "../../../figure/layout/panel.ts";
import type { FigureOptions } from "../../../figure/options.ts";
import { drawBand } from "../../../figure/plots/bands.ts";
import { drawCurve, rules, trace } from "../../../figure/plots/curves.ts";
import { observation, seriesLabel, timeAxis } from "../../../figure/plots/observations.ts";
import { path } from "../../../figure/scene/marks.ts";
import { rectPath } from "../../../figure/scene/shapes.ts";
import { INK, STROKE } from "../../../figure/style.ts";
import { chosen } from "../../../figure/text/labels.ts";
import { label } from "../../../figure/text/runs.ts";
import { symbol } from "../../../figure/text/symbols.ts";
import type { FitResult } from "../study.ts";
import { BAND, FITTED } from "./looks.ts";
import type { Overlays } from "./overlays.ts";

/** 95% of normal residuals lie within this many standard deviations. */
const NORMAL_95 = 1.96;
/** So that the band of the residuals has room around it, however well they behave. */
const LEAST_REACH = 2.5;
/** On a log axis the model is followed this far below the least observation, and no further into its tail. */
const BELOW_DATA = 0.1;

interface Course {
  readonly times: readonly number[];
  readonly values: readonly number[];
  readonly low: readonly number[];
  readonly high: readonly number[];
}

const numbers = (values: readonly (number | null)[]): number[] => values.map((value) => value ?? Number.NaN);

/** The band is known at the data's times alone. Between them it keeps its distance from the curve, or its ratio to it. */
function along(known: Course, times: readonly number[], values: readonly number[], byRatio: boolean): Course {
  const edge = (ends: readonly number[]): number[] =>
    times.map((time, i) => {
      const next = bisectLeft(known.times, time);
      if (known.times[next] === time) return ends[next];
      const share = (known.times[next] - time) / (known.times[next] - known.times[next - 1]);
      const from = (k: number): number =>
        byRatio ? (values[i] * ends[k]) / known.values[k] : values[i] + ends[k] - known.values[k];
      const level = share * from(next - 1) + (1 - share) * from(next);
      // A band of counts must not dip below zero on the way.
      return Math.min(ends[next - 1], ends[next], values[i]) >= 0 ? Math.max(0, level) : level;
    });
  return { times, values, low: edge(known.low), high: edge(known.high) };
}

export function seriesPanels(result: FitResult, k: number, options: FigureOptions, { dense }: Overlays): Panel[] {
  const data = result.study.data as Observations;
  const [{ times }, series, fitted] = [data, data.series[k], result.fitted[k]];
  const [observed, values, low, high, residuals] = [
    series.values,
    fitted.values,
    fitted.low,
    fitted.high,
    fitted.residuals,
  ].map(numbers);
  const known = { times, values, low, high };
  const smooth = series.increase ? undefined : dense?.curves.get(series.of);
  const course = dense && smooth ? along(known, dense.times, smooth, result.loss === "log-squares") : known;

  const x = timeAxis(result.model, [], data, options);
  const title = seriesLabel(result.model, series);
  const least = BELOW_DATA * extentOf([observed]).minPositive;
  const modelled = [course.values, course.low, course.high].map((column) =>
    options.logY && Number.isFinite(least) ? column.filter((value) => value >= least) : column,
  );
  const y = { ...valueAxis([observed, ...modelled], chosen(options.yLabel, title), options.logY), name: series.of };
  const { min, max } = extentOf([residuals]);
  const reach = Math.max(LEAST_REACH, -min, max);
  const marker = observation(INK.text, times.length);
  const subject = label(series.increase ? "the increase in " : "", symbol(series.of));
  return [
    {
      axes: { x, y },
      heading: label("Fit to ", subject),
      draw: (frame) => [
        drawBand(course.times, course, frame, FITTED.stroke),
        ...drawCurve(trace(course.times, course.values, frame), FITTED),
        drawMarkers(marker, trace(times, observed, frame).flat(), "observed"),
      ],
    },
    {
      axes: { x, y: valueAxis([[-reach, reach]], label("Standardized residual")) },
      heading: label("Residuals of ", subject),
      draw: (frame) => [
        path(rectPath({ ...frame.rect, y: frame.y(NORMAL_95), height: frame.y(-NORMAL_95) - frame.y(NORMAL_95) }), {
          fill: BAND,
        }),
        rules("y", [0], frame, { ...FITTED, width: STROKE.contour }),
        drawMarkers(marker, trace(times, residuals, frame).flat(), "residual"),
      ],
    },
  ];
}
