// SEIRS in age groups that all mix with one another: 16 groups against NumPy, SciPy and Boost, and the cost of more.
import { writeFileSync } from "node:fs";
import { loadModel } from "../dist/index.js";
import { bestOf, digits, episweep, inProject, peer, printTable, timedSweep, works, worstError } from "./tools.mjs";

/** Made up: most contacts are with one's own age, and some with the generation before and after. */
function populationOf(g) {
  const groups = Array.from({ length: g }, (_, i) => (80 * (i + 0.5)) / g);
  const contact = (a, b) =>
    0.25 + 3 * Math.exp(-Math.abs(a - b) / 6) + 0.6 * Math.exp(-(((Math.abs(a - b) - 28) / 7) ** 2));
  const C = groups.map((a) =>
    groups.map((b) => Number(((contact(a, b) * (1.3 - (a + b) / 200) * 16) / g).toPrecision(6))),
  );
  return { C, N: groups.map((age) => Math.round((1.6e7 * (1.5 - age / 80)) / g)) };
}

const textOf = (g, { C, N } = populationOf(g)) => `index: i, j = 1..${g}
infected: E, I
C[i,j] = ${JSON.stringify(C)}
N[i] = ${JSON.stringify(N)}
lambda[i] = q*if(i <= ${Math.floor(g / 4)}, school, 1)*sum(j, C[i,j]*I[j]/N[j])
S[i]' = mu*N[i] - lambda[i]*S[i] - mu*S[i] + omega*R[i]
E[i]' = lambda[i]*S[i] - (sigma + mu)*E[i]
I[i]' = sigma*E[i] - (gamma + mu)*I[i]
R[i]' = gamma*I[i] - (mu + omega)*R[i]
q = 0.03; school = 1; sigma = 0.25; gamma = 0.2; mu = 4e-5; omega = 0.003
I[i](0) = 10
S[i](0) = N[i] - I[i](0)
`;

/** The second axis changes who infects whom, so no two rows have the same eigenvector. */
const plane = (side) => [
  { name: "q", from: 0.025, to: 0.045, count: side },
  { name: "school", from: 0.5, to: 1.5, count: side },
];
const ours = (g, options, side) => timedSweep(loadModel(textOf(g)), { vary: plane(side), ...options });

const GROUPS = 16;
const PEER_SIDE = 30;
const population = populationOf(GROUPS);
const python = (wanted) =>
  peer("python3", [inProject("bench/peers/groups.py"), wanted, PEER_SIDE], JSON.stringify(population));
const program = inProject("build/groups");
const boost = (rtol) => peer(program, [PEER_SIDE, rtol, 1e-6], [...population.C.flat(), ...population.N].join(" "));
const YEAR = { metrics: ["final:R"], until: 365 };

async function compare(name, options, side, theirs, tolerance) {
  if (worstError((await ours(GROUPS, options, PEER_SIDE)).values, theirs().values) > tolerance)
    throw new Error(`the peer has other values for ${name}`);
  const [own, other] = await bestOf(3, [
    async () => (await ours(GROUPS, options, side)).perCell,
    () => theirs().perCell,
  ]);
  return [name, side * side, digits(own), digits(other), digits(other / own)];
}

const rows = [];
if (works("python3", "-c", "import scipy")) {
  rows.push(await compare("`r0`, NumPy", { metrics: ["r0"] }, 700, () => python("r0"), 1e-12));
  rows.push(await compare("`r0,endemic`, SciPy", { metrics: ["r0", "endemic:I"] }, 80, () => python("endemic"), 1e-6));
} else console.log("Skipped NumPy and SciPy, which python3 does not have.");
if (works("g++", "-O3", "-march=native", `-DGROUPS=${GROUPS}`, "-o", program, inProject("bench/peers/groups.cpp"))) {
  // Boost gets the loosest tolerance at which it errs no more than our defaults do.
  const truth = boost(1e-12).values;
  const error = worstError((await ours(GROUPS, YEAR, PEER_SIDE)).values, truth);
  const rtol = Array.from({ length: 24 }, (_, k) => 10 ** (-4 - k / 4)).find(
    (each) => worstError(boost(each).values, truth) <= error,
  );
  rows.push(
    await compare(
      `a year to ${digits(error)}, Boost.odeint at rtol ${digits(rtol)}`,
      YEAR,
      200,
      () => boost(rtol),
      1e-4,
    ),
  );
} else console.log("Skipped Boost.odeint, which needs g++ and libboost-dev.");
printTable(
  `${GROUPS} groups, whole call`,
  ["workload and peer", "cells", "µs a cell", "the peer", "times as fast"],
  rows,
);

const oneCell = (model, name) => episweep("sweep", model, "--vary", `${name}=0.03`, "--metric", "r0");
const growth = [];
for (const [g, sides] of [
  [10, [500, 100, 150]],
  [30, [200, 20, 60]],
  [100, [50, 4, 20]],
]) {
  const file = inProject(`build/groups-${g}.epi`);
  writeFileSync(file, textOf(g));
  const [own, sir] = await bestOf(7, [() => oneCell(file, "q").seconds, () => oneCell("sir", "beta").seconds]);
  const row = [g, digits(own), digits(own / sir), digits(oneCell(file, "q").megabytes)];
  for (const [k, options] of [{ metrics: ["r0"] }, { metrics: ["r0", "endemic"] }, YEAR].entries())
    row.push(digits((await ours(g, options, sides[k])).perCell / 1000));
  growth.push(row);
}
printTable(
  "More groups",
  ["groups", "one `r0` cell, s", "times `sir`", "MB", "`r0`, ms a cell", "`r0,endemic`", "a year"],
  growth,
);
