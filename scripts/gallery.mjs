// Redraws docs/figures by running the commands in docs/gallery.md, after a build. Arguments pick pictures by name.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
/** Enough for a screen, and keeps the repository small. */
const DPI = "170";

const wanted = process.argv.slice(2);
const page = readFileSync(inProject("docs/gallery.md"), "utf8").replaceAll("\\\n", "");
for (const [, command] of page.matchAll(/^episweep (.*)$/gm)) {
  const words = [...command.matchAll(/'([^']*)'|\S+/g)].map(([word, quoted]) => quoted ?? word);
  if (wanted.length && !wanted.some((name) => words.includes(`${name}.png`))) continue;
  console.log(`episweep ${command}`);
  execFileSync(process.execPath, [inProject("dist/cli.js"), ...words, "--dpi", DPI], {
    cwd: inProject("docs/figures"),
    stdio: "inherit",
  });
}
