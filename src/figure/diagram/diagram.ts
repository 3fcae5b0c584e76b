import { chartOf, compartmentsOf } from "../../model/flows/chart.ts";
import { withCommas } from "../../model/limits.ts";
import type { Model } from "../../model/model.ts";
import { resized } from "../../model/parse.ts";
import { checkSet, present } from "../../run/settings.ts";
import { checkPixels, checkSize } from "../check.ts";
import { drawingOf } from "../draw.ts";
import type { Drawing } from "../figure.ts";
import { titleLines } from "../layout/page.ts";
import type { FigureOptions } from "../options.ts";
import { refuse } from "../refuse.ts";
import { text } from "../scene/marks.ts";
import { MARGIN, type Page, pageFor } from "../style.ts";
import { type Label, LEADING, label, plainText, textWidth, tidy, wrap } from "../text/runs.ts";
import { userText } from "../text/symbols.ts";
import { type Fitted, fitTo } from "./fit.ts";
import { paint } from "./paint.ts";

/** All that decides a diagram. It has no result, and so is none of the kinds of study that compute. */
export interface DiagramStudy {
  readonly format: "episweep-study";
  readonly version: 1;
  readonly kind: "diagram";
  readonly model: string;
  readonly set: Readonly<Record<string, number>>;
  readonly figure?: FigureOptions;
}

export type Diagram = Drawing<DiagramStudy>;

/** Past the first two no page is legible. The last keeps the matching of terms to seconds. */
const MOST = { boxes: 40, arrows: 150, states: 2000 };
/** In ems: from baseline to baseline in the key, whose lines have subscripts, and the space above it. */
const KEY = { leading: 1.45, gap: 0.9 };
/** More than any entry of the key needs in one column. */
const KEY_LINES = 12;

function checkCount(count: number, most: number, what: string): void {
  if (count > most)
    refuse(
      "diagram-too-large",
      `the diagram would have ${withCommas(count)} ${what}, and the limit is ${withCommas(most)}`,
      what === "states"
        ? "give the indices fewer members: the diagram is the same"
        : "write groups or stages as an array, which is one box",
    );
}

/** As many entries to a line as fit. */
function keyLines(entries: readonly Label[], room: number): Label[] {
  const lines: Label[] = [];
  for (const entry of entries) {
    const longer = lines.length ? label(lines[lines.length - 1], [{ text: ";\u00a0\u00a0\u00a0" }], entry) : undefined;
    if (longer && textWidth(longer) <= room) lines[lines.length - 1] = longer;
    else lines.push(...wrap(entry, room, KEY_LINES));
  }
  return lines;
}

const roomOn = ({ width, em }: Page): number => width / em - 2 * MARGIN;

/** The flow diagram of a model. Unless a width is given, it takes one column if it fits there, and else two. */
export function drawDiagram(
  written: Model,
  { set = {}, ...given }: FigureOptions & { readonly set?: Readonly<Record<string, number>> } = {},
): Diagram {
  const options = present(given);
  checkSize(options);
  const model = resized(written, Object.entries(set));
  checkCount(model.states.length, MOST.states, "states");
  checkCount(compartmentsOf(model).length, MOST.boxes, "boxes");
  const chart = chartOf(model, checkSet(model, set));
  checkCount(chart.links.length, MOST.arrows, "arrows");

  const [narrow, wide] = [pageFor(options, 1), pageFor(options, 2)];
  checkPixels(narrow);
  const small = narrow.width < wide.width ? fitTo(model, chart, roomOn(narrow), true) : undefined;
  const page = small ? narrow : wide;
  const fitted = small ?? (fitTo(model, chart, roomOn(page)) as Fitted);

  const title = userText(options.title ?? "");
  const room = Math.max(roomOn(page), fitted.bounds.width);
  const [heading, key] = [titleLines(title, room), keyLines(fitted.wording.key, room)];
  const header = MARGIN + (heading.length ? heading.length * LEADING + KEY.gap : 0);
  const footer = header + fitted.bounds.height + (key.length ? KEY.gap : 0);
  const tall = footer + key.length * KEY.leading + MARGIN;
  const em = Math.min(page.em, page.width / (room + 2 * MARGIN), page.maxHeight / tall);
  const height = page.height ?? tall * em;
  const [middle, top] = [page.width / 2, (height - tall * em) / 2];
  const marks = [
    ...heading.map((line, n) => text(line, [middle, top + (MARGIN + 0.9 + n * LEADING) * em], "middle")),
    ...paint(fitted, [middle - (fitted.bounds.width * em) / 2, top + header * em], em),
    ...key.map((line, n) => text(line, [middle, top + (footer + 1 + n * KEY.leading) * em], "middle")),
  ];
  const name = plainText(title) || tidy(model.title ?? "Flow diagram");
  const scene = { width: page.width, height, em, scriptSize: page.scriptSize, title: name, marks };
  const fix = "give a larger --size, or --columns 2";
  const warnings = [
    ...(em < 0.995 * page.em
      ? [{ code: "type-reduced", message: `to fit, the diagram has type of ${em.toFixed(1)} pt, not ${page.em}`, fix }]
      : []),
    ...(fitted.clashes
      ? [{ code: "crowded-diagram", message: "some labels or arrows of the diagram overlap", fix }]
      : []),
  ];
  const study = { format: "episweep-study", version: 1, kind: "diagram", model: written.text, set } as const;
  return drawingOf<DiagramStudy>(scene, page, options, { study: { ...study, figure: options }, panels: [], warnings });
}
