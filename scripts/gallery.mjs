// Redraws docs/figures by running the commands in docs/gallery.md, after a build. Arguments pick pictures by name.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
/** Enough for a screen, and keeps the repository small. */
const DPI = "140";

const wanted = process.argv.slice(2);
const page = readFileSync(inProject("docs/gallery.md"), "utf8");
mkdirSync(inProject("build"), { recursive: true });
for (const [, name, text] of page.matchAll(/^```(?:epi|csv) (.+)\n([^`]*)/gm))
  writeFileSync(inProject(`build/${name}`), text);
for (const [, command, name] of page.matchAll(/^episweep (.*) -o (.*)\.png$/gm)) {
  if (wanted.length && !wanted.includes(name)) continue;
  const words = [...command.split(" "), "-o", inProject(`docs/figures/${name}.png`), "--dpi", DPI];
  execFileSync(process.execPath, [inProject("dist/cli.js"), ...words], { cwd: inProject("build"), stdio: "inherit" });
}
