// Writes the service worker, with the list of the build's files in it: any change to them is then a change to it.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { build } from "esbuild";

export async function writeServiceWorker(folder) {
  const digestOf = (bytes) => createHash("sha256").update(bytes).digest("base64");
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  const files = names.map((name) => name.replaceAll(sep, "/")).sort();
  const page = readFileSync(join(folder, "index.html"), "utf8");
  // Assets have a hash in their names already.
  const id = digestOf(JSON.stringify([files, page])).replace(/\W/g, "");
  await build({
    entryPoints: ["web/offline/service-worker.ts"],
    outfile: join(folder, "service-worker.js"),
    bundle: true,
    minify: true,
    target: "es2023",
    define: { BUILD: JSON.stringify({ id, files, entry: /<script[^>]* src="\.\/([^"]+)"/.exec(page)[1] }) },
  });
}
