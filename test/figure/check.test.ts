import { expect, test } from "vitest";
import { InputError } from "../../src/model/diagnostic.ts";
import { checkStudy } from "./drawing.ts";
import { BETA, SIGMA, simulationOf, sweepOf } from "./results.ts";

const { study: plane, model } = sweepOf([SIGMA, BETA]);
const run = simulationOf().study;
const mu = (count) => ({ name: "mu", from: 0, to: 1, count });

test.each([
  [{ ...plane, axes: [SIGMA, BETA, mu(50)] }, {}, "mu would take 50 heatmaps"],
  [{ ...plane, axes: [] }, {}, "varies nothing"],
  [{ ...plane, axes: [], table: { columns: [{ name: "mu", values: new Array(61).fill(1) }] } }, {}, "table of 61 rows"],
  [plane, { colorMap: "jet" }, "use one of viridis"],
  [plane, { colorRange: [2, 1] }, "to a larger one"],
  [plane, { colorRange: [0, 1], logColor: true }, "must start above 0"],
  [plane, { contours: [Number.NaN] }, "finite"],
  [plane, { journal: "constructor" }, "no journal preset"],
  [plane, { columns: 3 }, "1 or 2"],
  [plane, { width: Number.NaN }, "width must be"],
  [plane, { width: 1000, dpi: 1200 }, "million pixels"],
  [plane, { width: 40, height: 40 }, "2 panels cannot be read in 40 by 40 mm"],
  [plane, { journal: "plos", dpi: 1200 }, "from 300 to 600 dpi"],
  [plane, { phase: ["S", "I"] }, "is for a simulation"],
  [run, { phase: ["S"] }, "two or three states"],
  [run, { phase: ["S", "S"] }, "twice"],
  [run, { only: ["X"] }, "use some of S, I, R"],
  [{ ...run, axes: [SIGMA, BETA] }, {}, "1200 curves"],
])("refusal %# says why before anything is computed", (study, options, words) => {
  expect(() => checkStudy(study, model, options)).toThrow(InputError);
  expect(() => checkStudy(study, model, options)).toThrow(words);
});

test("axes with one value take no facets", () => {
  const study = { ...plane, axes: [{ name: "gamma1", values: [1] }, mu(1), SIGMA, BETA] };
  expect(() => checkStudy(study, model, { colorMap: "Viridis-reversed" })).not.toThrow();
});
