// A model as SBML level 3 version 2: a species with a rate rule for each state, in one compartment of size 1.

import type { Diagnostic } from "../../model/diagnostic.ts";
import { settingsFor } from "../../model/elements.ts";
import { settableValues } from "../../model/evaluate.ts";
import type { Model, ModelEvent } from "../../model/model.ts";
import type { Syntax } from "../../model/syntax.ts";
import { keyOf, keysIn, nodesOf } from "../../model/walk.ts";
import { namesFor } from "../write.ts";
import { type Attributes, apply, ci, cn, element, escaped, listOf, MathWriter, math, TIME } from "./markup.ts";
import { SECONDS } from "./units.ts";

/** Each has a character that no name of a model has, and so is none of them. */
const COMPARTMENT = "population ";
const nextOf = (event: number): string => `next ${event + 1}`;

const movingIn = ({ states, definitions, events }: Model): Syntax[] => [
  ...states.map(({ rate }) => rate),
  ...definitions.map(({ expression }) => expression),
  ...events.flatMap(({ trigger, assignments }) => [...trigger, ...assignments.flat()]),
];

function lossesOf(model: Model): Diagnostic[] {
  const isMarked = movingIn(model).some((root) =>
    nodesOf(root).some((node) => node.kind === "call" && node.name === "new"),
  );
  const lost = Object.entries({
    "period:": model.period,
    "control:": model.objective,
    "require:": model.requirements.length,
    "new(...)": isMarked,
  }).flatMap(([word, is]) => (is ? word : []));
  return [
    ...(lost.length
      ? [{ code: "not-exported", message: `SBML has no place for ${lost.join(" or ")}, which is left out` }]
      : []),
    ...(model.events.length > 1
      ? [{ code: "event-order", message: "another program may run events at one instant in another order" }]
      : []),
  ];
}

/** `set` replaces the model's own values. */
export function exportSbml(
  model: Model,
  set: ReadonlyMap<string, number> = new Map(),
): { text: string; warnings: Diagnostic[] } {
  const { states, parameters, definitions, events } = model;
  const values = settableValues(model, set);
  const mentioned = new Set([...movingIn(model), ...states.flatMap(({ initial }) => initial ?? [])].flatMap(keysIn));
  const starts = states.filter(({ name }) => mentioned.has(`${name}(0)`));
  const repeating = [...events.entries()].filter(([, { kind }]) => kind === "every");
  const all = [
    ...[...states, ...parameters, ...definitions].map(({ name }) => name),
    ...starts.map(({ name }) => `${name}(0)`),
    ...repeating.map(([k]) => nextOf(k)),
    COMPARTMENT,
  ];
  const ids = namesFor({ states: [], values: all.map((name) => ({ name })) });
  const idOf = (name: string): string => ids.get(name) as string;
  const writer = new MathWriter((reference) => idOf(keyOf(reference)));
  const labelled = ({ name, description }: { name: string; description?: string }): Attributes => ({
    id: idOf(name),
    name: description ?? (idOf(name) === name ? undefined : name),
  });
  const formula = (tag: string, name: string, content: string): string[] =>
    element(tag, { [tag === "initialAssignment" ? "symbol" : "variable"]: idOf(name) }, math(content));
  const isSetApart = (name: string): boolean =>
    Object.values(settingsFor(`${name}(0)`, new Set(set.keys()), new Set())).some(Boolean);
  const computed = states.flatMap(({ name, initial }) =>
    initial && initial.kind !== "number" && !isSetApart(name) ? [[name, initial] as const] : [],
  );

  const eventOf = ({ kind, trigger: [first], assignments }: ModelEvent, k: number): string[] => {
    const due = kind === "every" ? ci(idOf(nextOf(k))) : kind === "at" && writer.value(first);
    const onward =
      due && kind === "every" ? [formula("eventAssignment", nextOf(k), apply("plus", due, writer.value(first)))] : [];
    // What is due before the start never comes.
    const condition = !due ? writer.truth(first) : apply("geq", TIME, due, ...(kind === "at" ? [cn(0)] : []));
    return element(
      "event",
      { useValuesFromTriggerTime: false },
      element("trigger", { initialValue: kind === "when", persistent: true }, math(condition)),
      listOf("EventAssignments", [
        ...assignments.map(([target, value]) => formula("eventAssignment", keysIn(target)[0], writer.value(value))),
        ...onward,
      ]),
    );
  };
  const firstOf = ({ trigger }: ModelEvent): string => {
    const [interval, start = interval] = trigger.map((part) => writer.value(part));
    const skipped = apply("max", cn(0), apply("ceiling", apply("divide", apply("minus", start), interval)));
    return trigger.length > 1 ? apply("plus", start, apply("times", interval, skipped)) : start;
  };
  const seconds = SECONDS.get(model.timeUnit?.replace(/s$/, "") ?? "");
  const timeUnit = (multiplier: number): string[] =>
    element(
      "unitDefinition",
      { id: "time_unit" },
      listOf("Units", [element("unit", { kind: "second", exponent: 1, scale: 0, multiplier })]),
    );

  const body = element(
    "model",
    { name: model.title, timeUnits: seconds && "time_unit" },
    model.source ? [`<notes><p xmlns="http://www.w3.org/1999/xhtml">${escaped(model.source)}</p></notes>`] : [],
    model.infected.length
      ? [`<annotation><infected xmlns="urn:episweep">${model.infected.map(idOf).join(" ")}</infected></annotation>`]
      : [],
    listOf("UnitDefinitions", seconds ? [timeUnit(seconds)] : []),
    listOf("Compartments", [
      element("compartment", { id: idOf(COMPARTMENT), size: 1, spatialDimensions: 3, constant: true }),
    ]),
    listOf(
      "Species",
      states.map((state) =>
        element("species", {
          ...labelled(state),
          compartment: idOf(COMPARTMENT),
          initialAmount: values.get(`${state.name}(0)`),
          hasOnlySubstanceUnits: true,
          boundaryCondition: false,
          constant: false,
        }),
      ),
    ),
    listOf("Parameters", [
      ...parameters.map((each) =>
        element("parameter", {
          ...labelled(each),
          value: values.get(each.name),
          constant: !model.assigned.includes(each.name),
        }),
      ),
      ...definitions.map((each) => element("parameter", { ...labelled(each), constant: false })),
      ...starts.map(({ name }) => element("parameter", { ...labelled({ name: `${name}(0)` }), constant: true })),
      ...repeating.map(([k]) =>
        element("parameter", { id: idOf(nextOf(k)), name: "time of the next pulse", constant: false }),
      ),
    ]),
    listOf("InitialAssignments", [
      ...computed.map(([name, initial]) => formula("initialAssignment", name, writer.value(initial))),
      ...starts.map(({ name }) => formula("initialAssignment", `${name}(0)`, ci(idOf(name)))),
      ...repeating.map(([k, event]) => formula("initialAssignment", nextOf(k), firstOf(event))),
    ]),
    listOf("Rules", [
      ...definitions.map(({ name, expression }) => formula("assignmentRule", name, writer.value(expression))),
      ...states.map(({ name, rate }) => formula("rateRule", name, writer.value(rate))),
    ]),
    listOf("Events", events.map(eventOf)),
  );
  const root = element("sbml", { xmlns: "http://www.sbml.org/sbml/level3/version2/core", level: 3, version: 2 }, body);
  return { text: `<?xml version="1.0" encoding="UTF-8"?>\n${root.join("\n")}\n`, warnings: lossesOf(model) };
}
