import { range, sum } from "d3-array";
import type { PanelGeometry, ScaleGeometry } from "../figure.ts";
import { type Mark, path, type Rect, text } from "../scene/marks.ts";
import { rectPath } from "../scene/shapes.ts";
import { MARGIN, type Page } from "../style.ts";
import { type Label, LEADING, label, wrap } from "../text/runs.ts";
import { type Axis, scaleOf } from "./axis.ts";
import { type ColorScale, colorbarFor } from "./colorbar.ts";
import { gridFor, type PanelCount } from "./grid.ts";
import { AXIS_LINE, type Guide, guideFor } from "./guide.ts";
import { legendFor } from "./legend.ts";
import type { Panel, Plot } from "./panel.ts";

/** A panel's place in the grid. */
interface Slot {
  readonly panel: Panel;
  readonly row: number;
  readonly column: number;
  readonly heading: Label;
  /** A neighbouring facet carries the numbers of this axis. */
  readonly bareX: boolean;
  readonly bareY: boolean;
  /** Set for the panel that has the colour bar at its right. */
  readonly colors?: ColorScale;
}

function letter(index: number): string {
  return (index >= 26 ? letter(Math.floor(index / 26) - 1) : "") + String.fromCharCode(97 + (index % 26));
}

function slotsOf({ blocks, sharedY = false }: Plot, columns: number): Slot[] {
  return blocks.flatMap(({ panels, colors }, b) =>
    panels.map((panel, i) => {
      const facets = panels.length;
      const place = facets > 1 ? b * columns * Math.ceil(facets / columns) + i : b;
      const tag: Label = blocks.length * facets > 1 ? [{ text: `(${letter(b * facets + i)})`, face: "bold" }] : [];
      return {
        panel,
        row: Math.floor(place / columns),
        column: place % columns,
        heading: panel.heading?.length ? label(tag, " ", panel.heading) : tag,
        bareX: i + columns < facets,
        bareY: place % columns > 0 && (facets > 1 || sharedY),
        colors: i === Math.min(facets, columns) - 1 ? colors : undefined,
      };
    }),
  );
}

interface Trimmings {
  readonly x?: Guide;
  readonly y?: Guide;
  readonly bar?: ReturnType<typeof colorbarFor>;
  readonly heading: readonly Label[];
}

function trimmingsOf(
  { panel: { axes }, heading, bareX, bareY, colors }: Slot,
  width: number,
  height: number,
  em: number,
): Trimmings {
  return {
    x: axes && guideFor(axes.x, "bottom", width, em, bareX),
    y: axes && guideFor(axes.y, "left", height, em, bareY),
    bar: colors && colorbarFor(colors, height, em),
    heading: wrap(heading, width / em, 2),
  };
}

const geometryOf = ({ name, scale, domain, values }: Axis): ScaleGeometry => ({ name, scale, domain, values });

export interface Layout {
  readonly height: number;
  readonly marks: readonly Mark[];
  readonly panels: readonly PanelGeometry[];
}

export const countOfPanels = ({ blocks, paired }: Plot): PanelCount => ({
  paired,
  blocks: blocks.length,
  facets: blocks[0].panels.length,
  bars: blocks.some((block) => block.colors),
});

/** `width` is in ems. */
export const titleLines = (title: Label, width: number): Label[] =>
  wrap(
    title.map((run) => ({ ...run, face: run.face ?? "bold" })),
    width,
  );

/** Fits equal plot areas, their labels, the title and the legend to the page. */
export function layOut(plot: Plot, title: Label, page: Page): Layout {
  const { em } = page;
  const facets = plot.blocks[0].panels.length;
  const { columns, rows } = gridFor(countOfPanels(plot), page);
  const slots = slotsOf(plot, columns);
  const inner = page.width - 2 * MARGIN * em;
  const [gapX, gapY] = facets > 1 ? [0.3 * em, 0.3 * em] : [1.4 * em, 0.6 * em];
  const heading = titleLines(title, inner / em);
  const header = MARGIN * em + (heading.length ? (heading.length * LEADING + 0.4) * em : 0);
  const legend = legendFor(plot.legend, inner, em);
  const footer = MARGIN * em + (legend.height ? legend.height + 0.5 * em : 0);

  // Ticks and line breaks depend on the plot area, and it on them. Margins only grow, so this settles.
  const [left, right] = [0, 1].map(() => new Array<number>(columns).fill(0));
  const [top, bottom] = [0, 1].map(() => new Array<number>(rows).fill(0));
  let [width, height, grew] = [0, 0, true];
  let trimmings: Trimmings[] = [];
  const grow = (margins: number[], i: number, ...needs: (number | undefined)[]): void => {
    const needed = Math.max(...needs.map((need) => need ?? 0));
    // The border takes up a slight excess, which spares many rounds.
    if (needed > margins[i] + 0.05 * em) [margins[i], grew] = [needed, true];
  };
  while (grew) {
    grew = false;
    width = Math.max(em, (inner - sum(left) - sum(right) - (columns - 1) * gapX) / columns);
    const room = (page.maxHeight - header - footer - sum(top) - sum(bottom) - (rows - 1) * gapY) / rows;
    const liked = plot.height ? plot.height * em : Math.max(plot.aspect * width, 7 * em);
    height = Math.max(3 * em, page.height === undefined ? Math.min(room, liked) : room);
    trimmings = slots.map((slot) => trimmingsOf(slot, width, height, em));
    for (const [i, { x, y, bar, heading }] of trimmings.entries()) {
      const { row, column } = slots[i];
      grow(left, column, y?.depth, x?.overhang[0]);
      grow(right, column, bar?.depth, x?.overhang[1]);
      grow(top, row, (heading.length * LEADING + 0.35) * em, y?.overhang[1], bar && 0.7 * em);
      grow(bottom, row, x?.depth);
    }
  }

  const xs = range(columns).map(
    (c) => MARGIN * em + sum(left.slice(0, c + 1)) + sum(right.slice(0, c)) + c * (width + gapX),
  );
  const ys = range(rows).map((r) => header + sum(top.slice(0, r + 1)) + sum(bottom.slice(0, r)) + r * (height + gapY));
  const rects = slots.map(({ row, column }): Rect => ({ x: xs[column], y: ys[row], width, height }));
  const marks = slots.flatMap(({ panel, column }, i): Mark[] => {
    const [rect, { x, y, bar, heading }] = [rects[i], trimmings[i]];
    const scales = panel.axes
      ? { x: scaleOf(panel.axes.x, rect.x, rect.x + width), y: scaleOf(panel.axes.y, rect.y + height, rect.y) }
      : { x: Number, y: Number };
    return [
      ...heading.map((line, n) =>
        text(line, [rect.x, rect.y - (0.55 + (heading.length - 1 - n) * LEADING) * em], "start"),
      ),
      ...panel.draw({ rect, ...scales, page }),
      ...(panel.axes ? [path(rectPath(rect), AXIS_LINE, "frame")] : []),
      ...(x?.draw(rect) ?? []),
      ...(y?.draw(rect, left[column]) ?? []),
      ...(bar?.draw(rect) ?? []),
    ];
  });
  const end = ys[rows - 1] + height + bottom[rows - 1];
  return {
    height: page.height ?? end + footer,
    marks: [
      ...heading.map((line, n) => text(line, [page.width / 2, (MARGIN + 0.9 + n * LEADING) * em], "middle")),
      ...marks,
      ...legend.draw((xs[0] + xs[columns - 1] + width) / 2, end + 0.5 * em),
    ],
    panels: slots.map(({ panel: { axes, metric, fixed = [] } }, i) => ({
      rect: rects[i],
      x: axes && geometryOf(axes.x),
      y: axes && geometryOf(axes.y),
      metric,
      fixed,
    })),
  };
}
