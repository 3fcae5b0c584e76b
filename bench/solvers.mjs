// episweep and its peers, behind one face: run(workload, side, tolerances) gives the time for each cell and its value.
import { inProject, output, timedSweep, works } from "./tools.mjs";
import { WORKLOADS } from "./workloads.mjs";

const peer = (file) => inProject(`bench/peers/${file}`);
const [ODEINT, LANES] = ["odeint", "lanes"].map((name) => inProject(`build/${name}`));

function program(...command) {
  return (workload, side, { rtol = 1e-6, atol = 1e-9 } = {}) => {
    const [seconds, ...values] = output(...command, workload, side, rtol, atol)
      .trim()
      .split("\n")
      .map(Number);
    return { perCell: (1e6 * seconds) / values.length, values };
  };
}

const python = ["python3", "/usr/bin/python3"].find((command) => works(command, "-c", "import scipy"));

/** `sides` names the workloads that a solver takes, each with a grid that keeps it busy for a second or two. */
const ALL = [
  {
    name: "episweep",
    sides: { T: 900, L: 640, E: 3000 },
    run: (workload, ...rest) => timedSweep(...WORKLOADS[workload](...rest)),
  },
  {
    name: "episweep, default `atol`",
    sides: { T: 640 },
    fixed: true,
    run(workload, side) {
      const [model, { atol: _, ...options }] = WORKLOADS[workload](side);
      return timedSweep(model, options);
    },
  },
  {
    name: "Boost.odeint",
    sides: { T: 500, L: 400 },
    needs: "g++ and libboost-dev",
    missing: !works("g++", "-O3", "-march=native", "-o", ODEINT, peer("odeint.cpp")),
    run: program(ODEINT),
  },
  {
    name: "C++ in vector lanes",
    sides: { L: 640 },
    fixed: true,
    needs: "g++",
    missing: !works("g++", "-O3", "-march=native", "-o", LANES, peer("lanes.cpp")),
    run: program(LANES),
  },
  {
    name: "JavaScript RK4 loop",
    sides: { T: 200 },
    fixed: true,
    run: program(process.execPath, peer("javascript.mjs"), "plain"),
  },
  { name: "npm dopri", sides: { T: 140 }, run: program(process.execPath, peer("javascript.mjs"), "dopri") },
  {
    name: "SciPy",
    sides: { T: 40, E: 140 },
    needs: "python3-scipy",
    missing: !python,
    run: program(python, peer("scipy_loop.py")),
  },
  {
    name: "R deSolve",
    sides: { T: 20 },
    needs: "r-cran-desolve",
    missing: !works("Rscript", "-e", "library(deSolve)"),
    run: program("Rscript", peer("desolve.R")),
  },
];

for (const { name, needs } of ALL.filter(({ missing }) => missing))
  console.log(`Skipped ${name}, which needs ${needs}.`);
export const SOLVERS = ALL.filter(({ missing }) => !missing);

/** Relative errors. Where the truth is 0, any value that is not counts as wholly wrong. */
export const errorsOf = (values, truth) =>
  Array.from(values, (value, k) => (value === truth[k] ? 0 : Math.abs(value - truth[k]) / Math.abs(truth[k] || value)));
