// Workload G, the typical equilibrium sweep, against a C++ loop; the models that algebra does not reduce; and a closed epidemic.
import { readFileSync, writeFileSync } from "node:fs";
import { analyze, loadModel } from "../dist/index.js";
import { bestOf, digits, importSource, inProject, output, printTable, timedSweep, works } from "./tools.mjs";

const SIDE = 200;
/** The two parameters of each model that go from half to 1.5 times their value. Neither moves the disease-free state. */
const G = {
  "host-vector": ["a", "r"],
  "tb-relapse": ["beta1", "r2"],
  ctl: ["b", "c"],
  malaria: ["bh", "g"],
  "vacc-backward": ["b", "g"],
  "dengue-ade": ["b1", "phi"],
};
const IRREDUCIBLE = { media: ["b", "g"], metapop: ["b1", "g"], "coinf-sis": ["b1", "a"] };
/** As they are written, these are below their threshold in much of the plane, where the loop has next to nothing to do. */
const RAISED = { malaria: { bh: 0.1 }, "vacc-backward": { b: 1 }, "coinf-sis": { b1: 0.3, b2: 0.2 } };

function workload(name, axes, side) {
  const text = Object.entries(RAISED[name] ?? {}).reduce(
    (all, [parameter, value]) => all.replace(new RegExp(`^${parameter} = .*`, "m"), `${parameter} = ${value}`),
    readFileSync(inProject(`bench/models/${name}.epi`), "utf8"),
  );
  const model = loadModel(text);
  const vary = axes.map((axis) => {
    const { value } = model.parameters.find((parameter) => parameter.name === axis);
    return { name: axis, from: 0.5 * value, to: 1.5 * value, count: side };
  });
  return { text, model, vary };
}

/** A function that runs the C++ loop, or undefined if it cannot be built here. */
async function peerOf(name, { text, model, vary }) {
  const [header, program] = [`build/${name}.h`, `build/${name}`].map(inProject);
  const { peerModel } = await importSource("peer-model");
  writeFileSync(
    header,
    peerModel(
      text,
      vary.map((axis) => axis.name),
    ),
  );
  const flags = ["-O3", "-march=native", "-DNDEBUG", "-I/usr/include/eigen3", `-DMODEL="${header}"`];
  if (!works("g++", ...flags, "-o", program, inProject("bench/peers/equilibria.cpp"))) return undefined;
  // The loop is handed the root to follow: the most infected stable one of the first cell that has any.
  const corners = [0, 1].flatMap((a) =>
    [0, 1].map((b) => ({ [vary[0].name]: vary[0][a ? "to" : "from"], [vary[1].name]: vary[1][b ? "to" : "from"] })),
  );
  const { states, equilibria } = (await Promise.all(corners.map((set) => analyze(model, { set })))).find(
    ({ r0 }) => r0 > 1,
  );
  const root = equilibria.find(({ stability }) => stability === "stable") ?? equilibria[1];
  const given = [root, equilibria[0]].flatMap(({ state }) => states.map((each) => state[each]));
  return () => {
    const lines = output(program, SIDE, ...vary.flatMap(({ from, to }) => [from, to]), ...given)
      .trim()
      .split("\n");
    const [[seconds], ...cells] = lines.map((line) => line.split(" ").map(Number));
    return { seconds, cells };
  };
}

/** Microseconds for each further cell, from the difference between a large plane and a small one. */
async function marginal(name, axes, metrics, seconds = 1) {
  const time = async (side) => {
    const { model, vary } = workload(name, axes, side);
    return (await timedSweep(model, { vary, metrics }, true)).seconds;
  };
  const rough = Math.max(0.01, (await time(SIDE)) - (await time(SIDE / 4)));
  const side = Math.round(SIDE * Math.min(10, Math.sqrt(1 + seconds / rough)));
  const [small, large] = await bestOf(3, [() => time(SIDE / 4), () => time(side)]);
  return (1e6 * (large - small)) / (side ** 2 - (SIDE / 4) ** 2);
}

async function compare(title, models) {
  const rows = [];
  for (const [name, axes] of Object.entries(models)) {
    const plane = workload(name, axes, SIDE);
    const peer = await peerOf(name, plane);
    if (!peer) return console.log("Skipped the C++ loop, which needs g++ and libeigen3-dev.");
    const ours = () => timedSweep(plane.model, { vary: plane.vary, metrics: ["r0", "endemic"] }, true);
    const [whole, loop] = await bestOf(5, [async () => (await ours()).seconds, () => peer().seconds]);
    const [{ metrics }, { cells }] = [await ours(), peer()];
    const differs = (k) =>
      cells.filter((cell, at) => Math.abs(cell[k] - metrics[k].values[at]) > 1e-6 * metrics[k].values[at]).length;
    if (differs(0)) throw new Error(`the loop has another R0 for ${name}`);
    const [each, theirs] = [await marginal(name, axes, ["r0", "endemic"]), (1e6 * loop) / SIDE ** 2];
    rows.push([name, plane.model.states.length, each, theirs, theirs / each, 1000 * whole, loop / whole, differs(1)]);
  }
  const mean = (column) => Math.exp(rows.reduce((sum, row) => sum + Math.log(row[column]), 0) / rows.length);
  printTable(
    title,
    [
      "model",
      "states",
      "µs a cell",
      "the loop",
      "times as fast",
      "whole call, ms",
      "times as fast",
      "cells where the loop has another level",
    ],
    [...rows, ["geometric mean", "", "", "", mean(4), "", mean(6), ""]].map((row) =>
      row.map((x) => (typeof x === "number" && !Number.isInteger(x) ? digits(x) : x)),
    ),
  );
}

await compare("Workload G", G);
await compare("Models that do not reduce to one polynomial", IRREDUCIBLE);
const [alone, both] = [
  await marginal("tracing", ["b", "q"], ["r0"]),
  await marginal("tracing", ["b", "q"], ["r0", "endemic"]),
];
printTable(
  "A closed epidemic, in µs a cell",
  ["`r0`", "`r0,endemic`", "ratio"],
  [[alone, both, alone / both].map(digits)],
);
