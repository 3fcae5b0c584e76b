import { initWasm, Resvg } from "@resvg/resvg-wasm";
import type { Drawing, FigureAssets } from "../figure.ts";
import type { Scene } from "../scene/marks.ts";
import { writeSvg } from "../scene/svg.ts";
import { FACES } from "../text/runs.ts";
import type { Bitmap } from "./bytes.ts";

/** resvg may be started only once. */
let started: Promise<void> | undefined;

/** The images on white paper. Nothing lies under one, and copying their cells takes a tenth of the time that resvg does. */
function paintImages({ marks, ...size }: Scene, width: number, height: number): Uint8Array {
  const pixels = new Uint8Array(3 * width * height).fill(255);
  const scale = Math.min(width / size.width, height / size.height);
  /** The first dot along one side that an image covers, and which of its own each dot shows. */
  const along = (
    start: number,
    length: number,
    count: number,
    [from, span]: number[],
    inset: number,
  ): [number, Int32Array] => {
    const [first, end] = [Math.max(start, from), Math.min(start + length, from + span)].map((edge) =>
      Math.round(inset + scale * edge),
    );
    const own = (k: number): number => Math.floor((((first + k + 0.5 - inset) / scale - start) / length) * count);
    return [first, new Int32Array(Math.max(0, end - first)).map((_, k) => Math.max(0, Math.min(count - 1, own(k))))];
  };
  for (const mark of marks) {
    if (mark.kind !== "image") continue;
    const { bitmap, rect, clip } = mark;
    // Rounding the size to whole dots leaves a sliver, which an SVG shares between its two sides.
    const [left, columns] = along(
      rect.x,
      rect.width,
      bitmap.width,
      [clip.x, clip.width],
      (width - scale * size.width) / 2,
    );
    const [top, rows] = along(
      rect.y,
      rect.height,
      bitmap.height,
      [clip.y, clip.height],
      (height - scale * size.height) / 2,
    );
    for (const [j, row] of rows.entries()) {
      const at = 3 * ((top + j) * width + left);
      paintRow(pixels.subarray(at), bitmap.pixels.subarray(row * bitmap.width), columns, bitmap.palette);
    }
  }
  return pixels;
}

function paintRow(out: Uint8Array, shades: Uint8Array, columns: Int32Array, palette: Uint8Array): void {
  for (let i = 0; i < columns.length; i++) {
    const entry = 3 * shades[columns[i]];
    out[3 * i] = palette[entry];
    out[3 * i + 1] = palette[entry + 1];
    out[3 * i + 2] = palette[entry + 2];
  }
}

/** `ink` is RGBA with its colours already multiplied by their opacity. */
function overlay(pixels: Uint8Array, ink: Uint8Array): void {
  for (let from = 0, to = 0; to < pixels.length; from += 4, to += 3) {
    if (ink[from + 3] === 0) continue;
    const clear = 255 - ink[from + 3];
    for (let k = 0; k < 3; k++) pixels[to + k] = ink[from + k] + (pixels[to + k] * clear + 127) / 255;
  }
}

export async function rasterize(figure: Drawing, assets: FigureAssets): Promise<Bitmap> {
  started ??= assets
    .rasterizer()
    .then((bytes) => initWasm(bytes as BufferSource))
    .catch((error: unknown) => {
      // A page that lost its connection can try again.
      started = undefined;
      throw error;
    });
  const loaded = Promise.all([Promise.all(FACES.map((face) => assets.font(`${face}.ttf`))), started]);
  // Sized in whole pixels here, because resvg rounds a size in mm before it scales.
  const [width, height] = [figure.width, figure.height].map((mm) => Math.round((mm / 25.4) * figure.dpi));
  const { scene } = figure;
  const pixels = paintImages(scene, width, height);
  const [fontBuffers] = await loaded;
  const vectors = writeSvg({ ...scene, marks: scene.marks.filter(({ kind }) => kind !== "image") }, "", false);
  const sized = vectors.replace(/width="[^"]+" height="[^"]+"/, `width="${width}" height="${height}"`);
  const renderer = new Resvg(sized, { font: { fontBuffers } });
  const image = renderer.render();
  overlay(pixels, image.pixels);
  image.free();
  renderer.free();
  return { width, height, pixels };
}
