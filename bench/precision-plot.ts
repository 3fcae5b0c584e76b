// Draws the work-precision plot with the package's own figure layer, which is not public at this level.
import { assets } from "../src/figure/assets.node.ts";
import { fontElement } from "../src/figure/export.ts";
import { valueAxis } from "../src/figure/layout/axis.ts";
import { drawMarkers, lineEntry } from "../src/figure/layout/legend.ts";
import { layOut } from "../src/figure/layout/page.ts";
import type { Frame } from "../src/figure/layout/panel.ts";
import { curvePaint, dot, drawCurve, trace } from "../src/figure/plots/curves.ts";
import type { Mark } from "../src/figure/scene/marks.ts";
import { writeSvg } from "../src/figure/scene/svg.ts";
import { pageFor } from "../src/figure/style.ts";
import { label } from "../src/figure/text/runs.ts";

interface Curve {
  readonly name: string;
  readonly errors: readonly number[];
  readonly times: readonly number[];
}

export async function plotPrecision(curves: readonly Curve[]): Promise<string> {
  const axisOf = (part: "errors" | "times", title: string) =>
    valueAxis(
      curves.map((curve) => curve[part]),
      label(title),
      true,
    );
  const axes = { x: axisOf("errors", "Largest relative error"), y: axisOf("times", "Time for a cell (μs)") };
  const draw = (frame: Frame): Mark[] =>
    curves.flatMap(({ errors, times }, n) => {
      const lines = trace(errors, times, frame);
      return [...drawCurve(lines, curvePaint(n)), drawMarkers(dot(curvePaint(n).stroke), lines.flat())];
    });
  const legend = curves.map(({ name }, n) => lineEntry(label(name), curvePaint(n)));
  const page = pageFor({ width: 120 }, 1);
  const { height, marks } = layOut({ blocks: [{ panels: [{ axes, draw }] }], legend, aspect: 0.7 }, [], page);
  const scene = { width: page.width, height, em: page.em, title: "Work and precision", marks };
  return writeSvg(scene, await fontElement(scene, assets));
}
