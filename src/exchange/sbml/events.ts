// SBML's events as lines that run one after the other.

import type { DraftEvent, DraftValue } from "../draft.ts";
import { binary, call, type Formula, isNumber, named, TIME, ZERO } from "../formula.ts";
import type { Symbols } from "./symbols.ts";
import { childOf, type Element, isSet, listIn, mathIn } from "./xml.ts";

type Assignment = readonly [target: string, value: Formula];

function refuseOutOfScope(event: Element, symbols: Symbols): void {
  const [priority, delay] = ["priority", "delay"].map((tag) => mathIn(childOf(event, tag)));
  if (priority)
    symbols.refuse(
      priority,
      "priorities of events are not supported",
      "remove it: events at one instant run in their order",
    );
  if (delay && !isNumber(symbols.read(delay), 0))
    symbols.refuse(
      delay,
      "delays of events are not supported",
      "import it without, and add a line such as at start + 7: ...",
    );
}

/** Where a compartment changes its size, what is in it keeps its amount. */
function assignmentsOf(event: Element, symbols: Symbols): Assignment[] {
  const given = new Map(
    listIn(event, "EventAssignments").flatMap((each) => {
      const math = mathIn(each);
      return math ? [[each.attributes.variable, symbols.read(math)]] : [];
    }),
  );
  const compartmentOf = (id: string): string => (symbols.elements.get(id) as Element).attributes.compartment;
  const diluted = [...symbols.elements.keys()].filter(
    (id) => given.has(compartmentOf(id)) && symbols.isConcentration(id) && !symbols.definitionOf(id),
  );
  const all = new Map([...diluted.map((id): Assignment => [id, named(id)]), ...given]);
  return [...all].map(([id, value]) => {
    const amount = symbols.amounts.get(id);
    if (!amount && !diluted.includes(id)) return [id, value];
    const held = binary("*", value, named(compartmentOf(id)));
    return amount ? [amount, held] : [id, binary("/", held, given.get(compartmentOf(id)) as Formula)];
  });
}

function triggerOf(condition: Formula, firesAtStart: boolean): Pick<DraftEvent, "kind" | "trigger"> {
  const isTime = (side: Formula): boolean => side.kind === "time";
  if (condition.kind === "binary" && condition.operator === "==" && [condition.left, condition.right].some(isTime))
    return { kind: "at", trigger: isTime(condition.left) ? condition.right : condition.left };
  const isTruth =
    condition.kind === "unary"
      ? condition.operator === "not"
      : condition.kind === "binary" && !/^[-+*/^]$/.test(condition.operator);
  const truth = isTruth ? condition : binary("!=", condition, ZERO);
  return { kind: "when", trigger: firesAtStart ? binary("and", truth, binary(">", TIME, ZERO)) : truth };
}

/** `values` are the parameters that carry a value from the instant of a trigger to its event's turn. */
export function eventsIn(model: Element, symbols: Symbols): { events: DraftEvent[]; values: DraftValue[] } {
  const read = listIn(model, "Events").flatMap((element) => {
    refuseOutOfScope(element, symbols);
    const math = mathIn(childOf(element, "trigger"));
    const assignments = assignmentsOf(element, symbols);
    return math && assignments.length ? [{ element, condition: symbols.read(math), assignments }] : [];
  });
  const values: DraftValue[] = [];
  const early: DraftEvent[] = [];
  const events = read.map(({ element, condition, assignments }, place): DraftEvent => {
    const { name, id } = element.attributes;
    const trigger = childOf(element, "trigger");
    const line = { ...triggerOf(condition, !isSet(trigger, "initialValue", true)), description: name ?? id };
    const written = new Set(
      read.flatMap((other, k) => (k === place ? [] : other.assignments.map(([target]) => target))),
    );
    const isExposed = (formula: Formula): boolean => [...symbols.behind(formula)].some((each) => written.has(each));
    const held: Assignment[] = [];
    const hold = (target: string, value: Formula): Formula => {
      const carrier = symbols.add(`${target}_next`, element);
      values.push({ name: carrier, value: ZERO, description: `what an event is about to make ${target}` });
      held.push([carrier, value]);
      return named(carrier);
    };
    const canLapse = !isSet(trigger, "persistent", true) && isExposed(condition) && !symbols.behind(condition).has("");
    const last = assignments.map(([target, value]): Assignment => {
      const taken = isSet(element, "useValuesFromTriggerTime", true) && isExposed(value) ? hold(target, value) : value;
      return [target, canLapse ? call("if", condition, taken, named(target)) : taken];
    });
    if (held.length) early.push({ ...line, assignments: held });
    return { ...line, assignments: last };
  });
  return { events: [...early, ...events], values };
}
