import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import type { FigureAssets } from "./figure.ts";

const load = (specifier: string): Promise<Uint8Array> => readFile(createRequire(import.meta.url).resolve(specifier));

export const assets: FigureAssets = {
  font: (file) => load(`#fonts/${file}`),
  rasterizer: () => load("@resvg/resvg-wasm/index_bg.wasm"),
};
