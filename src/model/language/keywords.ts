import { quoted } from "../characters.ts";
import type { Model, Requirement } from "../model.ts";
import { nearestName } from "../names.ts";
import { LEVEL, levelOf } from "../precedence.ts";
import { printSyntax } from "../print.ts";
import { settableNames, whyNotSettable } from "../settable.ts";
import type { Span } from "../syntax.ts";
import { Cursor } from "./cursor.ts";
import type { Equations } from "./equations.ts";
import type { Context } from "./expression.ts";
import { isSymbol } from "./lexer.ts";
import { joined, type Report } from "./report.ts";
import type { Keyword, Statement } from "./statements.ts";
import { missingEquation } from "./unknown-names.ts";

type KeywordLine = Statement & { readonly keyword: Keyword };
type Settings = Pick<
  Model,
  "title" | "source" | "timeUnit" | "infected" | "infectedSpan" | "requirements" | "defaultAxes"
>;

const KEYWORDS = ["title", "source", "time", "infected", "sweep", "require"];

/** What the lines with a colon say. */
export function readKeywords(statements: readonly Statement[], equations: Equations, context: Context): Settings {
  const { report } = context;
  const lines = new Map<string, KeywordLine>();
  const requirements: Requirement[] = [];
  for (const { keyword, tokens } of statements) {
    if (!keyword) continue;
    const { word, span } = keyword;
    const first = lines.get(word);
    if (word === "require")
      report.attempt(() => requirements.push(requirement({ keyword, tokens }, equations, report)));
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
  return {
    title: text("title"),
    source: text("source"),
    timeUnit: text("time"),
    infected: infectedStates(namesOn(infected, report), equations, context),
    infectedSpan: infected && joined(infected.keyword.span, (infected.tokens.at(-1) ?? infected.keyword).span),
    requirements,
    defaultAxes: defaultAxes(namesOn(lines.get("sweep"), report), equations, context),
  };
}

function requirement({ keyword, tokens }: KeywordLine, equations: Equations, report: Report): Requirement {
  const condition = equations.constant(tokens, keyword.span, "a requirement");
  if (levelOf(condition) > LEVEL.comparison && condition.kind !== "definition") {
    report.abandon(
      "not-a-condition",
      condition.span,
      "a requirement must be a comparison",
      "write it like require: 0 <= p <= 1",
    );
  }
  const typed = joined(tokens[0].span, tokens[tokens.length - 1].span);
  const isOneLine = tokens.every(({ span }) => span.line === typed.line);
  return { condition, text: isOneLine ? report.textAt(typed) : printSyntax(condition) };
}

function namesOn(line: KeywordLine | undefined, report: Report): Map<string, Span> {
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
      const isInitial = isSymbol(cursor.peek(), "(") && cursor.peek(1)?.text === "0" && isSymbol(cursor.peek(2), ")");
      if (isInitial) cursor.at += 3;
      const name = isInitial ? `${token.text}(0)` : token.text;
      if (names.has(name))
        report.error("duplicate-name", token.span, `${name} is listed twice`, "remove one of the two");
      names.set(name, joined(token.span, cursor.lastSpan));
      while (isSymbol(cursor.peek(), ",", ";", "and")) cursor.next();
    }
  });
  return names;
}

function infectedStates(names: ReadonlyMap<string, Span>, { states }: Equations, { scope, report }: Context): string[] {
  for (const [name, span] of names) {
    if (scope.get(name)?.kind === "state") continue;
    const { code, message, fix } = missingEquation(name, scope);
    report.error(code, span, message, fix);
  }
  return states.map(({ name }) => name).filter((name) => names.has(name));
}

function defaultAxes(names: ReadonlyMap<string, Span>, equations: Equations, { report }: Context): string[] {
  const settable = new Set(settableNames(equations));
  for (const [name, span] of names) {
    if (settable.has(name)) continue;
    const { code, message, fix } = whyNotSettable(equations, name);
    report.error(code, span, message, fix);
  }
  return [...names.keys()];
}
