import type { ImageMark, Rect } from "../scene/marks.ts";
import type { Plane } from "./plane.ts";

/**
 * Which cell each pixel along one side shows. Cells are repeated until a pixel is too small to see, because some
 * viewers smooth an image whatever it asks for; where there are more cells than the print has dots, some are skipped.
 */
function sampling(cells: number, points: number, dpi: number): Int32Array {
  const dots = Math.ceil((points / 72) * dpi);
  const pixels = cells > 2 * dots ? dots : cells * Math.max(1, Math.round(dots / cells));
  return Int32Array.from({ length: pixels }, (_, i) => Math.floor(((i + 0.5) * cells) / pixels));
}

/** The plane as one palette image over `rect`, which has no seams and stays small. `shade` takes a cell's index. */
export function rasterOf(
  plane: Plane,
  shade: (cell: number) => number,
  palette: Uint8Array,
  rect: Rect,
  clip: Rect,
  dpi: number,
): ImageMark {
  const across = sampling(plane.columns.length, rect.width, dpi);
  const upwards = sampling(plane.rows.length, rect.height, dpi);
  const [width, height] = [across.length, upwards.length];
  const pixels = new Uint8Array(width * height);
  for (let j = 0; j < height; j++) {
    const start = (height - 1 - j) * width;
    if (j > 0 && upwards[j] === upwards[j - 1]) {
      pixels.copyWithin(start, start + width, start + 2 * width);
      continue;
    }
    const row = plane.origin + plane.rows[upwards[j]];
    for (let i = 0; i < width; i++) {
      pixels[start + i] =
        i > 0 && across[i] === across[i - 1] ? pixels[start + i - 1] : shade(row + plane.columns[across[i]]);
    }
  }
  return { kind: "image", bitmap: { width, height, pixels, palette }, rect, clip };
}
