// The lines that start with `at`, `every` and `when`.

import { LIMITS, pastLimit } from "../limits.ts";
import type { EventOf, ModelEvent } from "../model.ts";
import { LEVEL, levelOf } from "../precedence.ts";
import { keysBehind } from "../settable.ts";
import type { Span, Syntax, Written } from "../syntax.ts";
import { keyOf, keysIn, type Reference } from "../walk.ts";
import type { Bound } from "./arrays/unfold.ts";
import { Cursor } from "./cursor.ts";
import type { Equations } from "./equations.ts";
import { type Context, parseExpression, parseWhole } from "./expression.ts";
import type { Token } from "./lexer.ts";
import { joined } from "./report.ts";
import type { Keyword, Statement } from "./statements.ts";

type Kind = ModelEvent["kind"];

function timesIn(tokens: readonly Token[], span: Span, context: Context): Written[] {
  const cursor = new Cursor(tokens, span, context.report);
  const times = [parseExpression(cursor, context)];
  const commas = [...tokens.keys()].filter((at) => cursor.numberAround(at));
  // 10,20,30 can only be a list.
  if (!commas.some((at) => commas.includes(at + 2))) for (const at of commas) cursor.refuseDecimalComma(at);
  while (cursor.accept(",")) times.push(parseExpression(cursor, context));
  cursor.end();
  return times;
}

function triggerOf(kind: Kind, tokens: readonly Token[], span: Span, context: Context): Written[] {
  if (kind === "at") return timesIn(tokens, span, context);
  const from = kind === "every" ? tokens.findIndex(({ text }, at) => at > 0 && text === "from") : -1;
  if (from > 0)
    return [
      parseWhole(tokens.slice(0, from), span, context),
      parseWhole(tokens.slice(from + 1), tokens[from].span, context),
    ];
  const only = parseWhole(tokens, span, context);
  const isNamed = only.kind === "definition" || only.kind === "element";
  if (kind === "when" && levelOf(only) > LEVEL.comparison && !isNamed)
    context.report.abandon("not-a-condition", only.span, "when takes a comparison", "write it like when I > 100: ...");
  return [only];
}

function assignmentsIn(tokens: readonly Token[], span: Span, context: Context): [Written, Written][] {
  const cursor = new Cursor(tokens, span, context.report);
  const assignments: [Written, Written][] = [];
  do {
    const target = cursor.peek() && parseExpression(cursor, context);
    if (!target || !cursor.accept("=")) {
      const fix = "write it like S = S/2, R = R + S/2";
      return context.report.abandon("bad-event", target?.span ?? span, "an event gives new values, each with =", fix);
    }
    assignments.push([target, parseExpression(cursor, context)]);
  } while (cursor.accept(",") || cursor.accept(";"));
  cursor.end();
  return assignments;
}

function checkTarget(target: Syntax, { indices }: Equations, { report }: Context): string {
  const { kind, span } = target;
  if (kind === "state" || (kind === "parameter" && !indices.sizes.has(target.name))) return target.name;
  const typed = report.textAt(span);
  const [what, fix] =
    kind === "definition"
      ? ["is computed from other values", `assign one of those, or give ${typed} a plain number as its first value`]
      : [kind === "parameter" ? "decides which elements there are" : "is neither a state nor a parameter"];
  return report.abandon("bad-event", span, `${typed} ${what}, so an event cannot change it`, fix);
}

/** As among the lines of an array, what is said of one element wins over what is said of all. */
function writeOut({ assignments }: EventOf<Written>, bound: Bound, equations: Equations, context: Context) {
  const { unfolded, check } = equations;
  const byName = new Map<string, { free: number; pair: readonly [Syntax, Syntax] }>();
  const choices = assignments.flatMap(([target, value]) =>
    (unfolded.isReady(value) ? unfolded.choices([target], bound) : []).map((bindings) => ({ target, value, bindings })),
  );
  for (const { target, value, bindings } of choices.sort((a, b) => a.bindings.length - b.bindings.length)) {
    const element = unfolded.expand(target, bindings);
    const name = checkTarget(element, equations, context);
    const free = bindings.length;
    if (byName.get(name)?.free === free)
      context.report.abandon("bad-event", target.span, `this event gives ${name} two values`, "remove one of the two");
    if (!byName.has(name)) byName.set(name, { free, pair: [element, check(unfolded.expand(value, bindings))] });
  }
  return [...byName.values()].map(({ pair }) => pair);
}

function eventsOn(
  { trigger = [], tokens }: Statement,
  keyword: Keyword,
  equations: Equations,
  context: Context,
): ModelEvent[] {
  const { unfolded, check } = equations;
  const kind = keyword.word as Kind;
  const span = joined(keyword.span, (trigger.at(-1) ?? keyword).span);
  const written = {
    kind,
    trigger: triggerOf(kind, trigger, keyword.span, context),
    assignments: assignmentsIn(tokens, span, context),
  };
  // An unknown name stands as a number, and has had its error.
  if (!context.report.isClean && written.assignments.some(([target]) => target.kind === "number")) return [];
  return unfolded.choices(written.trigger).flatMap((bound) => {
    const assignments = writeOut(written, bound, equations, context);
    const parts = written.trigger.map((part) =>
      check(unfolded.expand(part, bound), kind === "when" ? undefined : "the time of an event"),
    );
    return (kind === "at" ? parts.map((time) => [time]) : [parts]).map((each) => ({
      kind,
      trigger: each,
      assignments,
      span,
      written,
    }));
  });
}

export function readEvents(statements: readonly Statement[], equations: Equations, context: Context): ModelEvent[] {
  const { report } = context;
  const events = statements.flatMap((line) =>
    line.trigger ? (report.attempt(() => eventsOn(line, line.keyword as Keyword, equations, context)) ?? []) : [],
  );
  const excess = events[LIMITS.events];
  if (excess) report.stop("limit", excess.span, pastLimit("the model", LIMITS.events, "events"));
  return events;
}

/** The parameters that the events change. None of them may be behind an interval or the period. */
export function assignedBy(
  events: readonly ModelEvent[],
  period: Syntax | undefined,
  equations: Equations,
  { report }: Context,
): string[] {
  const targets = events.flatMap(({ assignments }) => assignments.map(([target]) => target as Reference));
  const assigned = [...new Set(targets.filter(({ kind }) => kind === "parameter").map(keyOf))];
  const intervals = events.flatMap(({ kind, trigger }) => (kind === "every" ? [trigger[0]] : []));
  for (const interval of assigned.length ? [...intervals, ...(period ? [period] : [])] : []) {
    const behind = keysBehind(equations, keysIn(interval));
    const name = assigned.find((each) => behind.has(each));
    const fix = `for gaps that change, write at next: ..., next = next + ${name}`;
    if (name)
      report.error(
        "bad-event",
        interval.span,
        `an event changes ${name}, so it cannot be part of a fixed interval`,
        fix,
      );
  }
  return assigned;
}
