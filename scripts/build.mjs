// Builds dist/. A step runs only if one of its sources has changed since it last ran. Arguments pick steps by name.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const node = (...args) => execFileSync(process.execPath, args, { stdio: ["ignore", 2, 2] });

/** By way of a second name, so that a program that starts meanwhile never reads half a file. */
function replace(path, contents) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, contents, { mode: path.endsWith("cli.js") ? 0o755 : 0o644 });
  renameSync(`${path}.${process.pid}`, path);
}

const bundles = () => import("./bundles.mjs");

async function buildForNode() {
  const files = await (await bundles()).bundleForNode();
  for (const { fileName, code } of files) replace(join("dist", fileName), code);
  const written = new Set(files.map(({ fileName }) => fileName));
  for (const name of readdirSync("dist")) if (name.endsWith(".js") && !written.has(name)) rmSync(join("dist", name));
}

const BUNDLING = ["package.json", "scripts/bundles.mjs", "scripts/chunks.mjs"];
const BROWSER_SOURCES = ["src", "assembly", "dist/kernel.wasm", "dist/fonts", ...BUNDLING];

const STEPS = {
  kernel: {
    sources: ["assembly", "asconfig.json"],
    run() {
      node("node_modules/assemblyscript/bin/asc.js", "assembly/index.ts", "--target", "kernel");
      node("node_modules/assemblyscript/bin/asc.js", "assembly/math.ts", "--target", "math");
    },
  },
  fonts: { sources: ["scripts/fonts.mjs"], run: () => node("scripts/fonts.mjs") },
  node: { sources: ["src", "assembly/abi.ts", ...BUNDLING], run: buildForNode },
  browser: {
    sources: BROWSER_SOURCES,
    run: async () => (await bundles()).buildLibrary(),
  },
  web: {
    sources: [...BROWSER_SOURCES, "web", "scripts/notices.mjs", "scripts/offline.mjs", "scripts/workers.mjs"],
    run: async () => (await bundles()).buildApp(),
  },
  types: {
    sources: ["src", "assembly/abi.ts", "tsconfig.json", "tsconfig.types.json"],
    run() {
      rmSync("dist/types", { recursive: true, force: true });
      node("node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json");
    },
  },
};

function fingerprint(sources) {
  const files = (path) =>
    statSync(path).isDirectory() ? readdirSync(path).flatMap((name) => files(join(path, name))) : [path];
  const hash = createHash("sha256");
  for (const file of [...sources, "scripts/build.mjs"].flatMap(files).sort())
    hash.update(file).update(readFileSync(file));
  return hash.digest("hex");
}

const wanted = process.argv.slice(2);
for (const [name, { sources, run }] of Object.entries(STEPS)) {
  if (wanted.length && !wanted.includes(name)) continue;
  const stamp = `dist/.built/${name}`;
  const current = fingerprint(sources);
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === current) continue;
  console.error(`building ${name}`);
  await run();
  replace(stamp, current);
}
