// The models of bench/models, each with the plane that it is swept over.
import { readFileSync } from "node:fs";
import { loadModel } from "../dist/index.js";
import { inProject } from "./tools.mjs";

/** The two parameters of each model that go from half to 1.5 times their value. Neither moves the disease-free state. */
export const G = {
  "host-vector": ["a", "r"],
  "tb-relapse": ["beta1", "r2"],
  ctl: ["b", "c"],
  malaria: ["bh", "g"],
  "vacc-backward": ["b", "g"],
  "dengue-ade": ["b1", "phi"],
};
export const IRREDUCIBLE = { media: ["b", "g"], metapop: ["b1", "g"], "coinf-sis": ["b1", "a"] };
/** As they are written, these are below their threshold in much of the plane, where the loop has next to nothing to do. */
const RAISED = { malaria: { bh: 0.1 }, "vacc-backward": { b: 1 }, "coinf-sis": { b1: 0.3, b2: 0.2 } };

export function workload(name, axes, side) {
  const text = Object.entries(RAISED[name] ?? {}).reduce(
    (all, [parameter, value]) => all.replace(new RegExp(`^${parameter} = .*`, "m"), `${parameter} = ${value}`),
    readFileSync(inProject(`bench/models/${name}.epi`), "utf8"),
  );
  const model = loadModel(text);
  const vary = axes.map((axis) => {
    const { value } = model.parameters.find((parameter) => parameter.name === axis);
    return { name: axis, from: 0.5 * value, to: 1.5 * value, count: side };
  });
  return { text, model, vary };
}
