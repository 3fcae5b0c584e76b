// Runs the benchmarks one after another, each in a process of its own. Arguments pick them by name.
import { spawnSync } from "node:child_process";
import { availableParallelism, cpus } from "node:os";
import { inProject } from "./tools.mjs";

const ALL = [
  "equilibria",
  "arrays",
  "events",
  "fit",
  "uncertainty",
  "control",
  "peers",
  "stiff",
  "precision",
  "scaling",
  "sensitivity",
  "batch",
  "browser",
];
const wanted = process.argv.length > 2 ? process.argv.slice(2) : ALL;
const unknown = wanted.find((name) => !ALL.includes(name));
if (unknown) {
  console.error(`there is no benchmark "${unknown}": choose from ${ALL.join(", ")}`);
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const name of wanted) {
  console.log(`\n## ${name}`);
  if (spawnSync(process.execPath, [inProject(`bench/${name}.mjs`)], { stdio: "inherit" }).status !== 0)
    process.exitCode = 1;
}
