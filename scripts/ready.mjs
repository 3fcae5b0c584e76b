// Installs and builds whatever is missing or stale, so that one npm command is enough on a fresh clone.
import { execFileSync, execSync } from "node:child_process";
import { statSync } from "node:fs";

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
if (changed("node_modules/.package-lock.json") < changed("package-lock.json")) {
  execSync("npm install --include=dev --ignore-scripts --no-audit --no-fund", { stdio: "inherit" });
}
execFileSync(process.execPath, ["scripts/build.mjs", ...process.argv.slice(2)], { stdio: "inherit" });
