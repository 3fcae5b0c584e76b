import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { analysisReport } from "../../src/analysis/report.ts";
import { analyze, catalog, loadModel, sweep, threshold } from "../../src/index.ts";
import { evaluator } from "../../src/model/evaluate.ts";
import { compartmentModel } from "../equilibria/random-models.ts";

const ZOO = "test/fixtures/models/zoo";
const texts = new Map([
  ...catalog,
  ...readdirSync(ZOO).map((file) => [file.slice(0, -4), readFileSync(`${ZOO}/${file}`, "utf8")]),
]);
const WITHOUT = ["age-seirs", "measles", "seirv-migration", "metapop"];

/** The value of a formula, pasted into the model's file with its abbreviations. */
function pasted(text, { where, r0 }, formula, set = {}) {
  const lines = Object.entries({ ...where, ...(r0 && !/^R0 /m.test(text) && { R0: r0 }), pasted: `${formula} + 0*t` });
  const model = loadModel([text, ...lines.map((line) => line.join(" = "))].join("\n"));
  return evaluator(model, new Map(Object.entries(set)))({ kind: "definition", name: "pasted" });
}
const namesIn = (text) => text.match(/[A-Za-z]\w*/g).length;

test.each([...texts])(
  "the formulas of %s hold, also at values that their own check has not seen",
  async (name, text) => {
    const model = loadModel(text);
    const { formulas } = await analyze(model);
    expect(formulas.r0 === null).toBe(WITHOUT.includes(name));
    if (!formulas.r0) return expect(formulas.reasons.r0).toMatch(/\w/);
    const set = Object.fromEntries(
      model.parameters.map(({ name: each, value }, k) => [each, value * (1 - 0.013 * ((k * 5) % 7))]),
    );
    const { r0, equilibria } = await analyze(model, { set });
    expect(pasted(text, formulas, formulas.r0, set)).toBeCloseTo(r0, 4 - Math.log10(r0 || 1));
    for (const [state, formula] of Object.entries(formulas.diseaseFree ?? {})) {
      const level = equilibria[0].state[state];
      expect(Math.abs(pasted(text, formulas, formula, set) - level)).toBeLessThanOrEqual(1e-8 * level);
    }
  },
);

const SEIR = `infected: E, I
S' = mu - beta*S*I - mu*S
E' = beta*S*I - (sigma + mu)*E
I' = sigma*E - (gamma + mu)*I
beta = 0.5; sigma = 0.2; gamma = 0.1; mu = 0.01
S(0) = 0.99; I(0) = 0.01`;

test("SEIR is written as a textbook has it", async () => {
  const { formulas, initial } = await analyze(loadModel(SEIR));
  expect(initial).toEqual({ "S(0)": 0.99, "E(0)": 0, "I(0)": 0.01 });
  expect(formulas).toMatchObject({
    where: { k1: "sigma + mu", k2: "gamma + mu" },
    r0: "beta*sigma/(k1*k2)",
    diseaseFree: { S: "1", E: "0", I: "0" },
    endemic: { S: "1/R0", I: "mu*(R0 - 1)/beta" },
    elasticities: { beta: "1", sigma: "mu/k1", gamma: "-gamma/k2" },
  });
});

test("seaqir takes about 40 names, and the lines of its report paste back", async () => {
  const model = loadModel("seaqir");
  const analysis = await analyze(model);
  const { where, r0 } = analysis.formulas;
  expect(
    namesIn(
      [
        r0,
        ...Object.entries(where)
          .filter(([name]) => /^k/.test(name))
          .flat(),
      ].join(" "),
    ),
  ).toBeLessThanOrEqual(40);
  const block = /^Formulas.*\n((?: .*\n)+)/m.exec(analysisReport(model, analysis))[1];
  const at = evaluator(loadModel(`${model.text}\n${block}`), new Map());
  expect(at({ kind: "definition", name: "R0" })).toBeCloseTo(1.889303283, 8);
  expect(at({ kind: "definition", name: "I_star" }) / 2628623.048).toBeCloseTo(1, 8);
});

test("a backward bifurcation gives a quadratic, with a root for each endemic state", async () => {
  const text = `infected: I
    S' = mu - beta*S*I - (mu + phi)*S + gamma*I
    V' = phi*S - leak*beta*V*I - mu*V
    I' = beta*(S + leak*V)*I - (gamma + mu)*I
    beta = 5; gamma = 1; mu = 0.01; phi = 0.1; leak = 0.1
    S(0) = 1; I(0) = 0.01`;
  const { formulas, equilibria, r0 } = await analyze(loadModel(text));
  const [a, b, c] = formulas.polynomial.coefficients.map((each) => pasted(text, formulas, each));
  const roots = [1, -1].map((sign) => (-b + sign * Math.sqrt(b * b - 4 * a * c)) / (2 * a));
  expect([r0 < 1, formulas.polynomial.force, equilibria.length]).toEqual([true, "beta*I", 3]);
  for (const [k, root] of roots.entries()) expect(root / 5).toBeCloseTo(equilibria[k + 1].state.I, 9);
});

test("names that the model has are not taken again", async () => {
  const text = SEIR.replaceAll("sigma", "k1").replace("beta = 0.5", "R0 = 5\nbeta = R0*gamma");
  const { formulas, r0 } = await analyze(loadModel(text));
  expect(Object.keys(formulas.where)).toEqual(expect.arrayContaining(["q1", "q2", "R0x"]));
  expect(pasted(text, formulas, formulas.r0)).toBeCloseTo(r0, 12);
});

test("a value of zero is left out only where the model has no R0 with it", async () => {
  const { formulas } = await analyze(loadModel("seirv-migration"), { set: { m1: 0 } });
  expect(formulas.r0).not.toBeNull();
  expect(formulas.notes).toContain("these formulas hold for m1 = 0");
  expect((await analyze(loadModel("seitrv"), { set: { sigma: 0 } })).formulas.elasticities).toHaveProperty("sigma");
});

test("a formula that holds on one side of a kink alone is not shown as general", async () => {
  const text = SEIR.replace("beta = 0.5", "b = 0.5; cap = 0.55\nbeta = min(b, cap)");
  const { formulas } = await analyze(loadModel(text));
  expect(pasted(text, formulas, formulas.r0, { b: 9 })).toBeCloseTo((0.55 * 0.2) / 0.21 / 0.11, 12);
});

test.each([
  ["seaqir", "alpha", { eta: 0.25 }],
  ["seitrv", "sigma", { beta: 0.8 }],
  ["pulse-vaccination", "p", { T: 1.5 }],
])("the critical value of %s in %s brings R0 to 1 at other values too", async (name, parameter, set) => {
  const model = loadModel(name);
  const [formula] = (await threshold(model, { vary: { name: parameter, from: 0.01, to: 1 } })).formulas;
  const value = pasted(model.text, formula, formula.value, set);
  const { metrics } = await sweep(model, { set, vary: [{ name: parameter, values: [value] }], metrics: ["r0"] });
  expect(metrics[0].values[0]).toBeCloseTo(1, 5);
});

test("a random model's formula gives its R0", async () => {
  let shown = 0;
  const property = fc.asyncProperty(compartmentModel, async (text) => {
    const { formulas, r0 } = await analyze(loadModel(text));
    if (!formulas.r0) return;
    shown++;
    expect(pasted(text, formulas, formulas.r0) / r0).toBeCloseTo(1, 7);
  });
  await fc.assert(property, { seed: 1, numRuns: 20, endOnFailure: true });
  expect(shown).toBeGreaterThan(10);
});
