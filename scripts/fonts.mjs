// Cuts the figures' three faces of Arimo down to dist/fonts.
// With --widths it also rewrites the table that figures are laid out by: run that after changing the ranges below.
import { copyFile, mkdir, readFile, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { create } from "fontkit";
import subsetFont from "subset-font";

const FACES = {
  regular: "400Regular/Arimo_400Regular.ttf",
  italic: "400Regular_Italic/Arimo_400Regular_Italic.ttf",
  bold: "700Bold/Arimo_700Bold.ttf",
};
// Latin, Greek, Cyrillic, Vietnamese, punctuation, scripts, arrows and mathematical signs.
const FULL = "20-7e a0-17f 1a0-1b0 218-21b 384-3f5 400-45f 490-491 1ea0-1ef9 2010-203a 2070-209c 20ac 2190-2265";
// What nearly every figure makes do with, and so all that its SVG has to carry.
const CORE = "20-7e a0 b0 b1 d7 391-3c9 3d1 3d5 3d6 3f1 3f5 2013 2026 2212 2248 2264 2265";

const source = dirname(createRequire(import.meta.url).resolve("@expo-google-fonts/arimo/package.json"));
const target = new URL("../dist/fonts/", import.meta.url);

function codePoints(ranges) {
  return ranges.split(" ").flatMap((range) => {
    const [from, to = from] = range.split("-").map((digits) => Number.parseInt(digits, 16));
    return Array.from({ length: to - from + 1 }, (_, i) => from + i);
  });
}

await mkdir(target, { recursive: true });
await copyFile(join(source, "LICENSE_FONT"), new URL("LICENSE", target));
const fonts = {};
for (const [face, path] of Object.entries(FACES)) {
  const bytes = await readFile(join(source, path));
  fonts[face] = create(bytes);
  for (const [name, ranges, targetFormat] of [
    [`${face}.ttf`, FULL, "sfnt"],
    [`${face}.woff`, FULL, "woff"],
    [`${face}-core.woff`, CORE, "woff"],
  ]) {
    // Without kerning or ligatures, a text is exactly as wide as its letters in every renderer.
    const options = { targetFormat, noHinting: true, dropTables: ["GPOS", "GSUB", "GDEF", "kern"] };
    await writeFile(
      new URL(name, target),
      await subsetFont(bytes, String.fromCodePoint(...codePoints(ranges)), options),
    );
  }
}

if (process.argv.includes("--widths")) {
  const inAllFaces = (point) => Object.values(fonts).every((font) => font.hasGlyphForCodePoint(point));
  const points = codePoints(FULL).filter(inAllFaces);
  const table = {
    characters: String.fromCodePoint(...points),
    core: String.fromCodePoint(...codePoints(CORE).filter(inAllFaces)),
  };
  for (const [face, font] of Object.entries(fonts)) {
    const thousandths = (point) => Math.round((1000 * font.glyphForCodePoint(point).advanceWidth) / font.unitsPerEm);
    table[face] = points.map(thousandths).join(" ");
  }
  await writeFile(new URL("../src/figure/text/widths.json", import.meta.url), `${JSON.stringify(table, null, 2)}\n`);
}
