// A sweep is computed in passes from coarse to fine. The last is the study itself, and the others are only looked at.

import { type Axis, countOf } from "../../src/run/axes.ts";
import { gridOf } from "../../src/run/design.ts";
import type { SweepPlan } from "../../src/studies/sweep/plan.ts";

/** The first pass may compute for this long, which leaves time to draw it between two moves of a slider. */
const FIRST_PASS_MS = 5;
/** Fewer cells change the look of the axes; more take longer to draw than they are worth in a moving picture. */
const [FEWEST, MOST] = [22 ** 2, 56 ** 2];
/** For a model so slow that the fewest would be a long wait. */
const GLIMPSE = 6 ** 2;
const MANY_STATES = 20;
/** A wait that is noticed. */
export const LONG_MS = 500;
const GROWTH = 16;
/** Enough to share out evenly, and to show progress by. */
const TILES = 32;

/** `pace` is in milliseconds a cell, where it has been measured. */
export function firstPassCells(pace: number | undefined, states: number): number {
  if (pace === undefined) return states > MANY_STATES ? GLIMPSE : FEWEST;
  return pace * FEWEST > LONG_MS ? GLIMPSE : Math.min(MOST, Math.max(FEWEST, FIRST_PASS_MS / pace));
}

/** Where a cell is many runs: as many as need no wait, but at least a glimpse. */
export const dearPassCells = (pace = Number.POSITIVE_INFINITY): number =>
  Math.min(FEWEST, Math.max(GLIMPSE, LONG_MS / 5 / pace));

/** The passes before the last add an eighth to the work, or little more. */
export function nextPassCells(done: number, total: number, pace: number): number {
  return total * pace < LONG_MS || total <= GROWTH * done ? total : Math.min(GROWTH * done, total / 9);
}

/** The same plan with about `cells` cells, or the plan itself where that would save little. */
export function coarsened(plan: SweepPlan, cells: number): SweepPlan {
  // Later axes are facets, whose number must not change.
  const spread = plan.study.axes.filter((axis) => countOf(axis) > 1).slice(0, 2);
  const ranges = spread.filter((axis) => "count" in axis).sort((a, b) => a.count - b.count);
  let room = ranges.reduce((share, { count }) => share * count, cells / plan.cells);
  const counts = new Map<Axis, number>();
  for (const [k, axis] of ranges.entries()) {
    const count = Math.min(axis.count, Math.max(2, Math.round(room ** (1 / (ranges.length - k)))));
    counts.set(axis, count);
    room /= count;
  }
  const axes = plan.study.axes.map((axis) => (counts.has(axis) ? { ...axis, count: counts.get(axis) } : axis) as Axis);
  const grid = ranges.length ? gridOf(plan.model, axes, plan.job.set) : plan;
  if (2 * grid.cells > plan.cells) return plan;
  const tileSize = Math.ceil(grid.cells / TILES);
  return { ...plan, ...grid, study: { ...plan.study, axes }, tileSize, tiles: Math.ceil(grid.cells / tileSize) };
}
