// Workloads T, L and E on one core, beside each peer.
import { simulate } from "../dist/index.js";
import { errorsOf, SOLVERS } from "./solvers.mjs";
import { bestOf, digits, inProject, output, printTable, timedSweep, works } from "./tools.mjs";
import { endemicLevels, WORKLOADS } from "./workloads.mjs";

/** Errors are measured on a grid that the slowest peer can afford. */
const SIDE = 32;
const tight = async (workload) => (await timedSweep(...WORKLOADS[workload](SIDE, { rtol: 1e-13, atol: 1e-16 }))).values;
const truths = { T: await tight("T"), L: await tight("L"), E: endemicLevels(SIDE) };
/** An answer further off than this is another answer, not a less accurate one. */
const AGREEMENT = { T: 1e-4, L: 0.1, E: 1e-6 };

const { values: plane } = await timedSweep(...WORKLOADS.T(256));
const mean = plane.reduce((sum, value) => sum + value) / plane.length;
if (Math.abs(mean - 0.9934325) > 1e-7) throw new Error(`the mean of workload T is ${mean}, not 0.9934325`);

const rows = [];
const ours = {};
for (const [workload, truth] of Object.entries(truths)) {
  const solvers = SOLVERS.filter(({ sides }) => sides[workload]);
  const times = await bestOf(
    5,
    solvers.map(
      ({ run, sides }) =>
        async () =>
          (await run(workload, sides[workload])).perCell,
    ),
  );
  ours[workload] = times[0];
  for (const [k, { name, run }] of solvers.entries()) {
    const { values } = await run(workload, SIDE);
    // A chaotic transient passes through zero, so L's error is relative to the size of its attractor.
    const errors =
      workload === "L" ? Array.from(values, (x, cell) => Math.abs(x - truth[cell]) / 10) : errorsOf(values, truth);
    const wrong = errors.filter((error) => !(error <= AGREEMENT[workload])).length;
    if (wrong && (k === 0 || workload !== "E")) throw new Error(`${name} disagrees in ${wrong} cells of ${workload}`);
    const error = wrong
      ? `wrong in ${wrong} of ${truth.filter(Boolean).length} endemic cells`
      : Math.max(...errors).toExponential(1);
    rows.push([workload, name, digits(times[k]), error, k ? digits(times[k] / times[0]) : ""]);
  }
}
printTable("One core", ["workload", "solver", "µs a cell", "largest error", "times as long"], rows);

const PEAK = inProject("build/peak");
if (
  works(
    "g++",
    "-O2",
    "-march=native",
    "-fpeel-loops",
    "-fno-tree-vectorize",
    "-ffp-contract=off",
    "-o",
    PEAK,
    inProject("bench/peers/peak.cpp"),
  )
) {
  const [model, { metrics: _, ...options }] = WORKLOADS.T(SIDE);
  const { curves } = await simulate(model, { ...options, at: [365] });
  const steps = curves.reduce((sum, curve) => sum + curve.steps, 0) / curves.length;
  // For each state: 48 flops in the stage sums and 18 in the error, or 13 for RK4. The models take 23 and 8 a call.
  const flops = { T: steps * (5 * 66 + 6 * 23), L: 1000 * (3 * 13 + 4 * 8) };
  const peak = Number(output(PEAK)) / 1e9;
  const rate = (workload) => flops[workload] / ours[workload] / 1e3;
  printTable(
    `Against the 128-bit peak of ${digits(peak)} Gflop/s`,
    ["workload", "flops a cell", "Gflop/s", "share of the peak"],
    Object.keys(flops).map((workload) => [
      workload,
      digits(flops[workload]),
      digits(rate(workload)),
      `${Math.round((100 * rate(workload)) / peak)}%`,
    ]),
  );
} else console.log("Skipped the floating-point peak, which needs g++.");
