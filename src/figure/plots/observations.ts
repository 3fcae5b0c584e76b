// What the figures share that set a model against data over time.
import type { Observations } from "../../engine/integration.ts";
import type { Model } from "../../model/model.ts";
import { type Axis, extentOf, valueAxis } from "../layout/axis.ts";
import { calendarOf, dateLabel } from "../layout/calendar.ts";
import type { Marker } from "../layout/legend.ts";
import type { FigureOptions } from "../options.ts";
import { INK, STROKE } from "../style.ts";
import { chosen, nameLabel, timeLabel } from "../text/labels.ts";
import { type Label, label } from "../text/runs.ts";
import { symbol } from "../text/symbols.ts";

/** Smaller where there are so many that they would merge. */
export const observation = (stroke: string | undefined, count: number): Marker => ({
  shape: "circle",
  radius: count > 100 ? 1.1 : 1.6,
  fill: INK.paper,
  stroke,
  width: STROKE.axis,
});

export const seriesLabel = (model: Model, { of, increase }: { of: string; increase: boolean }): Label =>
  increase ? label("Increase in ", symbol(of), " between observations") : nameLabel(model, of);

/** Holds `times` and the data, with a margin for their markers. It shows dates where the data had them. */
export function timeAxis(
  model: Model,
  times: ArrayLike<number>,
  data: Observations | undefined,
  options: FigureOptions,
): Axis {
  const seen = data?.times ?? [];
  const { min, max } = extentOf([times, seen]);
  const loose = valueAxis([[min, max]], []);
  const domain = seen.length || min === max ? loose.domain : ([min, max] as const);
  const calendar = calendarOf(data?.start, model.timeUnit, domain);
  const title = chosen(options.xLabel, calendar ? dateLabel(calendar, min, max) : timeLabel(model));
  return { ...loose, label: title, name: "t", domain, calendar };
}
