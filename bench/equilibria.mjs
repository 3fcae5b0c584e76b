// Workload G, the typical equilibrium sweep, against a C++ loop; the models that algebra does not reduce; and a closed epidemic.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { analyze } from "../dist/index.js";
import { G, IRREDUCIBLE, workload } from "./planes.mjs";
import { bestOf, digits, importSource, inProject, output, printTable, timedSweep, works } from "./tools.mjs";

const SIDE = 200;
const PEER = inProject("bench/peers/equilibria.cpp");
/** The side of a plane that takes a second or so, where that is not 1,000. */
const LARGE = { "dengue-ade": 600, media: 500, metapop: 220, "coinf-sis": 80 };

/** A function that runs the C++ loop, or undefined if it cannot be built here. */
async function peerOf(name, { text, model, vary }) {
  const [header, program] = [`build/${name}.h`, `build/${name}`].map(inProject);
  const { peerModel } = await importSource("peer-model");
  const source = peerModel(
    text,
    vary.map((axis) => axis.name),
  );
  // Eigen takes long to compile, so a program is kept for as long as its sources stay the same.
  const stamped = `${source}\n// ${createHash("sha256").update(readFileSync(PEER)).digest("hex")}`;
  if (!existsSync(program) || readFileSync(header, "utf8") !== stamped) {
    rmSync(program, { force: true });
    writeFileSync(header, stamped);
    const flags = ["-O3", "-march=native", "-DNDEBUG", "-I/usr/include/eigen3", `-DMODEL="${header}"`];
    if (!works("g++", ...flags, "-o", program, PEER)) return undefined;
  }
  // The loop is handed the root to follow, from the middle of the plane.
  const { states, equilibria } = await analyze(model);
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
async function marginal(name, axes, metrics, sides) {
  const time = (side) => async () => {
    const { model, vary } = workload(name, axes, side);
    return (await timedSweep(model, { vary, metrics }, true)).seconds;
  };
  const [small, large] = await bestOf(3, sides.map(time));
  return (1e6 * (large - small)) / (sides[1] ** 2 - sides[0] ** 2);
}

async function compare(title, models) {
  const rows = [];
  for (const [name, axes] of Object.entries(models)) {
    const plane = workload(name, axes, SIDE);
    const peer = await peerOf(name, plane);
    if (!peer) return console.log("Skipped the C++ loop, which needs g++ and libeigen3-dev.");
    const ours = () => timedSweep(plane.model, { vary: plane.vary, metrics: ["r0", "endemic"] }, true);
    const [whole, loop] = await bestOf(name in IRREDUCIBLE ? 1 : 5, [
      async () => (await ours()).seconds,
      () => peer().seconds,
    ]);
    const [{ metrics }, { cells }] = [await ours(), peer()];
    const differs = (k) =>
      cells.filter((cell, at) => Math.abs(cell[k] - metrics[k].values[at]) > 1e-6 * metrics[k].values[at]).length;
    if (differs(0)) throw new Error(`the loop has another R0 for ${name}`);
    const [each, theirs] = [
      await marginal(name, axes, ["r0", "endemic"], [20, LARGE[name] ?? 1000]),
      (1e6 * loop) / SIDE ** 2,
    ];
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
  await marginal("tracing", ["b", "q"], ["r0"], [20, 2500]),
  await marginal("tracing", ["b", "q"], ["r0", "endemic"], [20, 2500]),
];
printTable(
  "A closed epidemic, in µs a cell",
  ["`r0`", "`r0,endemic`", "ratio"],
  [[alone, both, alone / both].map(digits)],
);
