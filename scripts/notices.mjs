// The licences of what the app bundles. Vite's own list leaves out whatever only a worker imports.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `## ${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8").trim() : ""}\n`;
}

/** Two Vite plugins: `collect` for every bundle, and `write` for the page's, which is made last. */
export function notices() {
  const folders = new Set();
  const collect = {
    name: "collect-notices",
    generateBundle(_, bundle) {
      for (const id of Object.values(bundle).flatMap((chunk) => chunk.moduleIds ?? [])) {
        const folder = /^[^\0]*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(id)?.[0];
        if (folder) folders.add(folder);
      }
    },
  };
  const write = {
    name: "write-notices",
    generateBundle() {
      const font = `## Arimo\n\n${readFileSync("dist/fonts/LICENSE", "utf8")}`;
      const source = ["# Licences of what this app bundles\n", ...[...folders].sort().map(noticeOf), font].join("\n");
      this.emitFile({ type: "asset", fileName: "licenses.md", source });
    },
  };
  return { collect, write };
}
