import { zlibSync } from "fflate";
import { type Bitmap, concatenate, uint32 } from "./bytes.ts";
import { chunk, PNG_SIGNATURE } from "./chunks.ts";
import { deflateRuns } from "./runs.ts";

const FILTER_UP = 2;

/** Each row as its difference from the one above, which is nearly all zeros in a smooth or enlarged field. */
function filtered({ height, pixels }: Bitmap): Uint8Array {
  const stride = pixels.length / height;
  const rows = new Uint8Array(height * (stride + 1));
  rows.set(pixels.subarray(0, stride), 1);
  for (let row = 1; row < height; row++) {
    rows[row * (stride + 1)] = FILTER_UP;
    const end = (row + 1) * stride;
    for (let i = row * stride; i < end; i++) rows[i + row + 1] = pixels[i] - pixels[i - stride];
  }
  return rows;
}

export function encodePng(bitmap: Bitmap, extraChunks: readonly Uint8Array[] = []): Uint8Array {
  const { width, height, palette } = bitmap;
  return concatenate([
    PNG_SIGNATURE,
    chunk("IHDR", uint32(width, height), Uint8Array.of(8, palette ? 3 : 2, 0, 0, 0)),
    ...extraChunks,
    ...(palette ? [chunk("PLTE", palette)] : []),
    // Palette images are made on every redraw, so they take the fastest level.
    chunk("IDAT", palette ? zlibSync(filtered(bitmap), { level: 1, mem: 4 }) : deflateRuns(filtered(bitmap))),
    chunk("IEND"),
  ]);
}

export function resolutionChunk(dpi: number): Uint8Array {
  const perMetre = Math.round(dpi / 0.0254);
  return chunk("pHYs", uint32(perMetre, perMetre), Uint8Array.of(1));
}
