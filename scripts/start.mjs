// The main job, as a first run: R0 and the endemic level of seaqir over sigma and alpha.
import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { availableParallelism } from "node:os";

mkdirSync("results", { recursive: true });
const outputs = ["png", "svg", "csv"].flatMap((extension) => ["-o", `results/seaqir.${extension}`]);
const args = ["sweep", "seaqir", "--workers", String(availableParallelism()), ...outputs];
console.error(`npx episweep ${args.join(" ")}`);
process.exitCode = spawnSync(process.execPath, ["dist/cli.js", ...args], { stdio: "inherit" }).status ?? 1;
