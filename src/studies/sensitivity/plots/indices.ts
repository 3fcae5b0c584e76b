// Tornado and bar charts of sensitivity indices.

import { CURVE_COLORS } from "../../../figure/colormaps.ts";
import { type Axis, indexAxis } from "../../../figure/layout/axis.ts";
import { AXIS_LINE } from "../../../figure/layout/guide.ts";
import { areaEntry, lineEntry } from "../../../figure/layout/legend.ts";
import type { Frame, Panel, Plot } from "../../../figure/layout/panel.ts";
import type { FigureOptions } from "../../../figure/options.ts";
import { rules } from "../../../figure/plots/curves.ts";
import { type Mark, type Point, path, text } from "../../../figure/scene/marks.ts";
import { linePath, rectPath } from "../../../figure/scene/shapes.ts";
import { INK, STROKE } from "../../../figure/style.ts";
import { chosen, metricLabel, metricSymbol } from "../../../figure/text/labels.ts";
import { numberLabel } from "../../../figure/text/numbers.ts";
import { type Label, label, MIDDLE, textWidth } from "../../../figure/text/runs.ts";
import { symbol } from "../../../figure/text/symbols.ts";
import { type Indices, type Interval, ranked, type SensitivityResult } from "../result.ts";
import type { Method } from "../study.ts";

/** In a figure left to choose them. */
const MOST_ROWS = 24;
const [BLUE, RED] = CURVE_COLORS;
/** Both light enough for a black whisker to show. */
const PAIR = ["#3d95cc", "#b5daf0"] as const;

interface Bar {
  readonly value: number | null;
  readonly interval?: Interval | null;
}

/** One signed bar for an input, or a dark and a pale one. */
function barsOf(of: Indices[Method]): Bar[] {
  if ("elasticity" in of) return [{ value: of.elasticity }];
  if ("prcc" in of) return [{ value: of.prcc, interval: of.interval }];
  if ("mu" in of) return [{ value: of.muStar, interval: of.muStarInterval }, { value: of.sigma }];
  return [
    { value: of.total, interval: of.totalInterval },
    { value: of.first, interval: of.firstInterval },
  ];
}

const WORDING: Record<Method, { axis: string; pair?: readonly [Label, Label]; least: readonly number[] }> = {
  local: { axis: "Elasticity of ", least: [0] },
  prcc: { axis: "PRCC with ", least: [-1, 1] },
  sobol: { axis: "Sobol index of ", pair: [label("Total"), label("First order")], least: [0, 0.1] },
  morris: {
    axis: "Elementary effect on ",
    pair: [label("Mean size, ", symbol("mu"), "*"), label("Standard deviation, ", symbol("sigma"))],
    least: [0],
  },
};

function indexAxisOf(bars: readonly Bar[], least: readonly number[], title: Label): Axis {
  const values = [...least, ...bars.flatMap(({ value, interval }) => [value ?? 0, ...(interval ?? [])])];
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const margin = 0.04 * (high - low);
  return { label: title, scale: "linear", domain: margin ? [low - margin, high + margin] : [-1, 1] };
}

/** An elasticity, since most are too small to read off a bar. */
const brief = (value: number): Label => numberLabel(value, Math.abs(value) < 0.1 ? 2 : 3);

/** A note on the empty side of the zero line, or else past the end of the bar. */
function note(words: Label, value: number, row: number, { x, y, rect, page: { em } }: Frame): Mark[] {
  const places = [
    [x(0), -Math.sign(value) || 1],
    [x(value), Math.sign(value) || -1],
  ];
  const reach = (textWidth(words) + 0.5) * em;
  const place = places.find(
    ([from, side]) => from + side * reach > rect.x && from + side * reach < rect.x + rect.width,
  );
  return place
    ? [text(words, [place[0] + place[1] * 0.35 * em, y(row) + MIDDLE * em], place[1] > 0 ? "start" : "end")]
    : [];
}

function drawRow(bars: readonly Bar[], row: number, frame: Frame, numbered: boolean): Mark[] {
  if (bars[0].value === null) return note(label("not defined"), 0, row, frame);
  const { x, y } = frame;
  const thickness = (bars.length > 1 ? 0.78 : 0.68) / bars.length;
  return bars.flatMap(({ value, interval }, k) => {
    const [middle, end] = [row + (k - (bars.length - 1) / 2) * thickness, value ?? 0];
    const [top, bottom] = [y(middle - thickness / 2), y(middle + thickness / 2)];
    const box = { x: Math.min(x(0), x(end)), y: top, width: Math.abs(x(end) - x(0)), height: bottom - top };
    const cap = (at: number): Point[] => [-1, 1].map((side) => [x(at), y(middle + (side * thickness) / 4)]);
    const whisker =
      interval && x(interval[1]) - x(interval[0]) > 0.01
        ? [interval.map((at): Point => [x(at), y(middle)]), ...interval.map(cap)]
        : [];
    return [
      path(rectPath(box), { fill: bars.length > 1 ? PAIR[k] : end > 0 ? RED : BLUE }, "bar"),
      path(linePath(...whisker), AXIS_LINE, "interval"),
      ...(numbered ? note(brief(end), end, row, frame) : []),
    ];
  });
}

/** A panel for each metric, with its weightiest input at the top. */
export function indexPlot(result: SensitivityResult, options: FigureOptions): Plot {
  const { model, method, results, study } = result;
  const { axis, pair, least } = WORDING[method];
  const count = options.only?.length ?? Math.min(MOST_ROWS, result.inputs.length);
  const panels = result.samples.metrics.map((metric): Panel => {
    const inputs = ranked(results[metric.name])
      .filter(([name]) => options.only?.includes(name) ?? true)
      .slice(0, count);
    const rows = inputs.map(([, indices]) => barsOf(indices));
    const isNumbered = method === "local";
    // Numbers need room on both sides of zero.
    const widest = Math.max(...rows.map(([{ value }]) => Math.abs(value ?? 0)));
    const x = indexAxisOf(
      rows.flat(),
      isNumbered ? [-0.5 * widest, 0.5 * widest] : least,
      chosen(options.xLabel, label(axis, metricSymbol(metric))),
    );
    const y: Axis = {
      ...indexAxis(
        inputs.map(([name]) => symbol(name)),
        chosen(options.yLabel, []),
      ),
      domain: [count - 0.4, -0.6],
    };
    return {
      axes: { x, y },
      metric: metric.name,
      heading: study.metrics.length > 1 ? metricLabel(model, metric) : undefined,
      draw: (frame) => [
        rules("y", isNumbered ? [] : [...rows.keys()].filter((row) => rows[row][0].value !== null), frame, {
          stroke: INK.grid,
          width: STROKE.hair,
        }),
        ...rows.flatMap((bars, row) => drawRow(bars, row, frame, isNumbered)),
        rules("x", [0], frame, AXIS_LINE),
      ],
    };
  });
  const legend = [
    ...(pair ? pair.map((name, k) => areaEntry(name, PAIR[k])) : []),
    ...(method === "local" ? [] : [lineEntry(label("95% interval"), AXIS_LINE)]),
    ...(count < result.inputs.length && !options.only
      ? [{ label: label(`The first ${count} of ${result.inputs.length} inputs`) }]
      : []),
  ];
  return {
    blocks: panels.map((panel) => ({ panels: [panel] })),
    legend,
    aspect: 0.7,
    height: Math.max(6, (pair ? 1.9 : 1.45) * count),
  };
}
