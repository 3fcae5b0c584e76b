import fc from "fast-check";
import { expect, test } from "vitest";
import { analyze, loadModel, sweep } from "../../src/index.ts";
import { evaluate } from "../../src/model/evaluate.ts";
import { expectClose, rowsOf } from "../support.ts";

const leaf = fc.oneof(fc.constantFrom("x", "y", "a", "b", "pi"), fc.constantFrom("0", "1", "2", "3", "0.5", "1.7"));
const build = (forms) =>
  fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 4, depthSize: "large" },
      leaf,
      fc
        .tuple(fc.constantFrom(...forms), tie("expression"), tie("expression"), tie("expression"))
        .map(([form, ...parts]) => `(${form.replace(/[ABC]/g, (slot) => parts["ABC".indexOf(slot)])})`),
    ),
  })).expression;

const SMOOTH = [
  "A + B",
  "A - B",
  "A*B",
  "A/(1 + B^2)",
  "-A",
  "A^3",
  "(2 + sin(A))^cos(B)",
  "exp(-A^2)",
  "log(1 + A^2)",
  "log10(2 + A^2)",
  "sqrt(1 + A^2)",
  "tanh(A)",
  "cos(A)",
];
const ROUGH = [
  "abs(A)",
  "min(A, B, C)",
  "max(A, B)",
  "floor(A + 0.123)",
  "mod(A + 0.123, 0.77)",
  "if(A < B + 0.123, B, C)",
  "A >= B + 0.123",
  "not (A > 0.123)",
  "A > 0.123 and B <= 0.123",
  "A > 0.123 or B > 0.123",
  "x == a",
];
const number = fc.integer({ min: -300, max: 300 }).map((k) => k / 97);

test("random expressions evaluate in WebAssembly as in a plain evaluator", async () => {
  const property = fc.asyncProperty(
    build([...SMOOTH, ...ROUGH]),
    fc.tuple(number, number, number, number),
    async (text, [x, y, a, b]) => {
      const model = loadModel(`x' = 0\ny' = 0\nf = ${text} + 0*a\na = 1\nb = ${b}\ny(0) = ${y}`);
      const vary = [
        { name: "x(0)", values: [x] },
        { name: "a", values: [a] },
      ];
      const [row] = await rowsOf(model, { vary, until: 1, metrics: ["final:f"] });
      const truth = evaluate(model, model.definitions[0].expression, new Map(Object.entries({ x, y, a, b })));
      expect(Math.abs(row["final:f"] - truth)).toBeLessThanOrEqual(1e-11 * (1 + Math.abs(truth)));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test("symbolic derivatives agree with central differences", async () => {
  const property = fc.asyncProperty(build(SMOOTH), async (text) => {
    const model = loadModel(
      `infected: I\nx' = 0.7 - x\ny' = 1.3 - y\nz' = f - z\nI' = x*I - I\nf = (${text} + a)^2\na = 0.4\nb = -1.1`,
    );
    const [{ jacobian }] = (await analyze(model)).equilibria;
    const at = (x) => evaluate(model, model.definitions[0].expression, new Map(Object.entries({ x, y: 1.3 })));
    const slope = (at(0.7 + 1e-6) - at(0.7 - 1e-6)) / 2e-6;
    expect(Math.abs(jacobian[2][0] - slope)).toBeLessThan(1e-6 * (1 + Math.abs(slope) + Math.abs(at(0.7))));
  });
  await fc.assert(property, { seed: 2, numRuns: 100 });
});

test("the vector exponential is within two roundings over its whole range", async () => {
  const vary = [{ name: "a", from: -708, to: 709, count: 20_001 }];
  const { axes, metrics } = await sweep(loadModel("x' = 0\nf = exp(a)\na = 0"), {
    vary,
    until: 1,
    metrics: ["final:f"],
  });
  const worst = Math.max(...axes[0].values.map((a, k) => Math.abs(metrics[0].values[k] / Math.exp(a) - 1)));
  expect(worst).toBeLessThanOrEqual(2 * Number.EPSILON);
});

test("a chain of 60 definitions that each use the last twice is not multiplied out", async () => {
  const chain = Array.from({ length: 60 }, (_, k) => `d${k + 1} = (d${k} + d${k})/2`);
  const model = loadModel(["infected: I", "S' = 1 - S - d60*S", "I' = d60*S - I", "d0 = 3*I", ...chain].join("\n"));
  const { r0, equilibria } = await analyze(model);
  expectClose(r0, 3, 1e-14);
  expectClose(equilibria[1].state.I, 2 / 3, 1e-13);
});

test("a model of 200 states has the R0, the equilibrium and the final size of its closed forms", async () => {
  const names = Array.from({ length: 199 }, (_, k) => `I${k}`);
  const stages = names.map((name, k) => `${name}' = ${k ? `20*${names[k - 1]}` : "force*S"} - 20*${name}`);
  const model = loadModel(
    [
      `infected: ${names}`,
      "S' = mu*(1 - S) - force*S",
      `force = 0.2*(${names.join(" + ")})`,
      "mu = 0.5",
      "S(0) = 1",
      "I0(0) = 1e-9",
      ...stages,
    ].join("\n"),
  );
  const [open, closed] = await rowsOf(model, {
    vary: [{ name: "mu", values: [0.5, 0] }],
    until: 500,
    metrics: ["r0", "endemic:S", "final:S"],
  });
  expectClose(open.r0, 1.99, 1e-12);
  expectClose(open["endemic:S"], 1 / 1.99, 1e-10);
  expectClose(-Math.log(closed["final:S"]) / (1 - closed["final:S"]), 1.99, 1e-6);
});

test("sweeping a parameter that no equation uses says that it has no effect", async () => {
  const model = loadModel("x' = -k*x\nk = 2*a\na = 1\nspare = 3\nx(0) = 1");
  const vary = ["a", "spare", "x(0)"].map((name) => ({ name, values: [1, 2] }));
  const { warnings } = await sweep(model, { vary, metrics: ["final:x"], until: 1 });
  expect(warnings.filter(({ code }) => code === "no-effect")).toMatchObject([
    { message: expect.stringContaining("varying spare has no effect") },
  ]);
});
