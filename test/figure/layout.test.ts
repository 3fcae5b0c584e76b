import { describe, expect, test } from "vitest";
import { offset } from "../../src/figure/scene/shapes.ts";
import { plainText, textWidth } from "../../src/figure/text/runs.ts";
import { drawFigure } from "./drawing.ts";
import { EXAMPLES } from "./examples.ts";
import { withoutImages } from "./reading.ts";

const PAGES = [
  {},
  { journal: "nature", columns: 1 },
  { journal: "elsevier", columns: 2 },
  { journal: "springer", columns: 1 },
  { journal: "plos" },
  { width: 160, height: 120 },
];

/** The corners of a text, from the top of its capitals to the foot of its descenders. */
function cornersOf({ label, at, anchor, angle = 0 }, em) {
  const width = textWidth(label) * em;
  const start = -{ start: 0, middle: 0.5, end: 1 }[anchor] * width;
  return [
    [start, -0.73],
    [start + width, -0.73],
    [start + width, 0.21],
    [start, 0.21],
  ].map(([along, across]) => offset(at, (angle * Math.PI) / 180, along, across * em));
}

/** Two rectangles are apart exactly when a side of one parts them. */
function overlap(a, b) {
  return [a, b].every((box) =>
    [0, 1].every((side) => {
      const [p, q] = [a, b].map((corners) =>
        corners.map(([x, y]) => x * (box[side + 1][0] - box[side][0]) + y * (box[side + 1][1] - box[side][1])),
      );
      return Math.max(...p) > Math.min(...q) && Math.max(...q) > Math.min(...p);
    }),
  );
}

describe.each(Object.keys(EXAMPLES))("%s", (name) => {
  const [result, options, overlays] = EXAMPLES[name]();

  test("looks as it did", async () => {
    await expect(withoutImages(drawFigure(result, options, overlays).svg)).toMatchFileSnapshot(`snapshots/${name}.svg`);
  });

  test.each(PAGES)("has no clipped or overlapping text with %j", (page) => {
    const { scene, svg, warnings } = drawFigure(result, { ...options, ...page }, overlays);
    const texts = scene.marks
      .filter((mark) => mark.kind === "text")
      .map((mark) => ({ words: plainText(mark.label), corners: cornersOf(mark, scene.em) }));
    const clipped = texts.filter(({ corners }) =>
      corners.some(([x, y]) => x < 0 || y < 0 || x > scene.width || y > scene.height),
    );
    const clashes = texts.flatMap((a, i) =>
      texts
        .slice(i + 1)
        .filter((b) => overlap(a.corners, b.corners))
        .map((b) => [a.words, b.words]),
    );
    expect({ clipped, clashes, warnings }).toEqual({ clipped: [], clashes: [], warnings: [] });
    expect(withoutImages(svg)).not.toMatch(/NaN|Infinity|undefined/);
  });
});

test.each([
  ["nature", 89, 183, 7, 450],
  ["elsevier", 90, 190, 7, 500],
  ["springer", 84, 174, 8, 600],
  ["plos", 132, 190.5, 9, 600],
])("the %s preset has its journal's widths, type and resolution", (journal, single, double, type, dpi) => {
  for (const [columns, width] of [
    [1, single],
    [2, double],
  ]) {
    const figure = drawFigure(EXAMPLES.heatmaps()[0], { journal, columns });
    expect(figure).toMatchObject({ width, dpi, scene: { em: type } });
    expect(figure.svg).toContain(`width="${width}mm"`);
    expect(figure.height).toBeLessThanOrEqual(220);
  }
});

test("a free size is kept exactly", () => {
  expect(drawFigure(EXAMPLES.heatmaps()[0], { width: 150, height: 62.5 })).toMatchObject({ width: 150, height: 62.5 });
});
