import { initWasm, Resvg } from "@resvg/resvg-wasm";
import type { Drawing, FigureAssets } from "../figure.ts";
import { INK } from "../style.ts";
import { FACES } from "../text/runs.ts";
import type { Bitmap } from "./bytes.ts";

/** resvg may be started only once. */
let started: Promise<void> | undefined;

export async function rasterize(figure: Drawing, assets: FigureAssets): Promise<Bitmap> {
  started ??= assets
    .rasterizer()
    .then((bytes) => initWasm(bytes as BufferSource))
    .catch((error: unknown) => {
      // A page that lost its connection can try again.
      started = undefined;
      throw error;
    });
  const [fontBuffers] = await Promise.all([Promise.all(FACES.map((face) => assets.font(`${face}.ttf`))), started]);
  // Sized in whole pixels here, because resvg rounds a size in mm before it scales.
  const [width, height] = [figure.width, figure.height].map((mm) => Math.round((mm / 25.4) * figure.dpi));
  const sized = figure.svg.replace(/width="[^"]+" height="[^"]+"/, `width="${width}" height="${height}"`);
  const renderer = new Resvg(sized, { background: INK.paper, imageRendering: 1, font: { fontBuffers } });
  const image = renderer.render();
  const rgba = image.pixels;
  image.free();
  renderer.free();
  const pixels = new Uint8Array(3 * width * height);
  for (let from = 0, to = 0; to < pixels.length; from += 4, to += 3) {
    pixels[to] = rgba[from];
    pixels[to + 1] = rgba[from + 1];
    pixels[to + 2] = rgba[from + 2];
  }
  return { width, height, pixels };
}
