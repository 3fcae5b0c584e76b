// A fit with its profiles against SciPy, and with the arguments `coverage` and perhaps a seed, how often its intervals hold the truth.
import * as library from "../dist/index.js";
import { coverage } from "../test/fit/synthetic.mjs";
import { bestOf, digits, inProject, peer, printTable, works, worstError } from "./tools.mjs";

const SCHOOL = `infected: I
S' = -beta*S*I/763
I' = beta*S*I/763 - gamma*I
beta = 0.5 in [0.1, 10]
gamma = 1 in [0.05, 2]
S(0) = 762; I(0) = 1`;
/** Made up, in the size and shape of an outbreak of influenza in a boarding school. */
const IN_BED = [2, 9, 30, 71, 214, 305, 266, 221, 180, 119, 74, 33, 19, 6];
const data = { times: IN_BED.map((_, k) => k + 1), series: [{ of: "I", increase: false, values: IN_BED }] };

async function ours() {
  const start = performance.now();
  const { estimates, derived } = await library.fit(library.loadModel(SCHOOL), {
    data,
    estimate: [{ name: "beta" }, { name: "gamma" }],
  });
  const { beta, gamma } = estimates;
  return {
    ms: performance.now() - start,
    values: [beta.value, gamma.value, ...beta.interval, ...gamma.interval, ...derived.r0.interval],
  };
}

if (process.argv.includes("coverage")) {
  const rows = [];
  for (const loss of ["squares", "log-squares", "poisson", "negative-binomial"])
    rows.push([loss, ...(await coverage(library, loss, 400, Number(process.argv[3] ?? 20)))]);
  printTable("Share of 400 intervals that hold the truth", ["loss", "beta", "gamma", "R0"], rows);
} else if (works("python3", "-c", "import scipy")) {
  const theirs = () => peer("python3", [inProject("bench/peers/fit.py")], JSON.stringify(data));
  const first = await ours();
  if (!(worstError(first.values, theirs().values) < 1e-4)) throw new Error("the peer has other estimates or intervals");
  const [own] = await bestOf(20, [async () => (await ours()).ms]);
  const [other] = await bestOf(3, [() => (theirs().perCell * first.values.length) / 1000]);
  printTable(
    "A fit with profiles, in ms",
    ["first call", "later calls", "SciPy", "times as fast"],
    [[first.ms, own, other, other / own].map(digits)],
  );
} else console.log("Skipped SciPy, which python3 does not have.");
