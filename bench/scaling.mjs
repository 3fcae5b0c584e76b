// Start-up, two workers against one, and cost against the number of cells and of states.
import { rmSync } from "node:fs";
import { loadModel } from "../dist/index.js";
import { bestOf, digits, episweep, flagsOf, inProject, output, printTable, timedSweep } from "./tools.mjs";
import { WORKLOADS } from "./workloads.mjs";

const [csv, parquet, png] = ["csv", "parquet", "png"].map((extension) => inProject(`build/bench.${extension}`));

const timeOf =
  (...args) =>
  () => {
    const start = performance.now();
    output(process.execPath, ...args);
    return (performance.now() - start) / 1000;
  };
const [bare, small, drawn] = await bestOf(20, [
  timeOf("-e", "0"),
  timeOf(inProject("dist/cli.js"), "sweep", "seaqir", "-o", csv),
  timeOf(inProject("dist/cli.js"), "sweep", "seaqir", "-o", png),
]);
const large = ["sweep", "seiar", ...flagsOf(WORKLOADS.T(1415)[1]), "-o", parquet];
const [one, two] = await bestOf(
  4,
  ["1", "2"].map((workers) => () => episweep(...large, "--workers", workers).seconds),
);
for (const path of [csv, parquet, png]) rmSync(path);
printTable(
  "Whole processes",
  ["command", "seconds", "against", "seconds", "ratio"],
  [
    ["`episweep sweep seaqir -o out.csv`", digits(small), "`node -e 0`", digits(bare), digits(small / bare)],
    ["The same to `out.png`", digits(drawn), "to `out.csv`", digits(small), digits(drawn / small)],
    ["2 million cells of T to Parquet, one worker", digits(one), "two workers", digits(two), digits(one / two)],
  ],
);

const rows = [];
let before;
for (const power of [4, 5, 6, 7]) {
  const side = Math.round(10 ** (power / 2));
  const seconds = await bestOf(
    power < 7 ? 3 : 1,
    ["T", "E"].map((workload) => async () => (await timedSweep(...WORKLOADS[workload](side))).seconds),
  );
  rows.push([`1e${power}`, ...seconds.flatMap((time, k) => [digits(time), before ? digits(time / before[k]) : ""])]);
  before = seconds;
}
printTable(
  "Cells, on one worker with its start",
  ["cells", "T, seconds", "times the row before", "E, seconds", "times the row before"],
  rows,
);

/** S, E, I, A and R in each of `count` groups, which infect their own members and those of the group before. */
function groups(count) {
  const equations = (k) => `
    f${k} = beta*S${k}*(0.9*(I${k} + A${k}) + 0.1*I${(k + count - 1) % count})
    S${k}' = mu - f${k} - (mu + sigma)*S${k}
    E${k}' = f${k} - (0.2 + mu)*E${k}
    I${k}' = 0.1*E${k} - (0.1 + mu)*I${k}
    A${k}' = 0.1*E${k} - (0.14 + mu)*A${k}
    R${k}' = 0.1*I${k} + 0.14*A${k} + sigma*S${k} - mu*R${k}
    S${k}(0) = 0.999
    I${k}(0) = 0.001`;
  const each = (write, separator) => Array.from({ length: count }, (_, k) => write(k)).join(separator);
  return loadModel(
    `infected: ${each((k) => `E${k}, I${k}, A${k}`, ", ")}\nR = ${each((k) => `R${k}`, " + ")}\nbeta = 1\nsigma = 0\nmu = 1/25550${each(equations, "")}`,
  );
}

const byStates = [];
for (const [count, sides] of [
  [1, [600, 2000, 2000]],
  [4, [300, 200, 60]],
  [20, [120, 50, 12]],
]) {
  const jobs = [{ metrics: ["final:R"], until: 365, atol: 1e-9 }, { metrics: ["r0"] }, { metrics: ["endemic"] }];
  const vary = (side) => [
    { name: "sigma", from: 0, to: 1e-4, count: side },
    { name: "beta", from: 0.2, to: 0.5, count: side },
  ];
  const times = await bestOf(
    2,
    jobs.map((job, k) => async () => (await timedSweep(groups(count), { ...job, vary: vary(sides[k]) })).perCell),
  );
  byStates.push([5 * count, ...times.map(digits)]);
}
printTable("States, in µs a cell", ["states", "`final:R`", "`r0`", "`endemic`"], byStates);
