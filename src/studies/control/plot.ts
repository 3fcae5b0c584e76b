// The controls over time, and the states with and without them.

import { CURVE_COLORS } from "../../figure/colormaps.ts";
import { valueAxis } from "../../figure/layout/axis.ts";
import { lineEntry } from "../../figure/layout/legend.ts";
import type { Panel } from "../../figure/layout/panel.ts";
import { drawCurve, GUIDE_LINE, rules, trace } from "../../figure/plots/curves.ts";
import { timeAxis } from "../../figure/plots/observations.ts";
import type { Paint } from "../../figure/scene/marks.ts";
import { INK, STROKE } from "../../figure/style.ts";
import { nameLabel } from "../../figure/text/labels.ts";
import { numberLabel } from "../../figure/text/numbers.ts";
import { label } from "../../figure/text/runs.ts";
import { arrayOf } from "../../model/elements.ts";
import { declaredRange } from "../../run/axes.ts";
import type { Plotter } from "../kind.ts";
import { namesOf } from "./panels.ts";
import type { ByName, ControlResult, ControlStudy } from "./study.ts";

const CONTROL: Paint = { stroke: CURVE_COLORS[1], width: STROKE.curve };
const WITH: Paint = { stroke: CURVE_COLORS[0], width: STROKE.curve };
const WITHOUT: Paint = { stroke: INK.guide, width: STROKE.curve, dash: [4, 2] };
const BOUND: Paint = { ...GUIDE_LINE, dash: [0.8, 1.4] };

const totalOf = (lists: ByName, name: string): readonly number[] =>
  Object.entries(lists)
    .flatMap(([each, values]) => (each === name || arrayOf(each) === name ? [values] : []))
    .reduce((sum, values) => sum.map((value, k) => value + values[k]));

export const plotter: Plotter<ControlStudy, ControlResult> = {
  countPanels: (_, model, options) => ({ blocks: namesOf(model, options).length, facets: 1, bars: false }),
  plot({ model, dense, cost, baseline, status }, options) {
    const { times, controls, states, uncontrolled } = dense;
    const x = timeAxis(model, times, undefined, options);
    const panel = (name: string, curves: [readonly number[], Paint][], bounds: number[] = []): Panel => ({
      axes: {
        x,
        y: {
          ...valueAxis(
            [bounds, ...curves.map(([values]) => values)],
            nameLabel(model, name),
            options.logY && !bounds.length,
          ),
          name,
        },
      },
      draw: (frame) => [
        rules("y", bounds, frame, BOUND, "bound"),
        ...curves.flatMap(([values, paint]) => drawCurve(trace(times, values, frame), paint)),
      ],
    });
    const panelOf = (name: string): Panel => {
      const range = Object.hasOwn(controls, name) && declaredRange(model, name);
      if (range) return panel(name, [[controls[name], CONTROL]], [range.from, range.to]);
      return panel(name, [
        [totalOf(uncontrolled, name), WITHOUT],
        [totalOf(states, name), WITH],
      ]);
    };
    const names = namesOf(model, options);
    const costing = (value: number | null) => (value === null ? "" : label(", cost ", numberLabel(value, 5)));
    const ofControls = [lineEntry(label("Optimal control"), CONTROL), lineEntry(label("Bounds"), BOUND)];
    const ofStates = [
      lineEntry(label("With control", costing(cost)), WITH),
      lineEntry(label("Without", costing(baseline)), WITHOUT),
    ];
    const legend = [
      ...(names.some((name) => Object.hasOwn(controls, name)) ? ofControls : []),
      ...(names.some((name) => !Object.hasOwn(controls, name)) ? ofStates : []),
      ...(status === "ok"
        ? []
        : [{ label: label(status === "negative" ? "A compartment goes negative" : "The search has not converged") }]),
    ];
    return { blocks: names.map((name) => ({ panels: [panelOf(name)] })), legend, aspect: 0.65 };
  },
};
