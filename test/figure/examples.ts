// One of each kind of figure, and the inputs that most often break one: [result, options, overlays].
import { loadModel, sensitivity } from "../../src/index.ts";
import { BETA, endemic, MODEL, r0, SIGMA, simulationOf, sweepOf } from "./results.ts";

const plane = [SIGMA, BETA];
const list = (name, ...values) => ({ name, values });

/** A backward bifurcation with its fold at beta = 0.3 and its threshold at 0.5. */
export function backward(count = 80) {
  const roots = (beta) => (beta < 0.3 ? [] : [1, -1].map((sign) => 0.1 + sign * Math.sqrt(0.05 * (beta - 0.3))));
  const result = sweepOf([{ ...BETA, count }], { "endemic:I": ({ beta }) => roots(beta)[0] ?? 0 });
  const points = [...result.axes[0].values].map((at) => ({
    at,
    equilibria: [
      { value: 0, endemic: false, stability: at < 0.5 ? "stable" : "unstable" },
      ...roots(at)
        .map((value, i) => ({ value, endemic: true, stability: i ? "unstable" : "stable" }))
        .filter(({ value }) => value > 0),
    ],
  }));
  return [
    result,
    {},
    { branches: new Map([["endemic:I", points]]), r0: result.axes[0].values.map((beta) => beta / 0.5) },
  ];
}

function flagged(p) {
  if (p.sigma + p.beta / 20 > 0.08) return "invalid";
  if (Math.hypot((p.sigma - 0.03) / 0.06, (p.beta - 0.3) / 0.75) < 0.1) return "failed";
  return p.beta > 0.6 && p.sigma < 0.02 ? [endemic(p), "unstable"] : endemic(p);
}

const equilibria = [
  {
    curve: 0,
    state: [0.3, endemic({ beta: 0.5, sigma: 0.01, gamma1: 0.1, mu: 0.02 }), 0.59],
    endemic: true,
    stability: "stable",
  },
  { curve: 0, state: [2 / 3, 0, 1 / 3], endemic: false, stability: "unstable" },
];
const data = {
  times: [0, 10, 20, 30, 45, 60, 80],
  series: [
    { of: "I", increase: false, values: [0.1, 0.19, 0.09, null, 0.14, 0.09, 0.12] },
    { of: "R", increase: true, values: [null, 0.3, 0.2, -0.1, -0.1, 0.1, 0.05] },
  ],
};
const table = {
  labels: ["No vaccine", "Routine", "Campaign", "Campaign and distancing in all of the districts", "Impossible"],
  columns: [{ name: "sigma", values: [0, 0.01, 0.05, 0.1, -1] }],
};
const wordy = MODEL.replace(
  "vaccination rate",
  "rate at which susceptible people of all ages are vaccinated ".repeat(5),
).replace("transmission rate", "effective rate of contact between susceptible and infectious people");

const assessed = async (method, options) => {
  const result = await sensitivity(loadModel("seitrv"), {
    method,
    metrics: ["r0", "endemic:S"],
    set: { sigma: 0 },
    ...options,
  });
  return (figure = {}) => [result, figure];
};
const sampled = await assessed("prcc", { samples: 120, metrics: ["r0"] });
const dense = await assessed("sobol", {
  samples: 2048,
  vary: [{ name: "psi" }, { name: "beta", distribution: "log-uniform", from: 0.01, to: 1 }],
});

export const EXAMPLES = {
  elasticities: await assessed("local"),
  prcc: sampled,
  sobol: dense,
  morris: await assessed("morris", { samples: 64 }),
  scatter: () => sampled({ scatter: true, only: ["beta"] }),
  density: () => dense({ scatter: true }),
  heatmaps: () => [sweepOf(plane)],
  "log-axes": () => [
    sweepOf([
      { ...SIGMA, from: 1e-5, to: 1, log: true },
      { ...BETA, from: 0.01, to: 8, log: true },
    ]),
  ],
  listed: () => [sweepOf([list("sigma", 0.05, 0, 0.001, 0.02), list("beta", 0.8, 0.4, 0.2)])],
  reversed: () => [
    sweepOf([
      { ...SIGMA, from: 0.06, to: 0, count: 8 },
      { ...BETA, from: 0.8, to: 0.05 },
    ]),
  ],
  "single-row": () => [sweepOf([SIGMA, list("beta", 0.3)])],
  "single-cell": () => [sweepOf([list("beta", 0.3)])],
  constant: () => [sweepOf(plane, { r0: (p) => 1 + 1e-15 * Math.sin(1e4 * p.beta), "endemic:I": () => 0 })],
  "one-sided": () => [sweepOf(plane, { r0: (p) => r0(p) / 1e4, "peak:I": (p) => 3e9 * r0(p) })],
  "all-flagged": () => [sweepOf(plane, { r0: () => "no-dfe", "endemic:I": (p) => [r0(p), "frozen"] })],
  flagged: () => [sweepOf(plane, { "endemic:I": flagged })],
  wordy: () => [sweepOf(plane, undefined, { text: wordy }), { title: "A title that goes on and on ".repeat(6) }],
  options: () => [
    sweepOf(plane, { r0 }),
    {
      title: "<b>A & B</b>",
      colorMap: "cividis",
      colorRange: [0.5, 4],
      logColor: true,
      contours: [2, 3],
      xLabel: "$sigma$ (day$^{-1}$)",
    },
  ],
  facets: () => [sweepOf([...plane, list("gamma1", 0.05, 0.1, 0.2)])],
  regimes: () => [sweepOf(plane, { regime: (p) => (r0(p) > 3.5 ? 3 : r0(p) > 1 ? 2 : r0(p) > 0.7 ? 1 : 0) })],
  misfit: () => [sweepOf(plane, { misfit: (p) => 0.1 + Math.hypot(900 * (p.sigma - 0.04), 70 * (p.beta - 0.6)) })],
  lines: () => [
    sweepOf([{ ...BETA, count: 100 }], {
      r0,
      regime: (p) => (r0(p) > 1 ? 2 : 0),
      "peak:I": (p) => (p.beta > 0.7 ? "failed" : endemic(p)),
    }),
  ],
  branches: backward,
  table: () => [sweepOf([], { r0: (p) => (p.sigma < 0 ? "invalid" : r0(p)), "endemic:I": endemic }, { table })],
  course: () => [simulationOf()],
  "log-course": () => [simulationOf([], { statesAt: (_, t) => [1, 10 ** (-t / 3), t / 100] }), { logY: true }],
  family: () => [simulationOf([list("sigma", 0, 0.01, 0.03)])],
  "many-curves": () => [simulationOf([{ ...SIGMA, count: 20 }]), { only: ["I"] }],
  observed: () => [simulationOf([], { data }), { panels: true }],
  phase: () => [simulationOf(), { phase: ["S", "I"] }, { equilibria }],
  "phase-3d": () => [simulationOf(), { phase: ["S", "R", "I"] }, { equilibria }],
};
