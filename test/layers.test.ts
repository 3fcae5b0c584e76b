import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

/** A file may import from its own line and from those below. */
const LAYERS = [
  ["web/", "src/cli/", "src/library/", "src/index.ts"],
  ["src/studies/"],
  ["src/figure/", "src/io/", "src/analysis/", "src/exchange/"],
  ["src/run/", "#host"],
  ["src/engine/"],
  ["src/model/", "src/catalog/", "assembly/abi.ts", "package.json"],
];
const layerOf = (path) =>
  LAYERS.findIndex((prefixes) => prefixes.some((prefix) => path.replace("#assets", "src/figure/").startsWith(prefix)));

/** A worker's entry is a program of its own, which a file only starts. */
const importsIn = (path, text) =>
  [...text.matchAll(/(?:\bfrom |\bimport\(|^import )"([^"]+)"/gm)]
    .map(([, specifier]) => (specifier.startsWith(".") ? posix.join(posix.dirname(path), specifier) : specifier))
    .filter((target) => !target.endsWith("?worker"));

const files = ["src", "web"]
  .flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name.replaceAll("\\", "/")}`),
  )
  .filter((path) => /\.tsx?$/.test(path))
  .map((path) => {
    const text = readFileSync(path, "utf8");
    return {
      path,
      text,
      imports: importsIn(path, text),
      loads: importsIn(path, text.replace(/^(import|export) type [^;]*;/gm, "")),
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

test("the page's components are among the files", () => {
  expect(files.map(({ path }) => path)).toContain("web/ui/app.tsx");
});

test("no file loads itself by way of others, at the start or later", () => {
  const loads = new Map(files.map((file) => [file.path, file.loads]));
  const [cycles, done] = [[], new Set()];
  const visit = (path, trail) => {
    if (trail.includes(path)) cycles.push([...trail.slice(trail.indexOf(path)), path].join(" -> "));
    if (trail.includes(path) || done.has(path)) return;
    for (const target of loads.get(path) ?? []) visit(target, [...trail, path]);
    done.add(path);
  };
  for (const path of loads.keys()) visit(path, []);
  expect(cycles).toEqual([]);
});

test("figures compute nothing, and no kind of study knows another", () => {
  const computes = /^#host|^src\/(analysis\/|run\/(tiles|pool|collect|computer)|engine\/(?!metric|status))/;
  const inFigures = files.filter(({ path }) => path.startsWith("src/figure/"));
  expect(inFigures.flatMap(({ loads }) => loads).filter((target) => computes.test(target))).toEqual([]);
  const kindOf = (path) => /^src\/studies\/(?!options)(\w+)\//.exec(path)?.[1];
  expect(offenders((path, target) => kindOf(path) && kindOf(target) && kindOf(path) !== kindOf(target))).toEqual([]);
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
