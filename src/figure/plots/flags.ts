import { range } from "d3-array";
import { STATUSES, type Status } from "../../engine/status.ts";
import { areaEntry, type LegendEntry } from "../layout/legend.ts";
import { type Mark, type Point, path, type Rect } from "../scene/marks.ts";
import { between, distance, linePath } from "../scene/shapes.ts";
import { INK, STROKE } from "../style.ts";
import { label } from "../text/runs.ts";

type Slope = "rising" | "falling" | "level";

interface Flag {
  readonly status: Status;
  readonly name: string;
  readonly slopes: readonly Slope[];
  /** The cell has a value, whose colour shows through a dashed pattern. */
  readonly kept: boolean;
}

const FLAGS: readonly Flag[] = [
  { status: "unstable", name: "Unstable equilibrium", slopes: ["rising"], kept: true },
  { status: "negative", name: "Negative compartment", slopes: ["falling"], kept: true },
  { status: "doubtful", name: "Search in doubt", slopes: ["rising", "falling"], kept: true },
  { status: "partial", name: "Some samples have no value", slopes: ["level"], kept: true },
  { status: "no-cycle", name: "No cycle", slopes: [], kept: false },
  { status: "no-dfe", name: "No disease-free state", slopes: ["falling"], kept: false },
  { status: "failed", name: "Computation failed", slopes: ["rising", "falling"], kept: false },
  { status: "invalid", name: "Invalid parameters", slopes: ["rising"], kept: false },
];

/** In points: between lines along an edge, and between the places tested along a line. */
const SPACING = 4.2;
const STEP = 0.2;

function ruling(slope: Slope, { x, y, width, height }: Rect): Point[][] {
  if (slope === "level")
    return range(SPACING / 4, height, SPACING).map((down) => [x, x + width].map((across) => [across, y + down]));
  return range(SPACING / 2, width + height, SPACING).map((c) =>
    [Math.max(0, c - height), Math.min(width, c)].map((u) => [
      x + u,
      slope === "rising" ? y + c - u : y + height - c + u,
    ]),
  );
}

/** Plain strokes, cut to the region: patterns and masks are where renderers disagree. */
function hatch({ status, slopes, kept }: Flag, rect: Rect, covers: (point: Point) => boolean): Mark[] {
  const strokes: Point[][] = [];
  for (const [from, to] of slopes.flatMap((slope) => ruling(slope, rect))) {
    const steps = Math.ceil(distance(from, to) / STEP);
    let start = -1;
    for (let i = 0; i <= steps; i++) {
      const inside = i < steps && covers(between(from, to, (i + 0.5) / steps));
      if (inside && start < 0) start = i;
      if (inside || start < 0) continue;
      strokes.push([between(from, to, start / steps), between(from, to, i / steps)]);
      start = -1;
    }
  }
  const d = linePath(...strokes);
  // Over a colour map, grey alone would vanish somewhere along the scale.
  const casing = path(kept ? d : "", { stroke: INK.paper, width: STROKE.axis });
  return [
    casing,
    path(
      d,
      { stroke: INK.guide, width: kept ? STROKE.axis : STROKE.hair, dash: kept ? [1.5, 1.5] : undefined },
      status,
    ),
  ];
}

export interface Flags {
  readonly legend: readonly LegendEntry[];
  /** `cellAt` gives the index of the cell under a point. */
  draw(rect: Rect, cellAt: (point: Point) => number): Mark[];
}

const FROZEN_NOTE: LegendEntry = { label: label("Rates frozen at ", [{ text: "t", face: "italic" }], " = 0") };

/** The patterns for a status column. `ground` is the colour that lies under cells without a value. */
export function flagsOf(statuses: Uint8Array, ground: string, except?: Status): Flags {
  const occurs = (status: Status): boolean => status !== except && statuses.includes(STATUSES.indexOf(status));
  const flags = FLAGS.filter((flag) => occurs(flag.status));
  return {
    legend: [
      ...flags.map((flag) =>
        areaEntry(label(flag.name), flag.kept ? INK.paper : ground, (box) => hatch(flag, box, () => true)),
      ),
      ...(occurs("frozen") ? [FROZEN_NOTE] : []),
      ...(occurs("shares") ? [{ label: label("In shares of a changing total") }] : []),
    ],
    draw: (rect, cellAt) =>
      flags.flatMap((flag) => {
        const code = STATUSES.indexOf(flag.status);
        return hatch(flag, rect, (point) => statuses[cellAt(point)] === code);
      }),
  };
}
