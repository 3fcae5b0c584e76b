// The periodic R0 of seasonal measles, and a year of triggered lockdowns, against SciPy.
import { loadModel } from "../dist/index.js";
import { bestOf, digits, inProject, peer, printTable, timedSweep, works, worstError } from "./tools.mjs";

const LOCKDOWNS = `infected: I
S' = -beta*(1 - 0.9*closed)*S*I
I' = beta*(1 - 0.9*closed)*S*I - 0.1*I
beta = 0.4; closed = 0; on = 0.05
S(0) = 0.999; I(0) = 0.001
when I > on: closed = 1
when I < 0.01: closed = 0`;

const WORKLOADS = {
  periodic: {
    model: "measles",
    axes: { beta0: [500, 2000], amplitude: [0, 0.3] },
    options: { metrics: ["r0"] },
    agree: 1e-7,
  },
  triggered: {
    model: LOCKDOWNS,
    axes: { on: [0.02, 0.1], beta: [0.3, 0.6] },
    options: { metrics: ["final:S"], until: 365 },
    agree: 1e-3,
  },
};
const SIDE = 200;
const PEER_SIDE = 12;

if (works("python3", "-c", "import scipy")) {
  const rows = [];
  for (const [name, { model, axes, options, agree }] of Object.entries(WORKLOADS)) {
    const plane = (count) => Object.entries(axes).map(([name, [from, to]]) => ({ name, from, to, count }));
    const ours = (side) => timedSweep(loadModel(model), { vary: plane(side), ...options });
    const theirs = () => peer("python3", [inProject("bench/peers/events.py"), name, PEER_SIDE]);
    const difference = worstError((await ours(PEER_SIDE)).values, theirs().values);
    if (!(difference <= agree)) throw new Error(`the peer has other values for ${name}: ${difference}`);
    const [own, other] = await bestOf(3, [async () => (await ours(SIDE)).perCell, () => theirs().perCell]);
    rows.push([name, digits(own), digits(other), digits(other / own), digits(difference)]);
  }
  printTable(
    "Events, whole call for 200 by 200",
    ["workload", "µs a cell", "SciPy", "times as fast", "largest difference"],
    rows,
  );
} else console.log("Skipped SciPy, which python3 does not have.");
