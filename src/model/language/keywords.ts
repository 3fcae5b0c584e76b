import { quoted } from "../characters.ts";
import { arrayOf, elementName } from "../elements.ts";
import type { Model, Requirement } from "../model.ts";
import { nearestName } from "../names.ts";
import { LEVEL, levelOf } from "../precedence.ts";
import { printSyntax } from "../print.ts";
import { settableNames, whyNotSettable, whyNotVaried } from "../settable.ts";
import type { Span, Syntax } from "../syntax.ts";
import { combinations, countOf } from "./arrays/indices.ts";
import { Cursor } from "./cursor.ts";
import type { Equations } from "./equations.ts";
import { assignedBy, readEvents } from "./events.ts";
import { type Context, parseSubscripts, parseWhole } from "./expression.ts";
import { isSymbol } from "./lexer.ts";
import { objectiveOn } from "./objective.ts";
import { joined } from "./report.ts";
import { KEYWORDS, type KeywordLine, type Statement } from "./statements.ts";
import { missingEquation } from "./unknown-names.ts";

type Settings = Pick<
  Model,
  | "title"
  | "source"
  | "timeUnit"
  | "infected"
  | "infectedSpan"
  | "requirements"
  | "defaultAxes"
  | "events"
  | "assigned"
  | "period"
  | "objective"
>;

/** What the lines with a colon say. */
export function readKeywords(statements: readonly Statement[], equations: Equations, context: Context): Settings {
  const { report } = context;
  const lines = new Map<string, KeywordLine>();
  const requirements: Requirement[] = [];
  const budgets: KeywordLine[] = [];
  for (const { keyword, trigger, tokens } of statements) {
    if (!keyword || trigger || keyword.word === "index") continue;
    const { word, span } = keyword;
    const first = lines.get(word);
    if (word === "require")
      report.attempt(() => requirements.push(...requirementsOn({ keyword, tokens }, equations, context)));
    else if (word === "budget") budgets.push({ keyword, tokens });
    else if (!KEYWORDS.includes(word)) {
      const nearest = nearestName(word, KEYWORDS);
      const fix = nearest
        ? `did you mean ${nearest}:?`
        : `use = to give a value, # for a comment, or one of ${KEYWORDS.join(", ")}`;
      report.error("unknown-keyword", span, `unknown keyword ${quoted(report.textAt(span))}`, fix);
    } else if (first) {
      const message = `there are two ${word}: lines, here and on line ${first.keyword.span.line}`;
      report.error("duplicate-keyword", span, message, "join them into one");
    } else lines.set(word, { keyword, tokens });
  }
  const text = (word: string): string | undefined => lines.get(word)?.keyword.text || undefined;
  const infected = lines.get("infected");
  const events = readEvents(statements, equations, context);
  const period = report.attempt(() => periodOn(lines.get("period"), equations, context));
  const objective = objectiveOn(lines, budgets, namesOn(lines.get("control"), equations, context), equations, context);
  return {
    ...(objective && { objective }),
    events,
    assigned: assignedBy(events, period, equations, context),
    ...(period && { period }),
    title: text("title"),
    source: text("source"),
    timeUnit: text("time"),
    infected: infectedStates(namesOn(infected, equations, context), equations, context),
    infectedSpan: infected && joined(infected.keyword.span, (infected.tokens.at(-1) ?? infected.keyword).span),
    requirements,
    defaultAxes: defaultAxes(namesOn(lines.get("sweep"), equations, context), equations, context),
  };
}

function periodOn(line: KeywordLine | undefined, { unfolded, check }: Equations, context: Context): Syntax | undefined {
  const written = line && parseWhole(line.tokens, line.keyword.span, context);
  return written && unfolded.isReady(written) ? check(unfolded.expand(written, []), "the period") : undefined;
}

function requirementsOn({ keyword, tokens }: KeywordLine, equations: Equations, context: Context): Requirement[] {
  const { report } = context;
  const condition = parseWhole(tokens, keyword.span, context);
  const conditions = equations.unfolded.forAll(condition).map((each) => equations.check(each, "a requirement"));
  if (levelOf(condition) > LEVEL.comparison && conditions[0]?.kind !== "definition") {
    report.abandon(
      "not-a-condition",
      condition.span,
      "a requirement must be a comparison",
      "write it like require: 0 <= p <= 1",
    );
  }
  const typed = joined(tokens[0].span, tokens[tokens.length - 1].span);
  const isOneLine = tokens.every(({ span }) => span.line === typed.line);
  const text = isOneLine ? report.textAt(typed) : printSyntax(condition);
  return conditions.map((each) => ({ condition: each, text }));
}

/** The names that one with subscripts stands for: `I[i]` is all of `I`. */
function elementsNamed(array: string, cursor: Cursor, { indices }: Equations, context: Context): string[] {
  const lists = parseSubscripts(cursor, context).map((subscript) => {
    if (subscript.kind === "index") return indices.members.get(subscript.word) ?? [];
    indices.fix(subscript);
    return [indices.valueOf(subscript, new Map()) ?? Number.NaN];
  });
  context.budget.spend(countOf(lists), cursor.lastSpan);
  return combinations(lists).map((members) => elementName(array, members));
}

function namesOn(line: KeywordLine | undefined, equations: Equations, context: Context): Map<string, Span> {
  const { report } = context;
  const names = new Map<string, Span>();
  if (!line) return names;
  const { word, span } = line.keyword;
  const cursor = new Cursor(line.tokens, span, report);
  report.attempt(() => {
    if (!cursor.peek())
      report.abandon("syntax", span, `${word}: names nothing`, "list the names after it, or remove the line");
    while (cursor.peek()) {
      if (cursor.peek()?.kind !== "name") cursor.unexpected();
      const token = cursor.next();
      const bare = isSymbol(cursor.peek(), "[") ? elementsNamed(token.text, cursor, equations, context) : [token.text];
      const isInitial = isSymbol(cursor.peek(), "(") && cursor.peek(1)?.text === "0" && isSymbol(cursor.peek(2), ")");
      if (isInitial) cursor.at += 3;
      const whole = joined(token.span, cursor.lastSpan);
      for (const name of bare.map((each) => (isInitial ? `${each}(0)` : each))) {
        if (names.has(name))
          report.error("duplicate-name", token.span, `${name} is listed twice`, "remove one of the two");
        names.set(name, whole);
      }
      while (isSymbol(cursor.peek(), ",", ";", "and")) cursor.next();
    }
  });
  return names;
}

function infectedStates(names: ReadonlyMap<string, Span>, { states }: Equations, { scope, report }: Context): string[] {
  const known = new Set(states.map(({ name }) => name));
  for (const [name, span] of names) {
    if (scope.get(name)?.kind === "state" || known.has(name)) continue;
    const { code, message, fix } = missingEquation(name, scope);
    report.error(code, span, message, fix);
  }
  return [...known].filter((name) => names.has(name) || names.has(arrayOf(name)));
}

function defaultAxes(names: ReadonlyMap<string, Span>, equations: Equations, { report }: Context): string[] {
  const settable = new Set(names.size ? settableNames(equations) : []);
  for (const [name, span] of names) {
    if (settable.has(name) && !equations.indices.sizes.has(name)) continue;
    const { code, message, fix } = settable.has(name) ? whyNotVaried(name) : whyNotSettable(equations, name);
    report.error(code, span, message, fix);
  }
  return [...names.keys()];
}
