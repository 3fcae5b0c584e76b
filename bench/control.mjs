// The two-strain TB problem against a NumPy forward-backward sweep, which gets the cheapest settings that are as accurate.
import { readFileSync } from "node:fs";
import { control, loadModel } from "../dist/index.js";
import { bestOf, digits, inProject, peer, printTable, works } from "./tools.mjs";

const TEXT = readFileSync(inProject("test/fixtures/models/control-tb-two-strain.epi"), "utf8");

async function ours() {
  const start = performance.now();
  const { cost } = await control(loadModel(TEXT), { until: 5 });
  return { ms: performance.now() - start, cost };
}

function theirs(steps, tolerance) {
  const { perCell, values } = peer("python3", [inProject("bench/peers/control.py"), steps, tolerance]);
  return { ms: perCell / 1000, cost: values[0] };
}

if (works("python3", "-c", "import numpy")) {
  const first = await ours();
  const truth = theirs(4000, 1e-7).cost;
  const errorOf = ({ cost }) => Math.abs(cost / truth - 1);
  const settings = [100, 150, 200, 300, 400, 600, 800, 1200, 1600].flatMap((steps) =>
    [1e-4, 1e-5, 1e-6].map((each) => [steps, each]),
  );
  // A coarse grid can come close by the luck of its errors, so the next finer one must be as close.
  const isAsGood = ([steps, tolerance]) =>
    [1, 1.5].every((more) => errorOf(theirs(2 * Math.round((more * steps) / 2), tolerance)) <= errorOf(first));
  const chosen = settings.find(isAsGood) ?? settings.at(-1);
  const [own] = await bestOf(40, [async () => (await ours()).ms]);
  const [other] = await bestOf(3, [() => theirs(...chosen).ms]);
  printTable(
    "Optimal control, in ms",
    ["first call", "later calls", "error of the cost", "NumPy", "its steps", "times as fast"],
    [[first.ms, own, errorOf(first), other, chosen[0], other / own].map(digits)],
  );
} else console.log("Skipped NumPy, which python3 does not have.");
