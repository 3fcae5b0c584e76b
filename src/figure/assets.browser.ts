import { download } from "../run/download.browser.ts";
import type { FigureAssets } from "./figure.ts";

const FONTS = import.meta.glob<string>("../../dist/fonts/*.{ttf,woff}", { query: "?url", import: "default" });

export const assets: FigureAssets = {
  font: async (file) => download(await FONTS[`../../dist/fonts/${file}`]()),
  rasterizer: async () => download((await import("@resvg/resvg-wasm/index_bg.wasm?url")).default),
};
