// Reads a figure back from its SVG text, as another program would.
import { inflateSync } from "node:zlib";
import { readChunks } from "../../src/figure/formats/chunks.ts";

/** For each path of a class: its lines, each a list of points. */
export function pathsOf(svg, role) {
  return [...svg.matchAll(new RegExp(`<path class="${role}"[^>]* d="([^"]*)"`, "g"))].map(([, d]) =>
    d
      .split("M")
      .slice(1)
      .map((line) => line.split("L").map((point) => point.split(/[,AZ]/, 2).map(Number))),
  );
}

export const textsOf = (svg) =>
  [...svg.matchAll(/<text [^>]*>(.*?)<\/text>/g)].map(([, inner]) =>
    inner.replace(/<[^>]*>/g, "").replaceAll("\u00a0", " "),
  );

function unscale({ scale, domain: [from, to] }, share) {
  return scale === "log" ? from * (to / from) ** share : from + (to - from) * share;
}

export function valuesAt({ rect, x, y }, [px, py]) {
  return [unscale(x, (px - rect.x) / rect.width), unscale(y, 1 - (py - rect.y) / rect.height)];
}

export function pointOf({ rect, x, y }, [u, v]) {
  const share = ({ scale, domain: [from, to] }, value) =>
    scale === "log" ? Math.log(value / from) / Math.log(to / from) : (value - from) / (to - from);
  return [rect.x + share(x, u) * rect.width, rect.y + (1 - share(y, v)) * rect.height];
}

/** Our own PNGs only: every row is unfiltered or relative to the one above. */
export function decodePng(bytes) {
  const chunks = [...readChunks(bytes)];
  const dataOf = (type) => Buffer.concat(chunks.filter((chunk) => chunk.type === type).map((chunk) => chunk.data));
  const [width, height, palette] = [dataOf("IHDR").readUInt32BE(0), dataOf("IHDR").readUInt32BE(4), dataOf("PLTE")];
  const rows = inflateSync(dataOf("IDAT"));
  const stride = rows.length / height - 1;
  const pixels = Buffer.alloc(stride * height);
  for (let row = 0; row < height; row++) {
    const up = rows[row * (stride + 1)] === 2;
    for (let i = row * stride; i < (row + 1) * stride; i++)
      pixels[i] = rows[i + row + 1] + (up ? pixels[i - stride] : 0);
  }
  const colorAt = (x, y) => {
    const pixel = Math.floor(y) * width + Math.floor(x);
    const [source, at] = palette.length ? [palette, 3 * pixels[pixel]] : [pixels, 3 * pixel];
    return `#${source.toString("hex", at, at + 3)}`;
  };
  return { width, height, pixels, dataOf, colorAt };
}

/** The colour that the nth embedded image has at a point of the page. */
export function imageOf(svg, n = 0) {
  const pattern = /<image x="(.*?)" y="(.*?)" width="(.*?)" height="(.*?)".*?base64,(.*?)"/g;
  const [, x, y, width, height, data] = [...svg.matchAll(pattern)][n];
  const png = decodePng(Buffer.from(data, "base64"));
  return ([px, py]) => png.colorAt(((px - x) / width) * png.width, ((py - y) / height) * png.height);
}

/** The SVG without its images' bytes, which a new release of the compressor may change. */
export const withoutImages = (svg) => svg.replace(/base64,[^"]*/g, "base64,");
