// Reference values from the Test Set for IVP Solvers (Mazzia and Magherini, University of Bari), after Hairer and Wanner.
import { expect, test } from "vitest";
import { loadModel, simulate } from "../../src/index.ts";
import { expectClose, fixture } from "../support.ts";

const PROBLEMS = {
  Robertson: {
    text: "a' = -0.04*a + 1e4*b*c; b' = 0.04*a - 1e4*b*c - 3e7*b^2; c' = 3e7*b^2; a(0) = 1",
    until: 1e11,
    values: [0.2083340149701255e-7, 0.8333360770334713e-13, 0.999999979166505],
  },
  HIRES: {
    text: `a' = -1.71*a + 0.43*b + 8.32*c + 0.0007; b' = 1.71*a - 8.75*b; c' = -10.03*c + 0.43*d + 0.035*e
      d' = 8.32*b + 1.71*c - 1.12*d; e' = -1.745*e + 0.43*f + 0.43*g; f' = -280*f*h + 0.69*d + 1.71*e - 0.43*f + 0.69*g
      g' = 280*f*h - 1.81*g; h' = -280*f*h + 1.81*g; a(0) = 1; h(0) = 0.0057`,
    until: 321.8122,
    values: [
      0.7371312573325668e-3, 0.1442485726316185e-3, 0.5888729740967575e-4, 0.1175651343283149e-2, 0.2386356198831331e-2,
      0.6238968252742796e-2, 0.2849998395185769e-2, 0.2850001604814231e-2,
    ],
  },
  Oregonator: {
    text: "a' = 77.27*(b + a*(1 - 8.375e-6*a - b)); b' = (c - (1 + a)*b)/77.27; c' = 0.161*(a - c); a(0) = 1; b(0) = 2; c(0) = 3",
    until: 360,
    values: [1.000814870318523, 1228.178521549917, 132.0554942846706],
  },
  "van der Pol": {
    text: "x' = y; y' = ((1 - x^2)*y - x)/1e-6; x(0) = 2",
    until: 2,
    values: [1.706167732170483, -0.8928097010247975],
  },
};

test.each(
  Object.keys(PROBLEMS).flatMap((name) => [
    [name, "stiff"],
    [name, "auto"],
  ]),
)("%s by %s meets its published values", async (name, solver) => {
  const { text, until, values } = PROBLEMS[name];
  for (const [rtol, allowed] of [
    [undefined, 5e-5],
    [1e-10, 1e-8],
  ]) {
    const { curves } = await simulate(loadModel(text.replaceAll("; ", "\n")), { at: [until], solver, rtol });
    expect(curves[0].status).toBe("ok");
    for (const [k, value] of values.entries()) expectClose(curves[0].columns[k][0], value, allowed);
  }
});

const steps = async (model, options) => (await simulate(model, options)).curves[0].steps;
const thesis = {
  set: { "S(0)": 137760, "I(0)": 3926, "A(0)": 4099, "R(0)": 7756, mu: 0.0083, gamma2: 0.0083 },
  at: [500],
};

test("step counts, which show a slowdown without a clock", async () => {
  const counts = {
    "seiar thesis, auto": await steps(loadModel("seiar"), thesis),
    "seiar thesis, dopri5": await steps(loadModel("seiar"), { ...thesis, solver: "dopri5" }),
    "seaqir to 1e6": await steps(loadModel("seaqir"), { at: [1e6] }),
    "sir, auto": await steps(fixture("sir-closed"), { at: [200] }),
    "sir, dopri5": await steps(fixture("sir-closed"), { at: [200], solver: "dopri5" }),
    trough: await steps(fixture("trough"), { at: [15000] }),
    lockdown: await steps(fixture("lockdown"), { at: [150] }),
  };
  expect(Math.max(counts["seiar thesis, auto"], counts["seaqir to 1e6"])).toBeLessThan(2000);
  expect(counts).toMatchInlineSnapshot(`
    {
      "lockdown": 58,
      "seaqir to 1e6": 579,
      "seiar thesis, auto": 296,
      "seiar thesis, dopri5": 16774,
      "sir, auto": 121,
      "sir, dopri5": 135,
      "trough": 415,
    }
  `);
});
