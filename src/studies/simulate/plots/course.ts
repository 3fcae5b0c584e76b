import { bisectLeft } from "d3-array";
import { extentOf, valueAxis } from "../../../figure/layout/axis.ts";
import { fittingGrid } from "../../../figure/layout/grid.ts";
import { drawMarkers, type LegendEntry, lineEntry, markerEntry } from "../../../figure/layout/legend.ts";
import type { Panel, Plot } from "../../../figure/layout/panel.ts";
import type { FigureOptions } from "../../../figure/options.ts";
import { type Band, drawBand, drawEdges, intervalEntry } from "../../../figure/plots/bands.ts";
import { curvePaint, drawCurve, GUIDE_LINE, rules, trace } from "../../../figure/plots/curves.ts";
import { observation, seriesLabel, timeAxis } from "../../../figure/plots/observations.ts";
import type { Paint } from "../../../figure/scene/marks.ts";
import { INK, pageFor } from "../../../figure/style.ts";
import { chosen, nameLabel, valueLabel } from "../../../figure/text/labels.ts";
import { joined, type Label, label } from "../../../figure/text/runs.ts";
import { symbol } from "../../../figure/text/symbols.ts";
import { arrayOf } from "../../../model/elements.ts";
import { INCREASE, isRt, risingIn } from "../shown.ts";
import type { Simulation } from "../study.ts";
import { eventMarks } from "./events.ts";
import { bandsOf, columnsOf, familyOf, groupsOf } from "./family.ts";
import { type Quantity, quantitiesOf } from "./panels.ts";

/** One quantity: the model's curves, and what was observed. */
interface Course extends Quantity {
  readonly times: ArrayLike<number>;
  readonly curves: readonly ArrayLike<number>[];
  readonly bands: readonly Band[];
  /** One for each observation time. */
  readonly observed: readonly number[];
}

function valueAt(times: Float64Array, values: Float64Array, time: number): number {
  const i = bisectLeft(times, time);
  if (times[i] === time) return values[i];
  return values[i] - ((values[i] - values[i - 1]) * (times[i] - time)) / (times[i] - times[i - 1]);
}

function courseOf(
  { of, increase }: Quantity,
  simulation: Simulation,
  asked: Simulation,
  sampledRises?: Simulation,
): Course {
  const along = (from: Simulation, name = of) => ({
    times: from.times,
    curves: columnsOf(from, name),
    bands: bandsOf(from, name),
  });
  // A rise belongs to the rows that were asked for.
  if (risingIn(of)) return { of, increase: true, ...along(asked), observed: [] };
  const { data } = asked.study;
  const series = data?.series.find((each) => each.of === of && each.increase === increase);
  const observed = series?.values.map((value) => value ?? Number.NaN) ?? [];
  if (!increase || !data) return { of, increase, ...along(simulation), observed };
  if (sampledRises) return { of, increase, ...along(sampledRises, INCREASE + of), observed };
  // The first row's rise is since t = 0, so there is none if that is its time.
  const rises = (values: Float64Array): number[] =>
    data.times.map((time, i) =>
      time > 0
        ? valueAt(simulation.times, values, time) - valueAt(simulation.times, values, data.times[i - 1] ?? 0)
        : Number.NaN,
    );
  return { of, increase, times: data.times, curves: columnsOf(simulation, of).map(rises), bands: [], observed };
}

function titleOf({ of, increase }: Quantity, { model, study }: Simulation): Label {
  const rising = risingIn(of);
  const span = study.every ? label(" over Δ", valueLabel("t", study.every)) : " between output times";
  if (rising) return label("Increase in ", symbol(rising), span);
  if (isRt(model, of)) return label("Effective reproduction number, ", symbol("R_t"));
  return seriesLabel(model, { of, increase });
}

/** On one linear axis, would some quantity lie flat along the bottom? */
function anyDwarfed(courses: readonly Course[]): boolean {
  const sizes = courses
    .map(({ curves }) => extentOf(curves))
    .map(({ min, max }) => Math.max(-min, max))
    .filter((size) => size > 0);
  return Math.min(...sizes) < 0.02 * Math.max(...sizes);
}

/** What starts at zero passes through every decade in its first instant, and a log axis must not follow it down. */
function pastRise(times: Course["times"], curves: Course["curves"]): ArrayLike<number>[] {
  const first = bisectLeft(times, times[times.length - 1] / 200);
  return curves.map((values) => (values[0] === 0 ? Array.from(values).slice(first) : values));
}

/** Quantities against time: together where they are of a size and there is one run, else in a panel each. */
export function coursePlot(
  simulation: Simulation,
  asked: Simulation,
  options: FigureOptions,
  rises?: Simulation,
): Plot {
  const { model, study } = asked;
  const courses = quantitiesOf(study, model, options).map((quantity) => courseOf(quantity, simulation, asked, rises));
  const family = familyOf(simulation, options);
  const seen = study.data?.times ?? [];
  const x = timeAxis(model, simulation.times, study.data, options);
  const marks = eventMarks(asked, family.paints);

  const panel = (
    members: readonly Course[],
    title: Label,
    paintOf: (member: number, curve: number) => Paint,
  ): Panel => {
    const y = valueAxis(
      members.flatMap(({ times, curves, bands, observed }) => {
        const all = [...curves, ...bands.flatMap(({ low, high }) => [low, high])];
        return [...(options.logY ? pastRise(times, all) : all), observed];
      }),
      chosen(options.yLabel, title),
      options.logY,
    );
    const bands = members.flatMap(({ times, bands: own }, m) =>
      own.map((band, c) => ({ times, band, color: paintOf(m, c).stroke })),
    );
    return {
      axes: { x, y: { ...y, name: members.length > 1 ? undefined : members[0].of } },
      heading: options.yLabel !== undefined && members.length < courses.length ? title : undefined,
      draw: (frame) => [
        ...(bands.length > 1 ? [drawBand, drawEdges] : [drawBand]).flatMap((draw) =>
          bands.map(({ times, band, color }) => draw(times, band, frame, color)),
        ),
        ...marks.draw(frame),
        ...members.flatMap(({ of, times, curves, observed }, m) => [
          ...(isRt(model, of) && y.domain[0] < 1 && y.domain[1] > 1
            ? [rules("y", [1], frame, GUIDE_LINE, "threshold")]
            : []),
          drawMarkers(
            observation(members.length > 1 ? paintOf(m, 0).stroke : INK.text, seen.length),
            trace(seen, observed, frame).flat(),
            "observed",
          ),
          ...curves.flatMap((values, c) => drawCurve(trace(times, values, frame), paintOf(m, c))),
        ]),
      ],
    };
  };
  const observedEntry = courses.some(({ observed }) => observed.length)
    ? [markerEntry(label("Observed"), observation(INK.text, 0))]
    : [];
  const isSampled = courses[0].bands.length > 0;
  const notesFor = (color?: string): LegendEntry[] => [
    ...(isSampled ? [{ ...intervalEntry(color), label: label("95% interval around the median") }] : []),
    ...observedEntry,
    ...marks.legend,
  ];
  const array = arrayOf(courses[0].of);
  const isOneArray = courses.every(({ of, increase }) => !increase && of !== array && arrayOf(of) === array);
  const room = fittingGrid({ blocks: courses.length, facets: 1, bars: false }, pageFor(options, courses.length));
  const apart =
    options.panels ??
    (room !== undefined &&
      !isOneArray &&
      (isSampled || courses.some(({ of }) => isRt(model, of)) || (!options.logY && anyDwarfed(courses))));
  if (apart || simulation.curves.length > 1 || courses.length === 1) {
    const modelEntry =
      observedEntry.length && simulation.curves.length === 1 ? [lineEntry(label("Model"), family.paints[0])] : [];
    return {
      blocks: courses.map((course) => ({
        panels: [panel([course], titleOf(course, asked), (_, c) => family.paints[c])],
        colors: family.colors,
      })),
      legend: [
        ...modelEntry,
        ...family.legend,
        ...notesFor(simulation.curves.length > 1 ? undefined : family.paints[0].stroke),
      ],
      aspect: 0.7,
    };
  }
  if (isOneArray) {
    const groups = groupsOf(
      model,
      courses.map(({ of }) => of),
      options,
    );
    return {
      blocks: [
        { panels: [panel(courses, nameLabel(model, array), (member) => groups.paints[member])], colors: groups.colors },
      ],
      legend: [...groups.legend, ...notesFor(), ...family.legend],
      aspect: 0.66,
    };
  }
  const states = courses.every(
    ({ of, increase }) => !increase && model.states.some(({ name }) => of === name || of === arrayOf(name)),
  );
  const title =
    model.infected.length && states
      ? label("Compartment size")
      : courses.length <= 6
        ? joined(
            courses.map(({ of }) => symbol(of)),
            ", ",
          )
        : label("Value");
  return {
    blocks: [{ panels: [panel(courses, title, curvePaint)] }],
    legend: [
      ...courses.map((course, i) => lineEntry(titleOf(course, asked), curvePaint(i))),
      ...notesFor(),
      ...family.legend,
    ],
    aspect: 0.66,
  };
}
