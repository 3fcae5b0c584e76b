// Writes the service worker, with the list of the build's files in it: any change to them is then a change to it.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { build } from "esbuild";

const NAME = "service-worker.js";

export async function writeServiceWorker(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  const files = names
    .map((name) => name.replaceAll(sep, "/"))
    .filter((name) => name !== NAME)
    .sort();
  const hash = createHash("sha256");
  for (const file of files) hash.update(file).update(readFileSync(join(folder, file)));
  const id = hash.digest("hex");
  await build({
    entryPoints: ["web/offline/service-worker.ts"],
    outfile: join(folder, NAME),
    bundle: true,
    minify: true,
    target: "es2023",
    define: { BUILD: JSON.stringify({ id, files }) },
  });
}
