import { range, sum } from "d3-array";
import { type Mark, type Paint, type Point, path, type Rect, text } from "../scene/marks.ts";
import { linePath, markerPath, rectPath, type Shape } from "../scene/shapes.ts";
import { INK, MARGIN, STROKE } from "../style.ts";
import { type Label, LEADING, MIDDLE, plainText, widest, wrap } from "../text/runs.ts";

export interface LegendEntry {
  readonly label: Label;
  /** Absent for a note. `width` is in ems. */
  readonly swatch?: { readonly width: number; draw(box: Rect): Mark[] };
}

export interface Marker extends Paint {
  readonly shape: Shape;
  readonly radius: number;
}

export function drawMarkers({ shape, radius, ...paint }: Marker, points: readonly Point[], role?: string): Mark {
  return path(points.map((point) => markerPath(shape, point, radius)).join(""), paint, role);
}

const centre = (box: Rect): Point => [box.x + box.width / 2, box.y + box.height / 2];

export function lineEntry(label: Label, paint: Paint): LegendEntry {
  const across = (box: Rect): Point[] => [box.x, box.x + box.width].map((x) => [x, centre(box)[1]]);
  return { label, swatch: { width: 2.2, draw: (box) => [path(linePath(across(box)), paint)] } };
}

export function markerEntry(label: Label, marker: Marker): LegendEntry {
  return { label, swatch: { width: 0.9, draw: (box) => [drawMarkers(marker, [centre(box)])] } };
}

export function areaEntry(label: Label, fill: string, pattern?: (box: Rect) => Mark[]): LegendEntry {
  const draw = (box: Rect): Mark[] => [
    path(rectPath(box), { fill }),
    ...(pattern?.(box) ?? []),
    path(rectPath(box), { stroke: INK.guide, width: STROKE.hair }),
  ];
  return { label, swatch: { width: 1.5, draw } };
}

/** In ems. */
const SWATCH_GAP = 0.45;
const COLUMN_GAP = 1.5;
const ROW_GAP = 0.15;

/** Entries in aligned columns below the panels, where they can hide no data. Lengths are in points. */
export function legendFor(
  all: readonly LegendEntry[],
  width: number,
  em: number,
): { height: number; draw(centreX: number, top: number): Mark[] } {
  const entries = [...new Map(all.map((entry) => [plainText(entry.label), entry])).values()].map((entry) => ({
    swatch: entry.swatch,
    lines: wrap(entry.label, width / em - 3),
  }));
  const columnsOf = (count: number): { indent: number; width: number }[] =>
    range(count).map((column) => {
      const members = entries.filter((_, i) => i % count === column);
      const indent = Math.max(...members.map(({ swatch }) => (swatch ? swatch.width + SWATCH_GAP : 0)));
      return { indent, width: indent + widest(members.flatMap((entry) => entry.lines)) + COLUMN_GAP };
    });
  const total = (count: number): number => (sum(columnsOf(count), (column) => column.width) - COLUMN_GAP) * em;
  const count =
    range(1, entries.length + 1)
      .map((rows) => Math.ceil(entries.length / rows))
      .find((each) => total(each) <= width) ?? 1;
  const heights = range(0, entries.length, count).map(
    (first) => Math.max(...entries.slice(first, first + count).map((entry) => entry.lines.length)) * LEADING + ROW_GAP,
  );
  const draw = (centreX: number, top: number): Mark[] => {
    const columns = columnsOf(count);
    const left = Math.max(MARGIN * em, Math.min(centreX - total(count) / 2, MARGIN * em + width - total(count)));
    return entries.flatMap(({ swatch, lines }, i) => {
      const { indent } = columns[i % count];
      const x = left + sum(columns.slice(0, i % count), (column) => column.width) * em;
      const y = top + (sum(heights.slice(0, Math.floor(i / count))) + LEADING / 2) * em;
      const box = swatch && {
        x: x + ((indent - SWATCH_GAP - swatch.width) / 2) * em,
        y: y - 0.45 * em,
        width: swatch.width * em,
        height: 0.9 * em,
      };
      return [
        ...(box ? swatch.draw(box) : []),
        ...lines.map((line, row) => text(line, [x + indent * em, y + (MIDDLE + row * LEADING) * em], "start")),
      ];
    });
  };
  return { height: sum(heights) * em, draw };
}
