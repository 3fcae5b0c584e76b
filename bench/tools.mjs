import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { STATUSES, sweep } from "../dist/index.js";

export const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
mkdirSync(inProject("build"), { recursive: true });

export const works = (command, ...args) => spawnSync(command, args, { stdio: "ignore" }).status === 0;
export const output = (command, ...args) =>
  execFileSync(command, args.map(String), { encoding: "utf8", maxBuffer: 1e9, stdio: "pipe" });

/** A TypeScript file of this folder, which may import the product's source. */
export function importSource(name) {
  const outfile = inProject(`build/${name}.mjs`);
  buildSync({
    entryPoints: [inProject(`bench/${name}.ts`)],
    bundle: true,
    platform: "node",
    format: "esm",
    packages: "external",
    outfile,
  });
  return import(pathToFileURL(outfile));
}

export const digits = (value) => String(Number(value.toPrecision(3)));

export function printTable(title, header, rows) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  console.log([`\n### ${title}\n`, line(header), line(header.map(() => "---")), ...rows.map(line)].join("\n"));
}

/** A sweep through the public API on one worker, from the call to the result. */
export async function timedSweep(model, options, mayOscillate = false) {
  const start = performance.now();
  const { metrics, cells } = await sweep(model, { ...options, workers: 1 });
  const seconds = (performance.now() - start) / 1000;
  if (metrics.some(({ status }) => status.some((code) => code && !(mayOscillate && STATUSES[code] === "unstable"))))
    throw new Error("a cell of the workload is flagged");
  return { seconds, perCell: (1e6 * seconds) / cells, metrics, values: metrics.at(-1).values };
}

/** The least of several rounds for each contender. They take turns, so that a busy spell of the machine hits all alike. */
export async function bestOf(rounds, contenders) {
  const best = contenders.map(() => Number.POSITIVE_INFINITY);
  for (let round = 0; round < rounds; round++) {
    for (const [k, measure] of contenders.entries()) best[k] = Math.min(best[k], await measure());
  }
  return best;
}

const REPORT_MEMORY = `data:text/javascript,process.on("exit",()=>console.error(" "+process.resourceUsage().maxRSS))`;

/** A whole process: its time, and its peak memory with all its threads. */
export function nodeProcess(...args) {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ["--import", REPORT_MEMORY, ...args], { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return { seconds: (performance.now() - start) / 1000, megabytes: Number(/\d+$/.exec(stderr.trim())) / 1024 };
}

export const episweep = (...args) => nodeProcess(inProject("dist/cli.js"), ...args);

/** The flags for a workload's options. */
export const flagsOf = ({ set = {}, vary, metrics, ...integration }) => [
  ...Object.entries(set).flatMap(([name, value]) => ["--set", `${name}=${value}`]),
  ...vary.flatMap(({ name, from, to, count }) => ["--vary", `${name}=${from}:${to}:${count}`]),
  ...Object.entries({ metric: metrics, ...integration }).flatMap(([name, value]) =>
    value ? [`--${name}`, String(value)] : [],
  ),
];

export const worstError = (values, truth) =>
  Math.max(...truth.map((value, cell) => Math.abs(values[cell] / value - 1)));

/** Runs a program that prints the seconds that it took, and then a value for each cell. */
export function peer(command, args, input) {
  const env = { ...process.env, OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1" };
  const [seconds, ...values] = execFileSync(command, args.map(String), { input, env, encoding: "utf8" })
    .trim()
    .split("\n")
    .map(Number);
  return { perCell: (1e6 * seconds) / values.length, values };
}
