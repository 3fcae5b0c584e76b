import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test, vi } from "vitest";
import { assets as nodeAssets } from "../../src/figure/assets.node.ts";
import { readEmbeddedStudy } from "../../src/figure/embedded.ts";
import { exportFigure } from "../../src/figure/export.ts";
import { FIGURE_FORMATS } from "../../src/figure/figure.ts";
import { encodeTiff } from "../../src/figure/formats/tiff.ts";
import { InputError } from "../../src/model/diagnostic.ts";
import { drawFigure } from "./drawing.ts";
import { decodePng, textsOf } from "./reading.ts";
import { BETA, MODEL, r0, SIGMA, sweepOf } from "./results.ts";

const folder = mkdtempSync(join(tmpdir(), "episweep-figure-"));
afterAll(() => rmSync(folder, { recursive: true }));

const TITLE = "<b>A & B</b>";
const sweep = sweepOf([SIGMA, BETA], { r0 }, { text: `${MODEL}# ]]> </metadata> "β" &amp; \uffff\r\n` });
const result = { ...sweep, model: { ...sweep.model, file: "/home/someone/private.epi" } };
const draw = () => drawFigure(result, { journal: "nature", title: TITLE });
const figure = draw();
const bytesOf = async (format, drawn = figure) => Buffer.from(await exportFigure(drawn, format, nodeAssets));

function saved(name, bytes) {
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

const run = (tool, ...args) => execFileSync(tool, args, { maxBuffer: 1e8 });
/** Skipped by name where the tool is missing, except on CI, where that is a failure. */
const withTool = (tool) => describe.skipIf(!process.env.CI && spawnSync(tool, ["-h"]).error);

test.each(FIGURE_FORMATS)("the same study gives the same %s on another day", async (format) => {
  const first = await bytesOf(format);
  vi.setSystemTime(Date.now() + 1e9);
  const second = await bytesOf(format, draw()).finally(() => vi.useRealTimers());
  expect(first.equals(second)).toBe(true);
  expect(first.includes("someone")).toBe(false);
});

test("markup in a title stays text", async () => {
  const svg = String(await bytesOf("svg"));
  expect(textsOf(svg)).toContain("&lt;b&gt;A &amp; B&lt;/b&gt;");
  expect(svg).not.toContain("<b>");
});

test("an SVG carries the faces that it uses, in a cut that has its letters", async () => {
  const faces = async (options) =>
    [...String(await bytesOf("svg", drawFigure(result, options))).matchAll(/font\/woff;base64,([^)]*)/g)].map(
      ([, data]) => data,
    );
  const files = (...names) =>
    Promise.all(names.map(async (name) => (await nodeAssets.font(`${name}.woff`)).toString("base64")));
  expect(await faces({})).toEqual(await files("regular-core", "italic-core"));
  expect(await faces({ title: "Порог" })).toEqual(await files("regular-core", "italic-core", "bold"));
});

test("a PNG has the journal's width in pixels and records its resolution", async () => {
  const { width, dataOf } = decodePng(await bytesOf("png"));
  expect(width).toBe(Math.round((89 / 25.4) * 450));
  expect(dataOf("pHYs").readUInt32BE(0) * 0.0254).toBeCloseTo(450, 1);
});

test("cells meet without seams or blur", async () => {
  const axes = ["sigma", "beta"].map((name) => ({ name, values: [1, 2, 3, 4, 5, 6, 7] }));
  const board = drawFigure(sweepOf(axes, { "peak:I": (p) => (p.sigma + p.beta) % 2 }));
  const { colorAt } = decodePng(await bytesOf("png", board));
  const { x, y, width, height } = board.panels[0].rect;
  const colors = new Set();
  for (let share = 0.01; share < 0.99; share += 0.001)
    colors.add(colorAt(((x + share * width) * 300) / 72, ((y + 0.5 * height) * 300) / 72));
  expect([...colors].sort()).toEqual(["#440154", "#fde725"]);
});

describe.each(["svg", "png"])("the study in a %s", (format) => {
  test("comes back whole, with the options and the version", async () => {
    const bytes = await bytesOf(format);
    expect(readEmbeddedStudy(bytes)).toEqual({ ...result.study, figure: { journal: "nature", title: TITLE } });
    expect(String(bytes)).toMatch(/"generator":"episweep \d+\.\d+/);
  });

  test("is refused when cut short", async () => {
    const bytes = await bytesOf(format);
    expect(() => readEmbeddedStudy(bytes.subarray(0, bytes.indexOf("gamma1")))).toThrow("damaged");
  });
});

test("a changed digit in a PNG's study is noticed", async () => {
  const bytes = await bytesOf("png");
  bytes.write("0.7", bytes.indexOf("0.5 "));
  expect(() => readEmbeddedStudy(bytes)).toThrow("damaged");
});

test.each(["", "<svg/>", "\x89PNG\r\n\x1a\n"])("the file %j holds no study", (content) => {
  expect(() => readEmbeddedStudy(Buffer.from(content, "latin1"))).toThrow(InputError);
});

withTool("pdfinfo")("a PDF, read by poppler (pdfinfo, pdffonts, pdftotext, pdftoppm)", () => {
  test("is one page of the figure's size", async () => {
    const info = String(run("pdfinfo", saved("a.pdf", await bytesOf("pdf"))));
    const [, width, height] = /Page size: +([\d.]+) x ([\d.]+) pts/.exec(info);
    expect(info).toMatch(/Pages: +1\n/);
    expect((width * 25.4) / 72).toBeCloseTo(89, 2);
    expect((height * 25.4) / 72).toBeCloseTo(figure.height, 2);
  });

  test("embeds every font, and its text can be selected", async () => {
    const file = saved("a.pdf", await bytesOf("pdf"));
    const fonts = String(run("pdffonts", file)).trim().split("\n").slice(2);
    expect(fonts).toEqual(new Array(3).fill(expect.stringMatching(/Arimo.* yes +yes +yes/)));
    const text = String(run("pdftotext", file, "-"));
    for (const words of [TITLE, "Vaccination rate, σ", "Transmission rate, β"]) expect(text).toContain(words);
  });

  test("looks like the PNG", async () => {
    const png = decodePng(await bytesOf("png"));
    const size = ["-r", "450", "-W", png.width, "-H", png.height].map(String);
    const page = run("pdftoppm", ...size, saved("a.pdf", await bytesOf("pdf"))).subarray(-png.pixels.length);
    const unlike = png.pixels.reduce((count, byte, i) => count + (Math.abs(byte - page[i]) > 200), 0);
    expect(unlike / page.length).toBeLessThan(0.003);
  });
});

withTool("tiffinfo")("a TIFF, read by libtiff (tiffinfo, tiffcp)", () => {
  /** libtiff puts a single uncompressed strip right after the header. */
  function pixelsOf(tiff, length) {
    run("tiffcp", "-c", "none", "-r", "100000", saved("a.tiff", tiff), join(folder, "plain.tiff"));
    return readFileSync(join(folder, "plain.tiff")).subarray(8, 8 + length);
  }

  test("is what PLOS asks for", async () => {
    const tiff = await bytesOf("tiff", drawFigure(sweepOf([SIGMA, BETA]), { journal: "plos" }));
    const info = String(run("tiffinfo", "-D", saved("a.tiff", tiff)));
    for (const line of ["Image Width: 4500", "600, 600 pixels/inch", "LZW", "RGB color", "Samples/Pixel: 3"])
      expect(info).toContain(line);
    expect(tiff.length).toBeLessThan(10e6);
  });

  test("has the PNG's very pixels", async () => {
    const { pixels } = decodePng(await bytesOf("png"));
    expect(pixelsOf(await bytesOf("tiff"), pixels.length).equals(pixels)).toBe(true);
  });

  test("survives noise, which fills the code table again and again", () => {
    let seed = 1;
    const pixels = Uint8Array.from({ length: 3 * 201 * 130 }, () => {
      seed = (seed * 48271) % 2147483647;
      return seed >> 8;
    });
    expect(pixelsOf(encodeTiff({ width: 201, height: 130, pixels }, 300), pixels.length).equals(pixels)).toBe(true);
  });
});
