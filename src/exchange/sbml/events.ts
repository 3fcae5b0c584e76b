// SBML's events as lines that run one after the other.

import type { DraftEvent, DraftValue } from "../draft.ts";
import { binary, call, type Formula, isNumber, named, number, TIME, ZERO } from "../formula.ts";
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

/** The least ratio of the times of two firings of such an event. */
const APART = 1.0000001;

/**
 * Whether the event sets back one of two states that its trigger compares. As the other nears that value, it fires ever
 * sooner. SBML's simulators then go on without it, where a model file would end as failed.
 */
function chases(condition: Formula, assignments: readonly Assignment[], symbols: Symbols): boolean {
  const sides = condition.kind === "binary" ? [condition.left, condition.right] : [];
  const states = sides.flatMap((side) => (side.kind === "parameter" && symbols.rateOf(side.name) ? side.name : []));
  return states.length === 2 && assignments.some(([target]) => states.includes(target));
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
      const carrier = symbols.add(`${target}_held`, element);
      values.push({ name: carrier, value: ZERO, description: `for ${target}, from the instant of a trigger` });
      held.push([carrier, value]);
      return named(carrier);
    };
    const changed = isSet(trigger, "persistent", true)
      ? []
      : [...symbols.behind(condition)].filter((each) => written.has(each));
    // At the very instant of a switch in time, the condition itself may not hold yet.
    const untouched = changed.map((each) => binary("==", named(each), hold(each, named(each))));
    const guards = changed.length
      ? [
          binary(
            "or",
            condition,
            untouched.reduce((a, b) => binary("and", a, b)),
          ),
        ]
      : [];
    const fired = chases(condition, assignments, symbols) ? symbols.add("fired", element) : undefined;
    if (fired) {
      values.push({
        name: fired,
        value: number(-1),
        description: "when the event last came; it ends once that is no time ago",
      });
      guards.push(binary(">", TIME, binary("*", number(APART), named(fired))));
    }
    const last = assignments.map(([target, value]): Assignment => {
      const taken = isSet(element, "useValuesFromTriggerTime", true) && isExposed(value) ? hold(target, value) : value;
      return [target, guards.reduce((then, guard) => call("if", guard, then, named(target)), taken)];
    });
    if (fired) last.push([fired, TIME]);
    if (held.length) early.push({ ...line, assignments: held });
    return { ...line, assignments: last };
  });
  return { events: [...early, ...events], values };
}
