// Usage: node javascript.mjs dopri|plain T side rtol atol. Prints the seconds taken, then a value for each cell.
import { Dopri } from "dopri";

const [which, , ...numbers] = process.argv.slice(2);
const [side, rtol, atol] = numbers.map(Number);
const [mu, beta, kappa, gamma1, gamma2] = [1 / 25550, 0.35, 0.2, 0.1, 0.14];
const START = [0.999, 0, 0.001, 0, 0];
const cell = { sigma: 0.5, p: 0.5 };

function rates(_t, y, dy) {
  const { sigma, p } = cell;
  const infection = beta * y[0] * (y[1] + y[2] + y[3]);
  dy[0] = mu - infection - (mu + sigma) * y[0];
  dy[1] = infection - (kappa + mu) * y[1];
  dy[2] = kappa * p * y[1] - (mu + gamma1) * y[2];
  dy[3] = kappa * (1 - p) * y[1] - (mu + gamma2) * y[3];
  dy[4] = gamma1 * y[2] + gamma2 * y[3] + sigma * y[0] - mu * y[4];
}

function dopri() {
  const solver = new Dopri(rates, 5, { rtol, atol });
  solver.initialise(0, START);
  return solver.run(365)([365])[0][4];
}

const [y, stage, k1, k2, k3, k4] = Array.from({ length: 6 }, () => new Float64Array(5));

/** What modellers write by hand: RK4, with the round step whose error is nearest that of the others. */
function plain() {
  const h = 0.5;
  y.set(START);
  for (let t = 0; t < 365; t += h) {
    rates(t, y, k1);
    for (let i = 0; i < 5; i++) stage[i] = y[i] + 0.5 * h * k1[i];
    rates(t, stage, k2);
    for (let i = 0; i < 5; i++) stage[i] = y[i] + 0.5 * h * k2[i];
    rates(t, stage, k3);
    for (let i = 0; i < 5; i++) stage[i] = y[i] + h * k3[i];
    rates(t, stage, k4);
    for (let i = 0; i < 5; i++) y[i] += (h / 6) * (k1[i] + 2 * (k2[i] + k3[i]) + k4[i]);
  }
  return y[4];
}

const compute = { dopri, plain }[which];
const start = performance.now();
const values = Array.from({ length: side * side }, (_, index) => {
  cell.sigma = (0.02 * (index % side)) / (side - 1);
  cell.p = Math.floor(index / side) / (side - 1);
  return compute();
});
console.log([(performance.now() - start) / 1000, ...values].join("\n"));
