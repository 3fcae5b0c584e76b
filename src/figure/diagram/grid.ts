// Gives each box a cell. Dagre finds the order of the disease, and moving one box at a time then straightens the arrows.

import { Graph, layout } from "@dagrejs/dagre";
import { range } from "d3-array";
import type { Point } from "../scene/marks.ts";
import { distance } from "../scene/shapes.ts";
import { cross, distanceTo } from "./geometry.ts";
import type { Wording } from "./wording.ts";

interface Tie {
  readonly from: number;
  readonly to: number;
  /** `main` enters an infected box or leaves one; `back` closes a cycle; a `cause` is a dashed line. */
  readonly kind: "main" | "side" | "back" | "cause";
}

/** Against an arrow's length in cells. Chosen by eye on the catalog. */
const COST = { slant: 0.7, detour: 1.6, crossing: 2.5, backward: 4, upright: 1.3, row: 0.5, cause: 0.3, rising: 0.05 };
/** The search takes about the fourth power of the number of boxes. */
const MOST_TO_IMPROVE = 16;
/** In cells: an arrow that passes nearer to a box's centre must go round. */
const CLEARANCE = 0.4;

/** A search from the first susceptible box, along the infection first, tells which arrows lead back. */
function tiesOf({ boxes, edges }: Wording): Tie[] {
  const ties: Tie[] = [];
  const moves = edges.flatMap(({ from, to, causes }) =>
    from === undefined || to === undefined || from === to ? [] : { from, to, causes },
  );
  const seen = new Set<number>();
  const isInfected = (box: number): number => Number(boxes[box].isInfected);
  const visit = (from: number, trail: readonly number[]): void => {
    if (seen.has(from)) return;
    seen.add(from);
    const targets = new Set(moves.filter((move) => move.from === from).map(({ to }) => to));
    for (const to of [...targets].sort((a, b) => isInfected(b) - isInfected(a))) {
      ties.push({ from, to, kind: trail.includes(to) ? "back" : isInfected(from) || isInfected(to) ? "main" : "side" });
      visit(to, [...trail, from]);
    }
  };
  const entered = new Set(moves.map(({ to }) => to));
  const susceptible = moves.filter(({ from, to }) => !isInfected(from) && isInfected(to)).map(({ from }) => from);
  const unentered = [...boxes.keys()].filter((box) => !entered.has(box));
  for (const box of [...unentered, ...susceptible.sort((a, b) => a - b), ...boxes.keys()]) visit(box, []);
  for (const { from, to = from, causes } of edges)
    for (const cause of causes) if (to !== undefined && cause !== to) ties.push({ from: cause, to, kind: "cause" });
  return ties;
}

function ranked(count: number, ties: readonly Tie[]): Point[] {
  const graph = new Graph();
  graph.setGraph({ rankdir: "LR", nodesep: 0, edgesep: 0, ranksep: 0, align: "UL" });
  for (const box of range(count)) graph.setNode(`${box}`, { width: 1, height: 1 });
  const isAlone = (box: number): boolean =>
    !ties.some(({ from, to, kind }) => kind !== "cause" && (from === box || to === box));
  for (const { from, to, kind } of ties)
    if (kind === "cause" ? isAlone(to) : kind !== "back")
      graph.setEdge(`${from}`, `${to}`, { weight: kind === "main" ? 2 : 1 });
  layout(graph);
  const places = range(count).map((box): { x: number; y: number } => graph.node(`${box}`));
  const columns = [...new Set(places.map(({ x }) => x))].sort((a, b) => a - b);
  const top = Math.min(...places.map(({ y }) => y));
  const cells: Point[] = [];
  for (const { x, y } of places) {
    const column = columns.indexOf(x);
    let row = Math.round(y - top);
    while (cells.some((cell) => cell[0] === column && cell[1] === row)) row++;
    cells.push([column, row]);
  }
  return cells;
}

/** Without empty rows and columns. */
function packed(cells: readonly Point[]): Point[] {
  const [columns, rows] = [0, 1].map((k) => [...new Set(cells.map((cell) => cell[k]))].sort((a, b) => a - b));
  return cells.map(([x, y]) => [columns.indexOf(x), rows.indexOf(y)]);
}

/** A chain that is too long for the page winds back and forth. */
function folded(cells: readonly Point[], most: number): Point[] {
  const rows = 1 + Math.max(...cells.map(([, y]) => y));
  return packed(
    cells.map(([x, y]) => {
      const band = Math.floor(x / most);
      return [band % 2 ? most - 1 - (x % most) : x % most, band * rows + y];
    }),
  );
}

function costOf(cells: readonly Point[], ties: readonly Tie[]): number {
  let cost = COST.row * new Set(cells.map(([, y]) => y)).size;
  const straight: [Point, Point][] = [];
  for (const { from, to, kind } of ties) {
    const [a, b] = [cells[from], cells[to]];
    const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
    if (kind === "cause") {
      cost += COST.cause * distance(a, b);
      continue;
    }
    cost += distance(a, b) * (kind === "main" ? 1 : 0.4) + (dx && dy ? COST.slant : 0) + (dy < 0 ? COST.rising : 0);
    if (kind === "main") cost += dx < 0 ? COST.backward : dx ? 0 : COST.upright;
    if (kind === "side" && dx < 0) cost += COST.upright;
    if (cells.some((cell) => cell !== a && cell !== b && distanceTo(cell, a, b) < CLEARANCE))
      cost += COST.detour * (kind === "main" || dy ? 2 : 1);
    else {
      for (const [c, d] of straight) if (cross(a, b, c, d)) cost += COST.crossing;
      straight.push([a, b]);
    }
  }
  return cost;
}

/** Moves a box to any cell, alone or with all that lie to its right, for as long as that helps. */
function improved(start: Point[], ties: readonly Tie[], most: number): Point[] {
  let [best, least] = [start, costOf(start, ties)];
  for (let before = Number.POSITIVE_INFINITY; least < before; ) {
    before = least;
    for (const box of best.keys()) {
      const base = best;
      const [columns, rows] = [0, 1].map((k) => 1 + Math.max(...base.map((cell) => cell[k])));
      for (const y of range(rows, -2, -1)) {
        for (const x of range(-1, columns + 1)) {
          const swapped = base.map(
            (cell, k): Point => (k === box ? [x, y] : cell[0] === x && cell[1] === y ? base[box] : cell),
          );
          const inserted = base.map(
            (cell, k): Point => (k === box ? [x, y] : cell[0] >= x ? [cell[0] + 1, cell[1]] : cell),
          );
          for (const cells of [swapped, inserted].map(packed)) {
            const cost = cells.every(([column]) => column < most) ? costOf(cells, ties) : least;
            if (cost < least - Number.EPSILON * least * ties.length) [best, least] = [cells, cost];
          }
        }
      }
    }
  }
  return best;
}

/** The column and the row of each box, in at `most` so many columns. */
export function cellsOf(wording: Wording, most: number): Point[] {
  const ties = tiesOf(wording);
  const cells = ranked(wording.boxes.length, ties);
  if (cells.length > MOST_TO_IMPROVE) return folded(cells, most);
  // Dagre leaves room for long arrows, which here go round. From its order alone the search often ends better.
  const stacked = cells.map(([x, y]): Point => [x, cells.filter((other) => other[0] === x && other[1] < y).length]);
  const [first, second] = [cells, stacked].map((start) => improved(folded(start, most), ties, most));
  return costOf(first, ties) < costOf(second, ties) ? first : second;
}
