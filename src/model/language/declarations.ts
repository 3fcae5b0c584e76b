import { quoted } from "../characters.ts";
import { LIMITS, pastLimit } from "../limits.ts";
import type { Span } from "../syntax.ts";
import { functionNamed } from "./functions.ts";
import { isSymbol, opens, type Token } from "./lexer.ts";
import { joined, type Report } from "./report.ts";
import type { Statement } from "./statements.ts";

/** An equation whose left side is understood. */
export interface Declaration {
  readonly kind: "state" | "initial" | "parameter" | "definition";
  readonly name: string;
  readonly span: Span;
  readonly description?: string;
  /** It was written `N(t) = ...`, and may be used in that form. */
  readonly timed: boolean;
  readonly equals: Token;
  readonly body: readonly Token[];
  /** From `in` on; empty without a range. */
  readonly range: readonly Token[];
}

/** By key: `I` for a state, `I(0)` for its initial value. In the order of the file. */
export type Scope = ReadonlyMap<string, Declaration>;

const RESERVED = new Set(["t", "if", "in", "and", "or", "not"]);
const FORMS = "write S' = ... for a state, S(0) = ... for its initial value, or name = ...";

/** Reads the left side of every equation. Those that repeat a name are returned apart, to have their right sides checked. */
export function declare(statements: readonly Statement[], report: Report): { scope: Scope; repeats: Declaration[] } {
  const scope = new Map<string, Declaration>();
  const repeats: Declaration[] = [];
  let states = 0;
  for (const statement of statements) {
    const declaration = report.attempt(() => declarationOf(statement, report));
    if (!declaration) continue;
    const { kind, name, span } = declaration;
    const key = kind === "initial" ? `${name}(0)` : name;
    const first = scope.get(key);
    if (first) {
      const isStart = [first.kind, kind].includes("state") && first.kind !== kind;
      const fix = isStart ? `for the initial value, write ${name}(0) = ...` : "remove or rename one of the two";
      report.error("duplicate-name", span, `${key} is defined twice: here and on line ${first.span.line}`, fix);
      repeats.push(declaration);
      if (!(isStart && kind === "state")) continue;
    }
    scope.set(key, declaration);
    if (kind === "state" && ++states > LIMITS.states) {
      report.stop("limit", span, pastLimit("the model", LIMITS.states, "states"));
    }
  }
  for (const [key, declaration] of scope) {
    if (declaration.kind === "definition" && namesNothing(declaration.body, scope)) {
      scope.set(key, { ...declaration, kind: "parameter" });
    }
  }
  return { scope, repeats };
}

function namesNothing(body: readonly Token[], scope: Scope): boolean {
  return body.every(({ kind, text }, i) => {
    if (kind !== "name") return true;
    if (opens(body[i + 1]) && functionNamed(text)) return scope.get(text)?.kind !== "state";
    return text === "pi" && !scope.has(text);
  });
}

function declarationOf({ tokens, description }: Statement, report: Report): Declaration {
  const at = tokens.findIndex((token) => isSymbol(token, "="));
  const head = at < 0 ? tokens : tokens.slice(0, Math.max(1, at));
  const span = joined(head[0].span, head[head.length - 1].span);
  if (at < 0) {
    const isKeyword = /^(?:infected|sweep|require|title|source|time)$/i.test(tokens[0].text);
    const fix = isKeyword ? `write a colon after ${tokens[0].text}` : `${FORMS}; start a comment with #`;
    report.abandon("bad-statement", span, "this line is not an equation: it has no =", fix);
  }
  const target = targetOf(head);
  if (!target) report.abandon("bad-statement", span, `${quoted(report.textAt(span))} cannot stand left of =`, FORMS);
  const { name } = target;
  if (RESERVED.has(name)) {
    const role = name === "t" ? "the time" : "a word of the language";
    report.abandon("reserved-name", span, `${name} is ${role}, and cannot be defined`, "choose another name");
  }
  if (name.length > LIMITS.nameLength) {
    report.abandon("limit", span, pastLimit("this name", LIMITS.nameLength, "characters"));
  }
  const rest = tokens.slice(at + 1);
  const found = rest.findIndex((token) => isSymbol(token, "in"));
  const end = found < 0 ? rest.length : found;
  return { ...target, span, description, equals: tokens[at], body: rest.slice(0, end), range: rest.slice(end) };
}

const NAME = "([\\p{L}_][^ ]*)";
const OF_TIME = "( \\( t \\))?";
const TARGETS: readonly [Declaration["kind"], RegExp][] = [
  ["state", new RegExp(`^${NAME}${OF_TIME} '${OF_TIME}$`, "u")],
  ["state", new RegExp(`^d ?${NAME}${OF_TIME} / d ?t$`, "u")],
  ["state", new RegExp(`^d / d ?t (?:\\( )?${NAME}${OF_TIME}(?: \\))?$`, "u")],
  ["initial", new RegExp(`^${NAME} \\( 0 \\)$`, "u")],
  ["definition", new RegExp(`^${NAME}${OF_TIME}$`, "u")],
];

function targetOf(head: readonly Token[]): Pick<Declaration, "kind" | "name" | "timed"> | undefined {
  if (head.some(({ kind }) => kind === "stray")) return undefined;
  const text = head.map((token) => token.text).join(" ");
  for (const [kind, pattern] of TARGETS) {
    const match = pattern.exec(text);
    if (match) return { kind, name: match[1], timed: kind === "state" || match[2] !== undefined };
  }
  return undefined;
}
