import fc from "fast-check";
import { expect, test } from "vitest";
import { loadModel, sensitivity } from "../../src/index.ts";
import { codes, expectClose, fixture } from "../support.ts";

const local = (model, options) =>
  sensitivity(typeof model === "string" ? loadModel(model) : model, { method: "local", ...options });

const SIRV = `infected: I
S' = Pi - beta*S*I - (mu + v)*S
I' = beta*S*I - (gamma + mu + delta)*I
R' = gamma*I + v*S - mu*R
Pi = 1000; beta = 1e-7; mu = 4e-5; v = 1e-5; gamma = 0.1; delta = 1e-9
S(0) = 1e7; I(0) = 1`;

/** R0 and the endemic I, with their derivatives by hand. */
function truth({ Pi, beta, mu, v, gamma, delta }) {
  const [exit, loss] = [gamma + mu + delta, mu + v];
  const r0 = (beta * Pi) / (loss * exit);
  const byExit = { r0: -r0 / exit, endemic: -Pi / exit ** 2 };
  return {
    r0: { Pi: r0 / Pi, beta: r0 / beta, v: -r0 / loss, mu: byExit.r0 - r0 / loss, gamma: byExit.r0, delta: byExit.r0 },
    endemic: {
      Pi: 1 / exit,
      beta: loss / beta ** 2,
      v: -1 / beta,
      mu: byExit.endemic - 1 / beta,
      gamma: byExit.endemic,
      delta: byExit.endemic,
    },
  };
}

test("derivatives have six digits over many scales, at zero, and right above the threshold", async () => {
  const power = (low, high) => fc.double({ min: low, max: high, noNaN: true }).map((exponent) => 10 ** exponent);
  const orZero = (values) => fc.oneof(fc.constant(0), values);
  const sets = fc.record({
    Pi: power(-5, 7),
    mu: power(-5, -1),
    v: orZero(power(-6, -1)),
    gamma: power(-2, 0),
    delta: orZero(power(-9, -1)),
    excess: power(-4, 1),
  });
  await fc.assert(
    fc.asyncProperty(sets, async ({ excess, ...rest }) => {
      const set = {
        ...rest,
        beta: ((1 + excess) * (rest.mu + rest.v) * (rest.gamma + rest.mu + rest.delta)) / rest.Pi,
      };
      const { results, values } = await local(SIRV, { set });
      for (const [metric, derivatives] of Object.entries(truth(set))) {
        for (const [name, derivative] of Object.entries(derivatives)) {
          expectClose(results[metric][name].derivative, derivative, 1e-6);
          expectClose(results[metric][name].elasticity, (derivative * set[name]) / values[metric], 1e-6);
        }
      }
    }),
    { seed: 3, numRuns: 150 },
  );
});

test("levels that only the search finds have six digits too", async () => {
  // Two strains that coexist by superinfection: I = (beta1 - 1)/beta1 and J = (beta2 - 1 - (beta1 + beta2)*I)/beta2.
  const model = `infected: I, J
  S' = I + J - beta1*S*I - beta2*S*J
  I' = beta1*(S + J)*I - I
  J' = beta2*S*J - beta1*I*J - J
  beta1 = 1.5; beta2 = 6
  S(0) = 0.98; I(0) = 0.01; J(0) = 0.01`;
  const { results, warnings } = await local(model, { metrics: ["endemic:I", "endemic:J"] });
  expect(warnings).toEqual([]);
  expectClose(results["endemic:I"].beta1.derivative, 1 / 1.5 ** 2, 1e-7);
  expect(results["endemic:I"].beta2.derivative).toBe(0);
  expectClose(results["endemic:J"].beta1.derivative, -1 / 6 - 1 / 1.5 ** 2, 1e-7);
  expectClose(results["endemic:J"].beta2.derivative, 1.5 / 36, 1e-7);
});

test("a peak's derivatives follow the closed form, also by an initial value", async () => {
  const vary = [{ name: "beta" }, { name: "I(0)" }];
  const model =
    "infected: I\nS' = -beta*S*I\nI' = beta*S*I - gamma*I\nbeta = 0.5; gamma = 0.2\nS(0) = 0.99; I(0) = 0.01";
  const { results } = await local(model, { vary, metrics: ["peak"], until: 100 });
  expectClose(results.peak.beta.derivative, (0.2 / 0.25) * Math.log((0.5 * 0.99) / 0.2), 1e-6);
  expectClose(results.peak["I(0)"].derivative, 1, 1e-6);
});

const of = (formula, value, more = "") =>
  local(`y' = ${formula}\nx = ${value}\n${more}`, { metrics: ["final:y"], until: 1 });

test.each([
  ["the end of a declared range", "1 + min(x, 1)^2", "1 in [0, 1]", "", 2],
  ["the edge of a requirement", "1 + x^3", "2", "require: x <= 2", 12],
  ["a maximum", "2 - (x - 3)^2", "3", "", 0],
  ["a jump nearby", "1 + x + if(x > 1.001, 5, 0)", "1", "", 1],
])("there is a derivative at %s", async (_, formula, value, more, derivative) => {
  expect((await of(formula, value, more)).results["final:y"].x.derivative).toBeCloseTo(derivative, 4);
});

test.each([
  ["a kink", "1 + abs(x - 2)", "2", /slope is -1 below and 1 above/],
  ["a jump", "if(x > 2, 3, 1)", "2", /jumps/],
  ["a jump at zero", "if(x > 0, 3, 1)", "0", /jumps/],
  ["an infinite slope", "1 + sqrt(x)", "0", /does not settle/],
])("there is none at %s", async (_, formula, value, reason) => {
  const { results, warnings } = await of(formula, value);
  expect(results["final:y"].x).toEqual({ derivative: null, elasticity: null });
  expect(warnings[0].message).toMatch(reason);
});

test("at the threshold the endemic level has no derivative, and below it no elasticity", async () => {
  const at = await local("sir", { set: { beta: 0.25, gamma: 0.125, mu: 0.125 } });
  expect(at.results.endemic.beta.derivative).toBe(null);
  expectClose(at.results.r0.beta.elasticity, 1, 1e-9);
  const below = await local("sir", { set: { beta: 0.2499, gamma: 0.125, mu: 0.125 } });
  expect(below.results.endemic.beta).toEqual({ derivative: 0, elasticity: null });
});

test("a disease-free state that jumps as soon as a parameter leaves zero gives no derivative", async () => {
  const { text } = fixture("sir-closed");
  const result = await local(`${text.replace("S' =", "S' = -v*S").replace("R' =", "R' = v*S +")}\nv = 0`, {
    metrics: ["r0"],
  });
  expect(result.results.r0.v.derivative).toBe(null);
  expect(codes(result)).toEqual(["no-derivative"]);
});
