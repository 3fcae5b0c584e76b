import { InputError } from "../../model/diagnostic.ts";
import type { FigureOptions } from "../options.ts";
import { type Page, POINTS_PER_MM, pageFor } from "../style.ts";

/** How many panels a figure has: `blocks` metrics or quantities, each in `facets` panels. */
export interface PanelCount {
  readonly blocks: number;
  readonly facets: number;
  /** Each block has a colour bar. */
  readonly bars: boolean;
  /** An even number of columns is preferred. */
  readonly paired?: boolean;
}

export interface Grid {
  readonly columns: number;
  readonly rows: number;
}

/** The widest grid of at most `limit` columns that leaves the last row no emptier than it must be. */
function balanced(panels: number, limit: number): number {
  return Math.ceil(panels / Math.ceil(panels / Math.max(1, Math.floor(limit))));
}

/** Facets start a new row for each block. Undefined where the panels would be too small to read. */
export function fittingGrid({ blocks, facets, bars, paired }: PanelCount, page: Page): Grid | undefined {
  const width = page.width / page.em;
  // In ems, with their labels: the width that a panel likes, and the least width and height that it can have.
  const [liked, narrowest, lowest] = facets > 1 ? [11, 7, 7] : bars ? [26, 18, 9] : [17, 12, 9];
  const free = facets > 1 ? width - 10 : width;
  const panels = facets > 1 ? facets : blocks;
  for (const columns of paired ? [2, 4] : []) {
    const rows = Math.ceil(panels / columns);
    // Only a preference, so it is not worth squeezing a panel to its least height.
    if (columns * narrowest <= free && rows * narrowest + 3 <= page.maxHeight / page.em) return { columns, rows };
  }
  for (let limit = Math.max(1, Math.floor(free / liked)); limit * narrowest <= free; limit++) {
    const columns = balanced(panels, limit);
    const rows = Math.ceil(panels / columns) * (facets > 1 ? blocks : 1);
    if (rows * lowest + 3 <= page.maxHeight / page.em) return { columns, rows };
  }
  return undefined;
}

export function gridFor(panels: PanelCount, page: Page): Grid {
  const grid = fittingGrid(panels, page);
  if (grid) return grid;
  const [wide, high] = [page.width, page.maxHeight].map((points) => Math.round(points / POINTS_PER_MM));
  const count = panels.blocks * panels.facets;
  throw new InputError({
    code: "figure-too-small",
    message: `${count} ${count > 1 ? "panels" : "panel"} cannot be read in ${wide} by ${high} mm with ${page.em}-point type`,
    fix: `give a larger --size${count > 1 ? " or --columns 2, or draw fewer panels" : ""}`,
  });
}

/** A figure that the journal's page cannot hold is still drawn, and gets a warning. */
export function roomFor(count: PanelCount, options: FigureOptions): Page {
  const page = pageFor(options, count.blocks * count.facets);
  return fittingGrid(count, page) ? page : pageFor(options, count.blocks * count.facets, true);
}
