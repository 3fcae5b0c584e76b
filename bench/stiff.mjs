// Robertson's problem against SUNDIALS CVODE, which gets the loosest tolerance at which it is as accurate.
import { loadModel } from "../dist/index.js";
import { bestOf, digits, inProject, output, printTable, timedSweep, works } from "./tools.mjs";

const CVODE = inProject("build/cvode");
const SIDE = 16;
/** Scaled alike for both, and far below the middle state's 1e-7. */
const atolFor = (rtol) => 1e-6 * rtol;

const model = loadModel(`
a' = -k1*a + k3*b*c
b' = k1*a - k3*b*c - 3e7*b^2
c' = 3e7*b^2
k1 = 0.04; k3 = 1e4; a(0) = 1
`);

function ours(side, rtol) {
  const vary = [
    { name: "k1", from: 0.02, to: 0.06, count: side },
    { name: "k3", from: 5e3, to: 1.5e4, count: side },
  ];
  return timedSweep(model, { vary, metrics: ["final:a"], until: 1e5, rtol, atol: atolFor(rtol) });
}

function theirs(side, rtol) {
  const [seconds, ...values] = output(CVODE, side, rtol, atolFor(rtol)).trim().split("\n").map(Number);
  return { perCell: (1e6 * seconds) / values.length, values };
}

const libraries = ["cvode", "nvecserial"].map((name) => `-lsundials_${name}`);
if (works("gcc", "-O3", "-march=native", "-o", CVODE, inProject("bench/peers/cvode.c"), ...libraries, "-lm")) {
  const truth = theirs(SIDE, 1e-13).values;
  const errorOf = ({ values }) => Math.max(...truth.map((value, cell) => Math.abs(values[cell] / value - 1)));
  const error = errorOf(await ours(SIDE, 1e-6));
  let matched = 1e-5;
  while (errorOf(theirs(SIDE, matched)) > error) matched /= 2;
  const runs = [
    ["episweep, `auto`", 1e-6, error, () => ours(250, 1e-6)],
    ["CVODE, at the same error", matched, errorOf(theirs(SIDE, matched)), () => theirs(32, matched)],
    ["CVODE, at the same `rtol`", 1e-6, errorOf(theirs(SIDE, 1e-6)), () => theirs(40, 1e-6)],
  ];
  const times = await bestOf(
    3,
    runs.map((run) => async () => (await run[3]()).perCell),
  );
  printTable(
    "Robertson's problem, on one core",
    ["solver", "`rtol`", "µs a cell", "largest error", "times as long"],
    runs.map(([name, rtol, largest], k) => [
      name,
      rtol.toExponential(1),
      digits(times[k]),
      largest.toExponential(1),
      k ? digits(times[k] / times[0]) : "",
    ]),
  );
} else console.log("Skipped CVODE, which needs gcc and libsundials-dev.");
