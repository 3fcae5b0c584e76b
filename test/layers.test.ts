import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

/** A file may import from its own line and from those below. */
const LAYERS = [
  ["web/", "src/cli/", "src/library/", "src/index.ts"],
  ["src/figure/", "src/io/"],
  ["src/analysis/", "src/sensitivity/"],
  ["src/sweep/", "#host"],
  ["src/engine/"],
  ["src/model/", "src/catalog/", "assembly/abi.ts", "package.json"],
];
const layerOf = (path) =>
  LAYERS.findIndex((prefixes) => prefixes.some((prefix) => path.replace("#assets", "src/figure/").startsWith(prefix)));

const files = ["src", "web"]
  .flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name.replaceAll("\\", "/")}`),
  )
  .filter((path) => path.endsWith(".ts"))
  .map((path) => {
    const text = readFileSync(path, "utf8");
    const specifiers = [...text.matchAll(/(?:\bfrom |\bimport\(|^import )"([^"]+)"/gm)].map(
      ([, specifier]) => specifier,
    );
    return {
      path,
      text,
      imports: specifiers.map((each) => (each.startsWith(".") ? posix.join(posix.dirname(path), each) : each)),
    };
  });
const offenders = (breaks) =>
  files.flatMap((file) =>
    file.imports.filter((target) => breaks(file.path, target)).map((target) => `${file.path} -> ${target}`),
  );

test("every file is in a layer, and imports point down", () => {
  expect(files.filter(({ path }) => layerOf(path) < 0).map(({ path }) => path)).toEqual([]);
  expect(files.flatMap(({ imports }) => imports).filter((target) => layerOf(target) >= 0).length).toBeGreaterThan(500);
  expect(
    offenders(
      (path, target) => /^(src|web|assembly|test)\/|^#(host|assets)/.test(target) && layerOf(target) < layerOf(path),
    ),
  ).toEqual([]);
});

test("only the command line and files named for Node use Node", () => {
  const isForNode = (path) => path.startsWith("src/cli/") || /\.node\.ts$|\.d\.ts$/.test(path);
  expect(offenders((path, target) => (target.startsWith("node:") || isForNode(target)) && !isForNode(path))).toEqual(
    [],
  );
});

test("only the app and files named for the browser touch the DOM", () => {
  const outside = files.filter(({ path }) => !path.startsWith("web/") && !path.endsWith(".browser.ts"));
  expect(
    outside
      .filter(({ text }) => /\b(window|navigator|localStorage)\.\w|\bdocument\.(create|query|get|body)/.test(text))
      .map(({ path }) => path),
  ).toEqual([]);
});

test("no text is run as JavaScript", () => {
  expect(files.filter(({ text }) => /\beval\(|\bFunction\(/.test(text)).map(({ path }) => path)).toEqual([]);
});
