import { type LegendEntry, lineEntry } from "../../../figure/layout/legend.ts";
import type { Frame } from "../../../figure/layout/panel.ts";
import { rules } from "../../../figure/plots/curves.ts";
import type { Mark, Paint } from "../../../figure/scene/marks.ts";
import { INK, STROKE } from "../../../figure/style.ts";
import { label } from "../../../figure/text/runs.ts";
import type { Simulation } from "../study.ts";

const EVENT: Paint = { stroke: INK.guide, width: STROKE.axis, dash: [0.8, 1.4] };
/** More lines across a panel than this would hide its curves, and become ticks along its top. */
const MOST_LINES = 20;
/** In points. */
const TICK = 3;

/** A line at each time at which every curve has an event, and for the others a tick in the colour of their curve. */
export function eventMarks(
  { curves, study }: Simulation,
  paints: readonly Paint[],
): { legend: LegendEntry[]; draw(frame: Frame): Mark[] } {
  const all = curves.map(({ events = [] }) => new Set(events.filter((time) => time >= (study.from ?? 0))));
  if (all.every(({ size }) => !size)) return { legend: [], draw: () => [] };
  const shared = new Set([...all[0]].filter((time) => all.every((times) => times.has(time))));
  const hasLines = shared.size > 0 && shared.size <= MOST_LINES;
  const own = all.map((times) => [...times].filter((time) => !shared.has(time)));
  const hasTicks = !hasLines || own.some(({ length }) => length);
  const ticks = (times: readonly number[], frame: Frame, stroke?: string): Mark =>
    rules("x", times, { ...frame, rect: { ...frame.rect, height: TICK } }, { stroke, width: STROKE.curve }, "events");
  return {
    legend: [
      ...(hasLines ? [lineEntry(label("Event"), EVENT)] : []),
      ...(hasTicks ? [{ label: label("Ticks at the top mark events") }] : []),
    ],
    draw: (frame) => [
      hasLines ? rules("x", [...shared], frame, EVENT, "events") : ticks([...shared], frame, INK.guide),
      ...own.map((times, curve) => ticks(times, frame, paints[curve].stroke)),
    ],
  };
}
