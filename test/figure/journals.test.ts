import { inflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { deflateRuns } from "../../src/figure/formats/runs.ts";
import { codes } from "../support.ts";
import { drawFigure } from "./drawing.ts";
import { BETA, r0, SIGMA, sweepOf } from "./results.ts";

const facets = (count) => sweepOf([SIGMA, BETA, { name: "mu", from: 0.01, to: 0.1, count }], { r0 });

test.each([
  ["nature", 170, 5],
  ["plos", 222.3, 8],
  ["elsevier", 220, 6],
])("six facets for %s keep within %s mm, with no text under %s points", (journal, tallest, smallest) => {
  const { height, svg, warnings } = drawFigure(facets(6), { journal, columns: journal === "plos" ? 2 : 1 });
  const sizes = [...svg.matchAll(/font-size="([\d.]+)"/g)].map(([, size]) => Number(size));
  expect(height).toBeLessThanOrEqual(tallest);
  expect(new Set(sizes).size).toBe(2);
  expect(Math.min(...sizes)).toBeGreaterThanOrEqual(smallest);
  expect(warnings).toEqual([]);
});

test("a height past the journal's is drawn, with a warning", () => {
  expect(codes(drawFigure(facets(2), { journal: "nature", width: 89, height: 200 }))).toEqual(["figure-too-tall"]);
});

test("a tall figure stays within 100 million pixels", () => {
  const figure = drawFigure(facets(6), { width: 90, dpi: 2400 });
  expect(figure.width * figure.height * (figure.dpi / 25.4) ** 2).toBeLessThanOrEqual(1e8);
  expect(codes(figure)).toEqual(["resolution-lowered"]);
});

test("zlib inflates any runs of pixels to what they were", () => {
  const run = fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 3 }), fc.nat(400));
  const property = fc.property(fc.array(run, { minLength: 1, maxLength: 60 }), (runs) => {
    const data = Uint8Array.from(
      runs.flatMap(([bytes, more]) =>
        Array(more + 1)
          .fill([...bytes])
          .flat(),
      ),
    );
    expect(inflateSync(deflateRuns(data)).equals(data)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test("counts that would need codes of over 15 bits are still deflated", () => {
  // Counts that double give the deepest tree. Every third byte differs, so that there is no run.
  const rare = Array.from({ length: 19 }, (_, k) => Array(2 ** k).fill(k + 2)).flat();
  const data = Uint8Array.from(rare.flatMap((byte, k) => [byte, k % 2]));
  expect(inflateSync(deflateRuns(data)).equals(data)).toBe(true);
});
