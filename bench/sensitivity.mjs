// Sampling runs of R0 over all 17 parameters of seaqir, each in a process of its own, for its peak memory.
import { loadModel, sensitivity } from "../dist/index.js";
import { digits, inProject, output, printTable } from "./tools.mjs";

const [method, samples] = process.argv.slice(2);
if (method) {
  const start = performance.now();
  let ran;
  const onProgress = () => {
    ran = performance.now();
  };
  const { runs } = await sensitivity(loadModel("seaqir"), {
    method,
    samples: Number(samples),
    metrics: ["r0"],
    onProgress,
  });
  const seconds = [ran - start, performance.now() - ran].map((ms) => ms / 1000);
  console.log(JSON.stringify({ runs, seconds, megabytes: process.resourceUsage().maxRSS / 1024 }));
} else {
  const rows = Object.entries({ sobol: 65_536, prcc: 1_000_000, morris: 65_536 }).map(([name, count]) => {
    const rounds = [1, 2, 3, 4, 5].map(() =>
      JSON.parse(output(process.execPath, inProject("bench/sensitivity.mjs"), name, count)),
    );
    const [model, statistics] = [0, 1].map((k) => Math.min(...rounds.map(({ seconds }) => seconds[k])));
    const memory = Math.max(...rounds.map(({ megabytes }) => megabytes));
    return [name, count, rounds[0].runs, ...[model, statistics, statistics / model, memory].map(digits)];
  });
  printTable(
    "Sensitivity of R0 to 17 parameters",
    ["method", "samples", "runs", "drawing and running, s", "statistics, s", "ratio", "peak MB"],
    rows,
  );
}
