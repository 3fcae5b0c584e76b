import fc from "fast-check";

const logUniform = (low, high) =>
  fc.noBias(fc.integer({ min: 0, max: 1000 })).map((k) => Number((low * (high / low) ** (k / 1000)).toPrecision(4)));
const sometimes = (arbitrary) => fc.oneof(fc.constant(0), arbitrary);

const strain = fc.record({
  stages: fc.array(
    fc.record({
      leave: logUniform(0.02, 2),
      weight: sometimes(logUniform(0.1, 1)),
      skip: sometimes(logUniform(0.05, 0.9)),
    }),
    { minLength: 1, maxLength: 4 },
  ),
  strength: logUniform(0.2, 20),
  death: sometimes(logUniform(0.001, 0.1)),
  relapse: sometimes(logUniform(0.001, 0.1)),
});

/** Compartment models as papers have them: stages, vaccines, waning, reinfection, treatment limits, two strains, and a `twist`. */
export const compartmentModel = fc
  .record({
    size: fc.constantFrom(1, 1e3, 1e6, 1e11),
    demography: fc.constantFrom("recruitment", "recruitment", "replacement", "logistic", "closed"),
    incidence: fc.constantFrom("mass", "standard", "saturating", "fading"),
    twist: fc.constantFrom("none", "none", "response", "imitation", "satellite", "exogenous", "vertical"),
    force: logUniform(0.3, 30),
    mu: logUniform(3e-5, 0.05),
    waning: sometimes(logUniform(1e-3, 0.3)),
    vaccination: sometimes(logUniform(1e-4, 0.05)),
    leak: sometimes(logUniform(0.01, 0.9)),
    reinfection: sometimes(sometimes(logUniform(0.05, 4))),
    beds: sometimes(sometimes(logUniform(0.05, 2))),
    strains: fc.oneof({ arbitrary: fc.tuple(strain), weight: 3 }, { arbitrary: fc.tuple(strain, strain), weight: 1 }),
  })
  .map(write);

function write({
  size,
  demography,
  incidence,
  mu,
  waning,
  vaccination,
  leak,
  reinfection,
  beds,
  strains,
  twist,
  force: boost,
}) {
  const values = new Map([["K", size]]);
  const rates = new Map([["S", []]]);
  const parameter = (name, value) => values.set(name, value) && name;
  const flow = (from, to, term) => {
    if (from) rates.set(from, [...(rates.get(from) ?? []), `- ${term}`]);
    if (to) rates.set(to, [...(rates.get(to) ?? []), `+ ${term}`]);
  };
  const infected = [];
  for (const [s, { stages, strength, death, relapse }] of strains.entries()) {
    const names = stages.map((_, k) => `${"IJ"[s]}${k}`);
    const last = names.at(-1);
    infected.push(...names);
    const pressure = names.flatMap((name, k) =>
      name === last ? [name] : stages[k].weight ? [`${parameter(`w${name}`, stages[k].weight)}*${name}`] : [],
    );
    const divisor = { mass: "K", standard: "N", saturating: `(K + 5*${last})`, fading: `(K*exp(3*${last}/K))` }[
      incidence
    ];
    const force = `${parameter(`b${s}`, strength * stages.at(-1).leave)}*(${pressure.join(" + ")})/${divisor}`;
    flow("S", names[0], `${force}*S`);
    if (vaccination && leak) flow("V", names[0], `${parameter("leak", leak)}*${force}*V`);
    if (reinfection) flow("R", names[0], `${parameter("again", reinfection)}*${force}*R`);
    for (const [k, { leave, skip }] of stages.entries()) {
      flow(names[k], names[k + 1] ?? "R", `${parameter(`g${names[k]}`, leave)}*${names[k]}`);
      if (skip && names[k] !== last) flow(names[k], "R", `${parameter(`s${names[k]}`, skip * leave)}*${names[k]}`);
    }
    if (relapse && names.length > 1) flow(last, names[0], `${parameter(`r${s}`, relapse)}*${last}`);
    if (death && demography !== "closed" && demography !== "replacement")
      flow(last, "", `${parameter(`d${s}`, death)}*${last}`);
    if (beds) flow(last, "R", `${parameter("care", beds)}*${last}/(1 + 200*${last}/K)`);
  }
  const [first, last] = ["I0", `I${strains[0].stages.length - 1}`];
  const others = [];
  if (twist === "response") {
    // Immune cells or predators, which come in once there are enough infected.
    flow(last, "R", `${parameter("kill", 0.5)}*Z*${last}`);
    others.push(`Z' = ${parameter("c", 10 * boost)}*Z*${last}/K - 0.1*Z`, "Z(0) = 0.01");
  } else if (twist === "imitation") {
    // Those who shield, a share that grows with the risk and can reach everybody.
    flow("S", "R", `${parameter("shield", 0.05)}*x*S`);
    others.push(`x' = 0.01*x*(1 - x)*(${parameter("risk", 30 * boost)}*${last}/K - 1)`, "x(0) = 0.3");
  } else if (twist === "satellite") {
    // An infection that needs the first to be there.
    infected.push("D");
    flow(last, "D", `${parameter("c", boost)}*D*${last}/K`);
    flow("D", "R", "0.05*D");
  } else if (twist === "exogenous" && first !== last) flow(first, last, `${parameter("c", boost)}*${first}*${last}/K`);
  else if (twist === "vertical" && demography === "replacement") {
    // The infected bear infected young.
    flow("S", first, `${parameter("c", Math.min(1, boost / 3))}*mu*${last}`);
  }
  if (vaccination) flow("S", "V", `${parameter("v", vaccination)}*S`);
  if (waning || demography === "closed")
    for (const from of vaccination ? ["R", "V"] : ["R"])
      flow(from, "S", `${parameter("omega", waning || 0.01)}*${from}`);
  const states = [...rates.keys()];
  if (demography !== "closed") {
    for (const state of states) flow(state, "", `${parameter("mu", mu)}*${state}`);
    flow("", "S", { recruitment: "mu*K", replacement: "mu*N", logistic: "3*mu*N*(1 - N/(1.5*K))" }[demography]);
  }
  return [
    ...[...rates].map(([state, terms]) => `${state}' = ${terms.join(" ").replace(/^\+ /, "")}`),
    ...others,
    `N = ${states.join(" + ")}`,
    `infected: ${infected.join(", ")}`,
    ...[...values].map(([name, value]) => `${name} = ${value}`),
    "S(0) = 0.99*K",
    ...strains.map((_, s) => `${"IJ"[s]}0(0) = ${0.01 / strains.length}*K`),
  ].join("\n");
}
