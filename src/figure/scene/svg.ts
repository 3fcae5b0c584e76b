import { encodePng } from "../formats/png.ts";
import { INK, POINTS_PER_MM } from "../style.ts";
import { type Run, SCRIPT } from "../text/runs.ts";
import type { ImageMark, Mark, PathMark, Scene, TextMark } from "./marks.ts";
import { rectPath, rounded } from "./shapes.ts";

/** Arial and Liberation Sans have Arimo's widths, so an editor that ignores embedded fonts keeps the layout. */
const FAMILIES = "Arimo, Arial, 'Liberation Sans', Helvetica, sans-serif";

function escapeXml(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

export function base64(bytes: Uint8Array): string {
  let binary = "";
  for (let i = 0; i < bytes.length; i += 8192)
    binary += Reflect.apply(String.fromCharCode, null, bytes.subarray(i, i + 8192));
  return btoa(binary);
}

/** For values of our own making: a user's text only ever goes between tags. */
function attributes(values: Record<string, string | number | undefined>): string {
  return Object.entries(values)
    .map(([name, value]) =>
      value === undefined ? "" : ` ${name}="${typeof value === "number" ? rounded(value) : value}"`,
    )
    .join("");
}

function pathElement({ d, role, fill, stroke, width, dash }: PathMark): string {
  const paint = { fill: fill ?? "none", stroke, "stroke-width": width, "stroke-dasharray": dash?.join(" ") };
  return d ? `<path${attributes({ class: role, ...paint, d })}/>` : "";
}

function textElement({ label, at: [x, y], anchor, angle }: TextMark, { em, scriptSize }: Scene): string {
  let shift = 0;
  // Editors and PDF converters differ over baseline-shift, but agree on dy.
  const span = ({ text, face, script }: Run): string => {
    const dy = (script ? SCRIPT[script] * em : 0) - shift;
    shift += dy;
    const style = attributes({
      dy: dy || undefined,
      "font-size": script && scriptSize * em,
      "font-style": face === "italic" ? face : undefined,
      "font-weight": face === "bold" ? face : undefined,
    });
    return style ? `<tspan${style}>${escapeXml(text)}</tspan>` : escapeXml(text);
  };
  const transform = angle ? `rotate(${rounded(angle)} ${rounded(x)} ${rounded(y)})` : undefined;
  const place = attributes({ x, y, "text-anchor": anchor === "start" ? undefined : anchor, transform });
  return `<text${place} fill="${INK.text}">${label.map(span).join("")}</text>`;
}

function imageElement({ bitmap, rect, clip }: ImageMark): string {
  // Named by its own geometry, so that figures on one web page can share an id without harm.
  const id = `clip-${Object.values(clip).map(rounded).join("-")}`;
  const sharp = 'preserveAspectRatio="none" image-rendering="optimizeSpeed" style="image-rendering:pixelated"';
  return (
    `<clipPath id="${id}"><path d="${rectPath(clip)}"/></clipPath>\n` +
    `<image${attributes({ ...rect })} clip-path="url(#${id})" ${sharp} xlink:href="data:image/png;base64,${base64(encodePng(bitmap))}"/>`
  );
}

/** `head` is markup to go before the drawing: metadata and fonts. Without `paper` the ground is clear. */
export function writeSvg(scene: Scene, head = "", paper = true): string {
  const element = (mark: Mark): string =>
    mark.kind === "path" ? pathElement(mark) : mark.kind === "text" ? textElement(mark, scene) : imageElement(mark);
  const root = attributes({
    xmlns: "http://www.w3.org/2000/svg",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    width: `${rounded(scene.width / POINTS_PER_MM)}mm`,
    height: `${rounded(scene.height / POINTS_PER_MM)}mm`,
    viewBox: `0 0 ${rounded(scene.width)} ${rounded(scene.height)}`,
    role: "img",
    "font-family": FAMILIES,
    "font-size": scene.em,
    "text-rendering": "geometricPrecision",
    "stroke-linejoin": "round",
    "xml:space": "preserve",
  });
  return [
    `<svg${root}>`,
    `<title>${escapeXml(scene.title)}</title>`,
    head,
    paper && `<rect width="100%" height="100%" fill="${INK.paper}"/>`,
    ...scene.marks.map(element),
    "</svg>\n",
  ]
    .filter(Boolean)
    .join("\n");
}
