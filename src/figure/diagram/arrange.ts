// Lays the arrows and their labels among the boxes: each in turn takes the cheapest of its routes or places. In ems.

import { sum } from "d3-array";
import type { Point, Rect } from "../scene/marks.ts";
import { between, distance, offset } from "../scene/shapes.ts";
import { type Label, LEADING, widest } from "../text/runs.ts";
import { angleOf, around, boundsOf, cross, distanceTo, enters, grown, type Line, overlap } from "./geometry.ts";
import { detours, loops, pointers, type Route, straight, stubs } from "./routes.ts";
import type { Edge, Wording } from "./wording.ts";

export interface Arrangement {
  readonly boxes: readonly Rect[];
  readonly arrows: readonly Line[];
  readonly dashes: readonly Line[];
  readonly labels: readonly { readonly lines: readonly Label[]; readonly rect: Rect }[];
  /** The labels that touch something, and the lines that pass through a box. */
  readonly clashes: number;
}

/** In ems of a line's length. */
const PRICE = { clash: 1000, label: 40, alongside: 30, crossing: 9 };
/** Between a label and its arrow, and the least between it and anything else. */
const LABEL_GAP = 0.3;
const CLEAR = 0.2;
/** Lines nearer than this read as one. */
const APART = 0.45;

interface Place {
  readonly rect: Rect;
  readonly price: number;
}

/** The options are tried by their own price, which `extra` can only raise. */
function cheapest<T extends { readonly price: number }>(options: readonly T[], extra: (option: T) => number): T {
  let [best, least] = [options[0], Number.POSITIVE_INFINITY];
  for (const option of options.toSorted((a, b) => a.price - b.price)) {
    if (option.price >= least) break;
    const total = option.price + extra(option);
    if (total < least) [best, least] = [option, total];
  }
  return best;
}

/** A label that clears `point` in the direction `angle`. */
function beside({ lines }: Edge, point: Point, angle: number): Rect {
  const [width, height] = [widest(lines), lines.length * LEADING];
  const reach = (Math.abs(Math.cos(angle)) * width + Math.abs(Math.sin(angle)) * height) / 2;
  return around(offset(point, angle, reach + LABEL_GAP), width, height);
}

const isStub = ({ from, to }: Edge): boolean => from === undefined || to === undefined;

function placesFor(edge: Edge, line: Line): Place[] {
  const along = line.slice(1).flatMap((b, k) => {
    const a = line[k];
    const angle = angleOf(a, b);
    // The longest stretch is best; then above or to the right, but below where dashed lines come from above.
    const short = line.length > 2 ? 12 / distance(a, b) : 0;
    return [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8].flatMap((share) =>
      [angle - Math.PI / 2, angle + Math.PI / 2].map((normal) => {
        const isUsual = Math.sin(normal) - 0.1 * Math.cos(normal) < 0 !== edge.causes.length > 0;
        const price = 1 + short + 6 * Math.abs(share - 0.5) + (isUsual ? 0 : 0.5);
        return { rect: beside(edge, between(a, b, share), normal), price };
      }),
    );
  });
  if (!isStub(edge)) return along;
  const [inner, tip] = edge.from === undefined ? [line[1], line[0]] : line;
  const angle = angleOf(inner, tip);
  const isLevel = Math.abs(Math.sin(angle)) < 0.1;
  return [
    { rect: beside(edge, tip, isLevel ? angle : (Math.sign(Math.sin(angle)) * Math.PI) / 2), price: 0 },
    ...along,
  ];
}

function contactsOf(line: Line, other: Line): number {
  let price = 0;
  for (let i = 1; i < line.length; i++) {
    for (let j = 1; j < other.length; j++) {
      const [a, b, c, d] = [line[i - 1], line[i], other[j - 1], other[j]];
      const near = [distanceTo(a, c, d), distanceTo(b, c, d), distanceTo(c, a, b), distanceTo(d, a, b)];
      const count = near.filter((gap) => gap < APART).length;
      price += count ? count * PRICE.alongside : cross(a, b, c, d) ? PRICE.crossing : 0;
    }
  }
  return price;
}

export function arrange({ edges }: Wording, boxes: readonly Rect[]): Arrangement {
  const arrows = new Map<Edge, Line>();
  const labels = new Map<Edge, Rect>();
  const dashes: { readonly edge: Edge; readonly line: Line }[] = [];
  // A line may touch the boxes at its ends, and must keep off the others.
  const [cores, halos] = [-0.05, APART].map((by) => boxes.map((box) => grown(box, by)));
  const boxesHit = (line: Line, ends: readonly (number | undefined)[]): number =>
    boxes.filter((_, k) => enters(line, (ends.includes(k) ? cores : halos)[k])).length;

  /** The dashed lines to one `target` may merge. */
  function linePrice(line: Line, ends: readonly (number | undefined)[], target?: Edge): number {
    const hit = boxesHit(line, ends);
    if (hit) return PRICE.clash * hit;
    const bounds = grown(boundsOf(line), APART);
    const contacts = (other: Line): number => (overlap(bounds, boundsOf(other)) ? contactsOf(line, other) : 0);
    const joins = (other: Line): boolean => distance(other[other.length - 1], line[line.length - 1]) < CLEAR;
    return (
      sum(arrows, ([edge, other]) => Math.max(0, contacts(other) - (edge === target ? PRICE.alongside : 0))) +
      sum(dashes, ({ edge, line: other }) => (edge === target && joins(other) ? 0 : contacts(other))) +
      PRICE.label * sum(labels, ([edge, rect]) => Number(enters(line, grown(rect, CLEAR))) / (isStub(edge) ? 1 : 4))
    );
  }

  function labelPrice(edge: Edge, rect: Rect): number {
    const others = [...labels].flatMap(([other, place]) => (other === edge ? [] : place));
    const lines = [
      ...[...arrows].flatMap(([other, line]) => (other === edge ? [] : [line])),
      ...dashes.map(({ line }) => line),
    ];
    const touches = (room: Rect): number =>
      [...boxes, ...others].filter((other) => overlap(room, other)).length +
      lines.filter((line) => enters(line, room)).length;
    const own = Number(enters(arrows.get(edge) ?? [], grown(rect, CLEAR)));
    // One that is nearly as close to another arrow as to its own could be taken for that one's.
    return PRICE.clash * (own + touches(grown(rect, CLEAR))) + 2 * touches(grown(rect, 2 * LABEL_GAP));
  }

  const placeOn = (edge: Edge, line: Line): Place =>
    cheapest(placesFor(edge, line), ({ rect }) => labelPrice(edge, rect));
  function lay(edge: Edge, routes: readonly Route[]): void {
    arrows.delete(edge);
    labels.delete(edge);
    const { line } = cheapest(routes, (route) => {
      const price = linePrice(route.line, [edge.from, edge.to]);
      if (price >= PRICE.clash) return 2 * price;
      const place = placeOn(edge, route.line);
      return price + place.price + labelPrice(edge, place.rect) / 10;
    });
    arrows.set(edge, line);
    labels.set(edge, placeOn(edge, line).rect);
  }

  function routesOf(edge: Edge): Route[] {
    const { from, to } = edge;
    if (from === undefined)
      return stubs(boxes[to as number], true).map(({ line, price }) => ({ line: line.toReversed(), price }));
    if (to === undefined) return stubs(boxes[from], false);
    if (from === to) return loops(boxes[from]);
    const isPaired = edges.some((other) => other.from === to && other.to === from);
    return [straight(boxes[from], boxes[to], isPaired), ...detours(boxes[from], boxes[to])];
  }

  const routes = new Map(edges.map((edge) => [edge, routesOf(edge)]));
  const best = (edge: Edge): Route => (routes.get(edge) as Route[])[0];
  const isDirect = (edge: Edge): boolean =>
    !isStub(edge) && edge.from !== edge.to && !boxesHit(best(edge).line, [edge.from, edge.to]);
  const turn = (edge: Edge): number => (isDirect(edge) ? 0 : edge.from === edge.to ? 1 : isStub(edge) ? 2 : 3);
  const ordered = edges.toSorted((a, b) => turn(a) - turn(b) || best(a).price - best(b).price);
  const layAll = (some: readonly Edge[]): void => {
    for (const edge of some) lay(edge, routes.get(edge) as Route[]);
  };
  layAll(ordered.filter((edge) => turn(edge) < 3));
  const point = (edge: Edge): void => {
    for (const cause of edge.causes) {
      const ways = pointers(boxes[cause], arrows.get(edge) as Line);
      if (ways.length) dashes.push({ edge, line: cheapest(ways, ({ line }) => linePrice(line, [cause], edge)).line });
    }
  };
  ordered.filter((edge) => turn(edge) < 3).forEach(point);
  const late = ordered.filter((edge) => turn(edge) === 3);
  layAll(late);
  late.forEach(point);
  // What came first did not know what would follow.
  layAll(ordered.filter((edge) => isStub(edge) && !edge.causes.length));
  for (const [edge, line] of [...arrows, ...arrows]) labels.set(edge, placeOn(edge, line).rect);

  return {
    boxes,
    arrows: [...arrows.values()],
    dashes: dashes.map(({ line }) => line),
    labels: [...labels].map(([{ lines }, rect]) => ({ lines, rect })),
    clashes:
      [...labels].filter(([edge, rect]) => labelPrice(edge, rect) >= PRICE.clash).length +
      [...arrows.values(), ...dashes.map(({ line }) => line)].filter((line) => cores.some((core) => enters(line, core)))
        .length,
  };
}
