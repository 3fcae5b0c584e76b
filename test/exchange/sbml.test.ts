import fc from "fast-check";
import { expect, test } from "vitest";
import { exportSbml } from "../../src/exchange/sbml/export.ts";
import { analyze, catalog, InputError, importModel, loadModel, simulate } from "../../src/index.ts";
import { evaluate } from "../../src/model/evaluate.ts";
import { expectNear } from "../events/helpers.ts";

const { exp } = Math;
const operand = (part) =>
  typeof part === "number" ? `<cn>${part}</cn>` : part[0] === "<" ? part : `<ci> ${part} </ci>`;
const op = (tag, ...parts) => `<apply>${tag[0] === "<" ? tag : `<${tag}/>`}${parts.map(operand).join("")}</apply>`;
const math = (content) => `<math xmlns="http://www.w3.org/1998/Math/MathML">${operand(content)}</math>`;
const symbol = (name) => `<csymbol definitionURL="http://www.sbml.org/sbml/symbols/${name}">x</csymbol>`;
const TIME = symbol("time");
const rule = (tag, id, content) =>
  `<${tag} ${tag[0] === "i" ? "symbol" : "variable"}="${id}">${math(content)}</${tag}>`;
const event = (condition, values, { trigger = "", more = "" } = {}) =>
  `<event><trigger ${trigger}>${math(condition)}</trigger>${more}<listOfEventAssignments>${Object.entries(values)
    .map(([id, value]) => rule("eventAssignment", id, value))
    .join("")}</listOfEventAssignments></event>`;
const parameters = (values) =>
  Object.entries(values)
    .map(([id, value]) => `<parameter id="${id}" value="${value}"/>`)
    .join("");
const sbml = (lists, root = 'level="3"') =>
  `<?xml version="1.0"?>\n<sbml ${root}>\n<model id="m">\n${Object.entries(lists)
    .map(([list, members]) => `<listOf${list}>${members}</listOf${list}>`)
    .join("\n")}</model></sbml>`;

async function valuesAt(text, time, ids) {
  const { text: written, names } = await importModel(text);
  const own = ids.map((id) => names[id] ?? id);
  const run = await simulate(loadModel(written), { at: [time], show: own, rtol: 1e-10 });
  return own.map((name) => run.curves[0].columns[run.names.indexOf(name)][0]);
}

/** A decays into twice as much B, at 0.5 for each amount of it. */
const DECAY = {
  FunctionDefinitions: `<functionDefinition id="f">${math(`<lambda><bvar><ci>x</ci></bvar><bvar><ci>y</ci></bvar>${op("times", "x", "y")}</lambda>`)}</functionDefinition>`,
  Compartments: '<compartment id="V" size="4"/>',
  Species:
    '<species id="A" name="the drug" compartment="V" initialAmount="8"/><species id="t" compartment="V" initialConcentration="1" hasOnlySubstanceUnits="true"/>',
  Parameters: parameters({ k: 9 }),
  Reactions: `<reaction id="r"><listOfReactants><speciesReference species="A"/></listOfReactants><listOfProducts><speciesReference species="t" stoichiometry="2"/></listOfProducts><kineticLaw>${math(op("times", "V", op("<ci>f</ci>", "k", "A")))}<listOfLocalParameters><localParameter id="k" value="0.5"/></listOfLocalParameters></kineticLaw></reaction>`,
};

test("species are concentrations or amounts, and keep their names where they can", async () => {
  expectNear(
    await valuesAt(sbml(DECAY), 2, ["A", "t", "r", "k", "V"]),
    [2 / Math.E, 4 + 16 * (1 - exp(-1)), 4 / Math.E, 9, 4],
    1e-8,
  );
  const { text, names } = await importModel(sbml(DECAY), { set: { k_r: 2, "A(0)": 3 } });
  expect(names).toEqual({ t: "t_" });
  expect(text).toMatch(/^r = V\*k_r\*A\n\nA' = -r\/V +# the drug\nt_' = 2\*r\n[\s\S]*k_r = 2\n\nA\(0\) = 3$/m);
});

test.each([
  ["a rate rule", { Rules: rule("rateRule", "V", 3) }],
  ["an assignment rule", { Rules: rule("assignmentRule", "V", op("plus", 4, op("times", 3, TIME))) }],
  ["an event", { Events: event(op("geq", TIME, 1), { V: 10 }) }],
])("a compartment that grows by %s dilutes what is in it", async (_, lists) => {
  expectNear(await valuesAt(sbml({ ...DECAY, ...lists }), 2, ["A", "V"]), [0.8 / Math.E, 10], 1e-8);
});

test.each([
  [
    "an initial assignment stays what it was at the start",
    {
      InitialAssignments: rule("initialAssignment", "b", op("plus", "a", "c", TIME)),
      Rules: rule("rateRule", "a", 1),
      Events: event(op("gt", TIME, 1), { c: 9 }),
    },
    [3, 4, 9],
  ],
  ["rateOf", { Rules: rule("rateRule", "a", "c") + rule("assignmentRule", "b", op(symbol("rateOf"), "a")) }, [7, 3, 3]],
  [
    "a trigger fires at the start only if it says so",
    {
      Events:
        event(op("gt", "c", 0), { a: 5 }, { trigger: 'initialValue="false"' }) + event(op("gt", "c", 0), { b: 5 }),
    },
    [5, 2, 3],
  ],
  [
    "events at one instant take their values together",
    { Events: event(op("gt", TIME, 1), { a: "b" }) + event(op("gt", TIME, 1), { b: "a" }) },
    [2, 1, 3],
  ],
  [
    "an event that is not persistent lapses",
    {
      Events: ["a", "b"]
        .map((id) => event(op("gt", op("times", TIME, "c"), 3), { [id]: 7, c: 0 }, { trigger: 'persistent="false"' }))
        .join(""),
    },
    [7, 2, 0],
  ],
  [
    "a time that is met exactly, with no delay",
    { Events: event(op("eq", TIME, 1), { a: 4 }, { more: `<delay>${math(0)}</delay>` }) },
    [4, 2, 3],
  ],
])("%s", async (_, lists, values) => {
  expectNear(
    await valuesAt(sbml({ Parameters: parameters({ a: 1, b: 2, c: 3 }), ...lists }), 2, ["a", "b", "c"]),
    values,
    1e-9,
  );
});

test.each([
  [op("root", "<degree><cn>3</cn></degree>", 8), 2],
  [op("log", "<logbase><cn>2</cn></logbase>", 8), 3],
  [op("plus", op("rem", -7, 2), op("quotient", -7, 2), op("xor", 1, 1, 1), op("lt", 1, 3, 2), op("times")), -2],
  [op("plus", '<cn type="rational">1<sep/>4</cn>', '<cn type="e-notation">5<sep/>-1</cn>'), 0.75],
  [op("minus", op("power", -2, 2), op("minus", 3, 1)), 2],
  [op("arcsinh", -1e4), Math.asinh(-1e4)],
  [`<piecewise><piece><cn>1</cn><false/></piece><otherwise>${op("arcsec", 2)}</otherwise></piecewise>`, Math.PI / 3],
])("%s is %d", async (content, value) => {
  expectNear(
    await valuesAt(sbml({ Parameters: '<parameter id="a"/>', Rules: rule("assignmentRule", "a", content) }), 1, ["a"]),
    [value],
    1e-14,
  );
});

test.each([
  ["tan", Math.tan, 1.5],
  ["asin", Math.asin, 1],
  ["acos", Math.acos, 1],
  ["atan", Math.atan, 50],
  ["sinh", Math.sinh, 20],
  ["cosh", Math.cosh, 20],
  ["ceil", Math.ceil, 3],
])("%s has its values in the kernel and on the host", async (name, truth, reach) => {
  const model = loadModel(`x' = ${name}(a)\na = 0\ny = ${name}(a)`);
  const values = [-1, -0.6, -1e-9, 0, 0.02, 0.3, 0.999, 1].map((share) => share * reach);
  const { curves } = await simulate(model, { vary: [{ name: "a", values }], at: [0], show: ["y"] });
  expectNear(
    curves.map(({ columns }) => columns[1][0]),
    values.map(truth),
    1e-15,
  );
  expectNear(
    values.map((a) => evaluate(model, model.states[0].rate, new Map([["a", a]]))),
    values.map(truth),
    1e-15,
  );
});

test("factorial is of whole numbers, and atan has its slope", async () => {
  const { curves } = await simulate(loadModel("x' = 0\ny = factorial(t)"), { at: [0, 2.5, 5], show: ["y"] });
  expect([...curves[0].columns[1]]).toEqual([1, Number.NaN, 120]);
  const { equilibria } = await analyze(loadModel("infected: I\nI' = new(2*atan(I)) - (pi/2)*I\nI(0) = 0.5"));
  expectNear([equilibria[1].state.I, equilibria[1].eigenvalues[0].re], [1, 1 - Math.PI / 2], 1e-9);
});

const A = { Parameters: parameters({ a: 1 }) };
const doubling = (k) =>
  `<functionDefinition id="f${k + 1}">${math(`<lambda><bvar><ci>x</ci></bvar>${k ? op(`<ci>f${k}</ci>`, op("plus", "x", "x")) : "<ci>x</ci>"}</lambda>`)}</functionDefinition>`;

test.each([
  [sbml({ ...A, Rules: `<algebraicRule>${math("a")}</algebraicRule>` }), /:5:.*algebraic rules/],
  [sbml({ ...A, Rules: rule("rateRule", "a", op(symbol("delay"), "a", 1)) }), /:5:.*delays/],
  [sbml({ ...A, Events: event("<true/>", { a: 1 }, { more: `<delay>${math(1)}</delay>` }) }), /delays/],
  [sbml({ ...A, Events: event("<true/>", { a: 1 }, { more: `<priority>${math(1)}</priority>` }) }), /priorities/],
  [sbml({ Reactions: '<reaction id="r" fast="true"/>' }), /fast reactions/],
  [sbml(A, 'level="3" xmlns:c="http://www.sbml.org/sbml/level3/version1/comp/version1"'), /comp package/],
  [sbml(A, 'level="3" xmlns:f="http://www.sbml.org/sbml/level3/version1/fbc/version2"'), /fbc package/],
  [sbml(A, 'level="1"'), /level 1/],
  [sbml({ ...A, Rules: rule("rateRule", "a", "b") }), /id "b"/],
  [sbml({ ...A, Rules: rule("assignmentRule", "a", "a") }), /itself/],
  [
    sbml({ Parameters: '<parameter id="&e;"/>' }).replace("<sbml", '<!DOCTYPE sbml [<!ENTITY e "a">]><sbml'),
    /well-formed/,
  ],
  [sbml({ Rules: "<a>".repeat(1e5) + "</a>".repeat(1e5) }), /levels of nesting/],
  [
    sbml({
      ...A,
      FunctionDefinitions: Array.from({ length: 60 }, (_, k) => doubling(k)).join(""),
      Rules: rule("rateRule", "a", op("<ci>f60</ci>", "a")),
    }),
    /operations/,
  ],
])("what is out of scope or broken is refused by name: %#", (text, message) =>
  expect(importModel(text)).rejects.toThrow(message),
);

test("any change to a file gives a model or an error", async () => {
  const pieces = sbml({
    ...DECAY,
    Rules: rule("rateRule", "V", op("divide", "k", TIME)),
    Events: event(op("gt", "A", "t"), { A: "k", V: 2 }),
  }).split(/(?=<)|(?<=>)|(?=")|(?<=")/);
  const words = [
    "A",
    "V",
    "k",
    "r",
    "f",
    "",
    "true",
    "-1",
    "NaN",
    "__proto__",
    " A ",
    "<sep/>",
    "<apply/>",
    "<plus/>",
    "<ci>r</ci>",
    "<piecewise/>",
  ];
  const edits = fc.array(fc.tuple(fc.nat(pieces.length - 1), fc.constantFrom(...words)), {
    minLength: 1,
    maxLength: 2,
  });
  const property = fc.asyncProperty(edits, async (changes) => {
    const changed = changes.reduce((all, [at, word]) => all.with(at, word), pieces).join("");
    const result = await importModel(changed, { file: "a.xml" }).catch((error) => error);
    if (result instanceof Error) expect(result).toBeInstanceOf(InputError);
    else if (!result.text.includes("= ?")) expect(loadModel(result.text).states.length).toBeGreaterThan(0);
  });
  await fc.assert(property, { seed: 19, numRuns: 3000 });
});

const ODD = `title: <b> & "c"
x' = (x < 2) - mod(t, 0.7)*x(0) + if(k, log10(2 + x^2), asin(0.1)) + max(0, y')
y' = -sqrt(y) + (not k)
x(0) = 3*y(0); y(0) = 9; k = 1
at -1, 0, 0.5: x = x/2
every 0.4 from -1: y = y + 1
when x > 2 and t > 1: k = 0`;

test.each([...catalog, ["odd", ODD]])("%s comes back from SBML with the same course", async (_, text) => {
  const model = loadModel(text);
  const back = loadModel((await importModel(exportSbml(model).text)).text);
  const [before, after] = await Promise.all([model, back].map((each) => simulate(each, { at: [0, 2.5], rtol: 1e-11 })));
  const own = ({ curves }) => curves[0].columns.slice(0, model.states.length).flatMap((column) => [...column]);
  expectNear(own(after), own(before), 1e-6);
  expect([back.title, back.timeUnit, back.infected.length]).toEqual([
    model.title,
    model.timeUnit,
    model.infected.length,
  ]);
});

test.each([
  ["S' = -b*S*I\nE' = b*S*I - E\nI' = E - I\nR' = I\nS(0) = 1", "E, I"],
  ["V' = 9*Y - V - b*T*V\nT' = T*(1 - T) - b*T*V\nY' = b*T*V - Y - Y*Z\nZ' = Y*Z - Z/2\nT(0) = 1\nV(0) = 0.01", "V, Y"],
  ["H' = J - b*H*W\nJ' = b*H*W - J\nM' = W - b*M*J\nW' = b*M*J - W\nH(0) = 1\nM(0) = 2", "J, W"],
  ["x' = b*y*(1 - x) - x\ny' = b*x*(1 - y) - y", "x, y"],
  ["x' = b*y - x\ny' = x - y", ""],
])("the infected of %j are proposed to be %j", async (text, infected) => {
  const { text: written } = await importModel(exportSbml(loadModel(`${text}\nb = 2`)).text);
  expect(loadModel(written).infected.join(", ")).toBe(infected);
});

test("infected births are no new infections where the virus that infects is used up too", async () => {
  const text =
    "infected: C, V\nS' = S*(1 - S - C) - S/2 - S*V\nC' = S*V + 0.4*C*(1 - S - C) - C\nV' = 3*C - V - S*V\nS(0) = 0.5";
  expectNear([(await analyze(loadModel(text))).r0], [(3 * 0.5) / 1.5 / 0.8], 1e-9);
});
