// Time against error on workload T, as a table and as results/work-precision.svg.
import { mkdirSync, writeFileSync } from "node:fs";
import { errorsOf, SOLVERS } from "./solvers.mjs";
import { bestOf, digits, importSource, inProject, printTable } from "./tools.mjs";

const SIDE = 16;
const TOLERANCES = [1e-4, 1e-6, 1e-8, 1e-10];
const { values: truth } = await SOLVERS[0].run("T", SIDE, { rtol: 1e-14, atol: 1e-17 });

const curves = [];
for (const { name, run, sides } of SOLVERS.filter(({ fixed }) => !fixed)) {
  const curve = { name, times: [], errors: [] };
  for (const rtol of TOLERANCES) {
    const tolerances = { rtol, atol: rtol / 1000 };
    const side = Math.round(sides.T * (rtol / 1e-4) ** 0.07);
    curve.times.push(...(await bestOf(2, [async () => (await run("T", side, tolerances)).perCell])));
    curve.errors.push(Math.max(...errorsOf((await run("T", SIDE, tolerances)).values, truth)));
  }
  curves.push(curve);
}
printTable(
  "Work and precision on T: µs a cell, and the largest error",
  ["solver", ...TOLERANCES.map((rtol) => `rtol ${rtol.toExponential()}`)],
  curves.map(({ name, times, errors }) => [
    name,
    ...times.map((time, k) => `${digits(time)}, ${errors[k].toExponential(0)}`),
  ]),
);

mkdirSync(inProject("results"), { recursive: true });
const { plotPrecision } = await importSource("precision-plot");
writeFileSync(inProject("results/work-precision.svg"), await plotPrecision(curves));
console.log("\nDrawn in results/work-precision.svg.");
