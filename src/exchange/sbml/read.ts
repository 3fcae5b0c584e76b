// SBML levels 2 and 3.

import { type Diagnostic, place } from "../../model/diagnostic.ts";
import { type Draft, type DraftState, type DraftValue, refuse, type Source, spanAt } from "../draft.ts";
import { isNumber, ONE } from "../formula.ts";
import { eventsIn } from "./events.ts";
import { Symbols } from "./symbols.ts";
import { SECONDS } from "./units.ts";
import { childOf, type Element, isSet, listIn, mathIn, rootOf, tagOf } from "./xml.ts";

function refuseOutOfScope(source: Source, root: Element, model: Element): void {
  const stop = (element: Element, message: string, fix?: string): never =>
    refuse(source, element.start, message, fix, "out-of-scope");
  const { level = "none" } = root.attributes;
  if (level !== "2" && level !== "3")
    stop(root, `SBML level ${level.slice(0, 9)} is not supported`, "save it as level 2 or 3");
  for (const [attribute, address] of Object.entries(root.attributes)) {
    const [, name] = /level3\/version\d\/(\w+)\/version/.exec(address) ?? [];
    if (name === "comp")
      stop(root, "the comp package is not supported", "flatten the model first, as COPASI and libSBML can");
    if (name === "fbc" || (name && isSet(root, `${attribute.replace("xmlns:", "")}:required`)))
      stop(root, `the ${name} package is not supported`);
  }
  const algebraic = listIn(model, "Rules").find((rule) => tagOf(rule) === "algebraicRule" && mathIn(rule));
  if (algebraic)
    stop(algebraic, "algebraic rules are not supported", "solve it for its unknown, and write an assignment rule");
  const fast = listIn(model, "Reactions").find((reaction) => isSet(reaction, "fast"));
  if (fast) stop(fast, "fast reactions are not supported", "give it a large rate instead");
}

function timeUnitOf(model: Element): string | undefined {
  const { timeUnits = "time" } = model.attributes;
  const [unit, other] = listIn(
    listIn(model, "UnitDefinitions").find(({ attributes }) => attributes.id === timeUnits),
    "Units",
  );
  const { kind, multiplier = "1", scale = "0", exponent = "1" } = unit?.attributes ?? {};
  const seconds = kind === "second" && !other && Number(exponent) === 1 ? Number(multiplier) * Number(`1e${scale}`) : 0;
  // The second is what programs write where nobody chose a unit.
  return [...SECONDS].find(([, length]) => length > 1 && Math.abs(seconds / length - 1) < 0.02)?.[0];
}

export function readSbml(source: Source): Draft {
  const root = rootOf(source);
  const model =
    (tagOf(root) === "sbml" && childOf(root, "model")) || refuse(source, root.start, "this XML holds no SBML model");
  refuseOutOfScope(source, root, model);
  const symbols = new Symbols(source, model);
  const warnings: Diagnostic[] = [];
  const warn = (element: Element, code: string, message: string): number =>
    warnings.push({ code, message, ...place(source, spanAt(source, element.start)) });
  const states: DraftState[] = [];
  const values: DraftValue[] = [];
  for (const [name, element] of symbols.elements) {
    const { name: title, id } = element.attributes;
    const own = title === id ? undefined : title;
    const description = symbols.amounts.get(id) === name ? `amount of ${own ?? id}` : own;
    const rate = symbols.rateOf(name);
    if (!rate) {
      values.push({ name, description, value: symbols.definitionOf(name) ?? symbols.startOf(name) });
      continue;
    }
    const initial =
      symbols.startOf(name) ?? symbols.refuse(element, `${id} has no initial value`, "give it one in the file");
    states.push({ name, description, rate, initial: isNumber(initial, 0) ? undefined : initial });
  }
  for (const reaction of listIn(model, "Reactions").filter((each) => !mathIn(childOf(each, "kineticLaw"))))
    warn(
      reaction,
      "no-kinetic-law",
      `the reaction ${reaction.attributes.id} has no kinetic law, and is given the rate 0`,
    );
  for (const constraint of listIn(model, "Constraints").slice(0, 1))
    warn(constraint, "constraint", "constraints are left out");
  const { events, values: carriers } = eventsIn(model, symbols);
  if (!states.length)
    states.push({ name: symbols.add("clock", model), rate: ONE, description: "nothing else has a rate" });
  const infected = childOf(childOf(model, "annotation"), "infected")?.text.match(/\S+/g) ?? undefined;
  const title = model.attributes.name ?? model.attributes.id;
  return { title, timeUnit: timeUnitOf(model), states, values: [...values, ...carriers], events, infected, warnings };
}
