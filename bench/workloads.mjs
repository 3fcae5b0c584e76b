// The three workloads, for episweep. Each is a grid of `side` by `side` cells; the peers in peers/ compute the same.
import { loadModel } from "../dist/index.js";

const lorenz = loadModel(`
x' = sigma*(y - x)
y' = x*(rho - z) - y
z' = x*y - b*z
sigma = 10
b = 8/3
rho = 1
x(0) = 10
y(0) = 10
z(0) = 10
`);

export const WORKLOADS = {
  T: (side, { rtol = 1e-6, atol = 1e-9, solver } = {}) => [
    loadModel("seiar"),
    {
      set: {
        mu: 1 / 25550,
        beta: 0.35,
        kappa: 0.2,
        gamma1: 0.1,
        gamma2: 0.14,
        "S(0)": 0.999,
        "I(0)": 0.001,
        "A(0)": 0,
        "R(0)": 0,
      },
      vary: [
        { name: "sigma", from: 0, to: 0.02, count: side },
        { name: "p", from: 0, to: 1, count: side },
      ],
      metrics: ["final:R"],
      until: 365,
      rtol,
      atol,
      solver,
    },
  ],
  L: (side, { rtol } = {}) => [
    lorenz,
    {
      vary: [{ name: "rho", from: 0, to: 21, count: side * side }],
      metrics: ["final:x"],
      until: 10,
      ...(rtol ? { rtol } : { solver: "rk4", step: 0.01 }),
    },
  ],
  E: (side) => [
    loadModel("seaqir"),
    {
      vary: [
        { name: "sigma", from: 0, to: 0.2, count: side },
        { name: "alpha", from: 0.01, to: 0.6, count: side },
      ],
      metrics: ["r0", "endemic:I"],
    },
  ],
};

/** The endemic I of workload E, derived by hand. */
export function endemicLevels(side) {
  const values = Object.fromEntries(loadModel("seaqir").parameters.map(({ name, value }) => [name, value]));
  const { Pi, mu, eta, zeta_se, zeta_sa, zeta_si, theta, omega, varpi, varrho, phi, tau, beta, rho, delta } = values;
  return Array.from({ length: side * side }, (_, cell) => {
    const sigma = (0.2 * (cell % side)) / (side - 1);
    const quarantine = sigma * (0.01 + (0.59 * Math.floor(cell / side)) / (side - 1));
    const onset = (1 - theta - sigma) * omega;
    const exit = theta * varpi + quarantine + onset + mu;
    const perE = (onset + (phi * varrho * quarantine) / (phi * varrho + (1 - phi) * beta + mu)) / (rho + mu + delta);
    const r0 = (eta * (zeta_se + (zeta_sa * theta * varpi) / (tau + mu) + zeta_si * perE)) / exit;
    return r0 > 1 ? (perE * Pi * (r0 - 1)) / (r0 * exit - delta * perE) : 0;
  });
}
