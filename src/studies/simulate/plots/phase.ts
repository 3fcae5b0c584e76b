import { type Axis, extentOf, valueAxis } from "../../../figure/layout/axis.ts";
import { drawMarkers, type Marker, markerEntry } from "../../../figure/layout/legend.ts";
import type { Frame, Panel, Plot } from "../../../figure/layout/panel.ts";
import type { FigureOptions } from "../../../figure/options.ts";
import { dot, drawCurve, stretches } from "../../../figure/plots/curves.ts";
import { type Mark, type Point, path } from "../../../figure/scene/marks.ts";
import { measureLine, offset, polygonPath } from "../../../figure/scene/shapes.ts";
import { INK, STROKE } from "../../../figure/style.ts";
import { chosen, nameLabel } from "../../../figure/text/labels.ts";
import { label } from "../../../figure/text/runs.ts";
import { totalOf } from "../../../model/elements.ts";
import type { Simulation } from "../study.ts";
import { boxFor } from "./box.ts";
import { columnsOf, familyOf } from "./family.ts";
import type { MarkedEquilibrium, Overlays } from "./overlays.ts";

/** How many times its own width an axis may stretch to take in an equilibrium. */
const REACH = 4;

function markerOf({ endemic, stability }: MarkedEquilibrium): Marker {
  const fill = { stable: INK.text, unstable: INK.paper, neutral: INK.missing }[stability];
  return { shape: endemic ? "diamond" : "square", radius: 2.2, fill, stroke: INK.text, width: STROKE.contour };
}

/** Arrowheads that show the direction of time. */
function arrows(points: readonly Point[], fill: string | undefined): Mark[] {
  const { length, at } = measureLine(points);
  return (
    length < 15 ? [] : length < 120 ? [length / 2] : [Math.min(0.25 * length, 70), Math.min(0.65 * length, 260)]
  ).map((along) => {
    const [from, to] = [at(along - 2), at(along + 2)];
    const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
    const corners = [
      [3, 0],
      [-2.5, 2.1],
      [-1.4, 0],
      [-2.5, -2.1],
    ];
    return path(polygonPath(corners.map(([ahead, aside]) => offset(at(along), angle, ahead, aside))), { fill });
  });
}

/** Two or three states against each other, with the equilibria that lie near the trajectories. */
export function phasePlot(
  simulation: Simulation,
  names: readonly string[],
  options: FigureOptions,
  overlays: Overlays,
): Plot {
  const { model, times } = simulation;
  const family = familyOf(simulation, options);
  const columns = names.map((name) => columnsOf(simulation, name));
  const extents = columns.map(extentOf);
  const logs = names.map((_, i) => Boolean(options.logY) && i === names.length - 1);
  const placed = (overlays.equilibria ?? [])
    .map((each) => ({
      ...each,
      at: names.map((name) =>
        totalOf(model, name, (element) => each.state[model.states.findIndex((state) => state.name === element)]),
      ),
    }))
    .filter(({ at }) => at.every(Number.isFinite));
  const near = placed.filter(({ at }) =>
    extents.every(({ min, max }, i) => {
      const reach = REACH * (max - min);
      return at[i] >= min - reach && at[i] <= max + reach && !(logs[i] && at[i] <= 0);
    }),
  );
  const axes = names.map((name, i): Axis => {
    const title = chosen([options.xLabel, options.yLabel][i], nameLabel(model, name));
    return { ...valueAxis([...columns[i], near.map(({ at }) => at[i])], title, logs[i]), name };
  });

  const content = (project: (values: readonly number[]) => Point): Mark[] => [
    ...family.paints.flatMap((paint, c) => {
      const lines = stretches(times.length, (i) => project(columns.map((each) => each[c][i])));
      const start = stretches(1, () => project(columns.map((each) => each[c][0]))).flat();
      return [
        ...drawCurve(lines, paint),
        ...(family.colors || !lines.length ? [] : arrows(lines[0], paint.stroke)),
        drawMarkers(dot(paint.stroke, 1.9), start, "start"),
      ];
    }),
    ...near.map((each) => drawMarkers(markerOf(each), [project(each.at)], "equilibrium")),
  ];
  const inBox = (frame: Frame): Mark[] => {
    const box = boxFor(axes, frame.rect, frame.page.em);
    return [...box.marks, ...content(box.project)];
  };
  const panel: Panel =
    axes.length > 2
      ? { draw: inBox }
      : { axes: { x: axes[0], y: axes[1] }, draw: ({ x, y }) => content(([u, v]) => [x(u), y(v)]) };
  const kind = ({ endemic }: MarkedEquilibrium): string =>
    !model.infected.length ? "Equilibrium" : endemic ? "Endemic equilibrium" : "Disease-free equilibrium";
  const legend = [
    ...family.legend,
    markerEntry(label("Start"), dot(family.paints.length > 1 ? INK.guide : family.paints[0].stroke, 1.9)),
    ...near.map((each) => markerEntry(label(`${kind(each)}, ${each.stability}`), markerOf(each))),
    ...placed.filter((each) => !near.includes(each)).map((each) => ({ label: label(`${kind(each)} beyond the axes`) })),
  ];
  return { blocks: [{ panels: [panel], colors: family.colors }], legend, aspect: axes.length > 2 ? 0.85 : 0.8 };
}
