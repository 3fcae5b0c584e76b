// Which method takes which cells, and how many linear systems it solves: a slowdown shows here without a clock.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadModel } from "../../src/index.ts";
import { expectClose } from "../support.ts";
import { engineFor, rowsIn } from "./methods.ts";

const SIDE = 16;

function plane(file, names) {
  const model = loadModel(readFileSync(new URL(`../../bench/models/${file}.epi`, import.meta.url)));
  const along = (name, step) => {
    const { value } = model.parameters.find((parameter) => parameter.name === name);
    return Array.from(
      { length: SIDE * SIDE },
      (_, cell) => value * (0.5 + (Math.floor(cell / step) % SIDE) / (SIDE - 1)),
    );
  };
  return engineFor(model, { [names[0]]: along(names[0], 1), [names[1]]: along(names[1], SIDE) });
}

const PLANES = [
  ["host-vector", ["a", "r"]],
  ["tb-relapse", ["beta1", "r2"]],
  ["ctl", ["b", "c"]],
  ["malaria", ["bh", "g"]],
  ["vacc-backward", ["b", "g"]],
  ["dengue-ade", ["b1", "b2"]],
  ["tracing", ["b", "q"]],
  ["media", ["b", "g"]],
  ["metapop", ["b1", "g"]],
  ["coinf-sis", ["b1", "a"]],
];

test("the cells that reach the numerical search, and the linear systems solved for each cell", async () => {
  const efforts = {};
  for (const [file, names] of PLANES) {
    const { engine, cells } = await plane(file, names);
    engine.run(cells);
    efforts[file] = `${engine.effort.cells.at(-1)} searched, ${(engine.effort.steps / cells.count).toFixed(1)} systems`;
  }
  expect(efforts).toMatchInlineSnapshot(`
    {
      "coinf-sis": "256 searched, 293.5 systems",
      "ctl": "0 searched, 3.0 systems",
      "dengue-ade": "0 searched, 4.9 systems",
      "host-vector": "0 searched, 2.0 systems",
      "malaria": "0 searched, 1.3 systems",
      "media": "0 searched, 25.5 systems",
      "metapop": "0 searched, 35.6 systems",
      "tb-relapse": "0 searched, 2.0 systems",
      "tracing": "0 searched, 1.0 systems",
      "vacc-backward": "0 searched, 2.1 systems",
    }
  `);
});

test.each(PLANES)(
  "each cell of %s has the same bits alone as among others, and agrees with the search",
  async (file, names) => {
    const { engine, cells } = await plane(file, names);
    const together = rowsIn(engine.run(cells), engine);
    const searched = rowsIn(engine.search().run(cells), engine);
    for (const [cell, row] of together.entries()) {
      const alone = { count: 1, columns: cells.columns.map((column) => column.subarray(cell, cell + 1)) };
      expect(rowsIn(engine.run(alone), engine)).toEqual([row]);
      expect([row.isSure, searched[cell].isSure, searched[cell].regime]).toEqual([true, true, row.regime]);
      expectClose(searched[cell].level, row.level, 1e-8);
    }
  },
);
