// The licences of what the app bundles. Vite's own list leaves out the fonts that we cut ourselves.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `## ${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8").trim() : ""}\n`;
}

/** A Vite plugin. */
export const notices = () => ({
  name: "notices",
  generateBundle(_, bundle) {
    const ids = Object.values(bundle).flatMap((chunk) => chunk.moduleIds ?? []);
    const folders = new Set(ids.flatMap((id) => /^[^\0]*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(id) ?? []));
    const font = `## Arimo\n\n${readFileSync("dist/fonts/LICENSE", "utf8")}`;
    const source = ["# Licences of what this app bundles\n", ...[...folders].sort().map(noticeOf), font].join("\n");
    this.emitFile({ type: "asset", fileName: "licenses.md", source });
  },
});
