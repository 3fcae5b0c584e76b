import type { Model } from "../model/model.ts";
import { listed } from "../model/settable.ts";
import type { FigureOptions, SensitivityStudy, SimulationStudy, Study, SweepStudy } from "../sweep/study.ts";
import { COLOR_MAPS, colorMap } from "./colormaps.ts";
import { gridFor, type PanelCount } from "./layout/grid.ts";
import { axisCounts, dimensionsOf, inputNames, NAMED_CURVES, quantitiesOf, refuse, scatterCount } from "./plan.ts";
import { JOURNALS, type Page, POINTS_PER_MM, pageFor } from "./style.ts";

const MAX_FACETS = 16;
const MAX_ROWS = 60;
const MAX_CURVES = 500;
const MAX_CONTOURS = 30;
/** The rasterizer holds a picture several times over in its 4 GB. */
const MAX_PIXELS = 100e6;

const badOption = (message: string, fix?: string): never => refuse("figure-option", message, fix);
const undrawable = (message: string, fix: string): never =>
  refuse("undrawable", message, `${fix}, or write the numbers to a .csv file`);

function checkBetween(what: string, value: number | undefined, low: number, high: number, unit: string): void {
  if (value !== undefined && !(value >= low && value <= high))
    badOption(`${what} must be from ${low} to ${high} ${unit}, not ${value}`);
}

function checkSize({ journal, columns, width, height, dpi }: FigureOptions): void {
  if (journal !== undefined && !Object.hasOwn(JOURNALS, journal)) {
    badOption(`there is no journal preset '${journal}'`, `use one of ${Object.keys(JOURNALS).join(", ")}`);
  }
  if (columns !== undefined && columns !== 1 && columns !== 2) badOption(`--columns must be 1 or 2, not ${columns}`);
  checkBetween("a figure's width", width, 30, 2000, "mm");
  checkBetween("a figure's height", height, 30, 2000, "mm");
  checkBetween("the resolution", dpi, 36, 2400, "dpi");
  if (journal === "plos") {
    checkBetween("the width of a PLOS figure", width, 66.8, 190.5, "mm");
    checkBetween("the resolution of a PLOS figure", dpi, 300, 600, "dpi");
  }
}

function checkPixels({ width, height = width, dpi }: Page): void {
  const pixels = width * height * (dpi / 72) ** 2;
  if (pixels <= MAX_PIXELS) return;
  badOption(
    `a figure ${Math.round(width / POINTS_PER_MM)} mm wide at ${dpi} dpi has about ${Math.round(pixels / 1e6)} million pixels, and the limit is ${MAX_PIXELS / 1e6} million`,
    "lower --dpi or --size",
  );
}

function checkColors({ colorMap: name, colorRange, logColor, contours = [] }: FigureOptions): void {
  if (name !== undefined && !colorMap(name)) {
    badOption(`there is no colour map '${name}'`, `use one of ${COLOR_MAPS.join(", ")}, with or without -reversed`);
  }
  if (colorRange) {
    const [low, high] = colorRange;
    if (!(low < high && Number.isFinite(high - low)))
      badOption(`the colour range ${low}:${high} must run from a number to a larger one`);
    if (logColor && low <= 0) badOption(`a logarithmic colour range must start above 0, not at ${low}`);
  }
  if (!contours.every(Number.isFinite)) badOption("every contour level must be a finite number");
  if (contours.length > MAX_CONTOURS)
    badOption(`a figure takes at most ${MAX_CONTOURS} contour levels, not ${contours.length}`);
}

function sweepPanels(study: SweepStudy, options: FigureOptions): PanelCount {
  if (options.phase || options.only) {
    badOption(
      `--${options.phase ? "phase" : "only"} is for a simulation, and this is a sweep`,
      "choose a sweep's panels with --metric",
    );
  }
  const counts = axisCounts(study);
  const dimensions = dimensionsOf(counts);
  const rows = study.table?.labels?.length ?? study.table?.columns[0]?.values.length ?? 0;
  if (rows > MAX_ROWS)
    undrawable(`a table of ${rows} rows cannot be drawn: a figure has room for ${MAX_ROWS}`, "split the table");
  if (!rows && !counts.length) undrawable("a sweep that varies nothing cannot be drawn", "add --vary");
  const extra = dimensions.slice(2);
  const facets = extra.reduce((product, i) => product * counts[i], 1);
  if (facets > MAX_FACETS) {
    const names = extra.map((i) => study.axes[i].name);
    undrawable(
      `this sweep cannot be drawn: ${names.join(" and ")} would take ${facets} heatmaps for each metric, and the limit is ${MAX_FACETS}`,
      `give every axis after the second a few values, as in --vary ${names[0]}=a,b,c`,
    );
  }
  return { blocks: study.metrics.length, facets, bars: dimensions.length > 1 };
}

function checkNames(option: string, names: readonly string[], study: SimulationStudy, model: Model): void {
  const known = new Set([...model.states.map((state) => state.name), ...study.show]);
  if (option === "--only") for (const series of study.data?.series ?? []) known.add(series.of);
  if (!names.length) badOption(`${option} names nothing`);
  for (const [i, name] of names.entries()) {
    if (names.indexOf(name) < i) badOption(`${option} names '${name}' twice`);
    if (known.has(name)) continue;
    const defined = model.definitions.some((definition) => definition.name === name);
    badOption(
      `${option} names '${name}', which is not in this simulation`,
      defined ? `add --show ${name}` : `use some of ${[...known].join(", ")}`,
    );
  }
}

function simulationPanels(study: SimulationStudy, model: Model, options: FigureOptions): PanelCount {
  const { only, phase, panels } = options;
  const counts = axisCounts(study);
  const curves = counts.reduce((product, count) => product * count, 1);
  const [limit, axes] =
    dimensionsOf(counts).length > 1 ? [NAMED_CURVES, "several names vary"] : [MAX_CURVES, "one name varies"];
  if (curves > limit)
    undrawable(`${curves} curves cannot be drawn: the limit is ${limit} where ${axes}`, "vary fewer values");
  if (only) checkNames("--only", only, study, model);
  const count = { blocks: 1, facets: 1, bars: curves > NAMED_CURVES };
  if (!phase) return panels || curves > 1 ? { ...count, blocks: quantitiesOf(study, model, options).length } : count;
  if (phase.length < 2 || phase.length > 3)
    badOption(`--phase takes two or three states, not ${phase.length}`, "as in --phase S,I");
  checkNames("--phase", phase, study, model);
  if (only || panels) badOption(`--phase cannot go with --${only ? "only" : "panels"}, which is for time courses`);
  return count;
}

function sensitivityPanels(study: SensitivityStudy, model: Model, options: FigureOptions): PanelCount {
  const { only, phase, scatter } = options;
  if (phase) badOption("--phase is for a simulation, and this is a sensitivity analysis");
  if (scatter && study.method === "local")
    badOption("--scatter draws samples, and the local method has none", "use --method prcc");
  const inputs = inputNames(study, model);
  const stray = only?.find((name, i) => !inputs.includes(name) || only.indexOf(name) < i);
  if (stray !== undefined || only?.length === 0)
    badOption(`--only takes each input at most once, and not '${stray ?? ""}'`, `use some of ${listed(inputs)}`);
  if (only && only.length > MAX_ROWS)
    undrawable(`a chart has room for ${MAX_ROWS} inputs, not ${only.length}`, "name fewer");
  return { blocks: study.metrics.length * (scatter ? scatterCount(study, model, options) : 1), facets: 1, bars: false };
}

function panelsOf(study: Study, model: Model, options: FigureOptions): PanelCount {
  if (study.kind === "sensitivity") return sensitivityPanels(study, model, options);
  if (options.scatter) badOption("--scatter is for a sensitivity analysis");
  return study.kind === "sweep" ? sweepPanels(study, options) : simulationPanels(study, model, options);
}

/** Throws an `InputError` that says why, if this study's result could not be drawn with these options. */
export function checkDrawable(study: Study, model: Model, options: FigureOptions): void {
  checkSize(options);
  checkColors(options);
  const count = panelsOf(study, model, options);
  const page = pageFor(options, count.blocks * count.facets);
  checkPixels(page);
  gridFor(count, page);
}
