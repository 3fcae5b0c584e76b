import { quoted } from "../characters.ts";
import { LIMITS, pastLimit } from "../limits.ts";
import type { Range } from "../model.ts";
import type { Span, Written } from "../syntax.ts";
import { functionNamed } from "./functions.ts";
import { depthAfter, isSymbol, opens, type Token } from "./lexer.ts";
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
  /** From `[` to `]`, where it is a line of an array. */
  readonly subscripts?: readonly Token[];
  readonly equals: Token;
  readonly body: readonly Token[];
  /** From `in` on; empty without a range. */
  readonly range: readonly Token[];
}

/** A line with its right side read. */
export interface Line extends Declaration {
  readonly right: Written;
  readonly bounds?: Range;
}

/** By key: `I` for a state, `I(0)` for its initial value. In the order of the file. An array has its first line here. */
export type Scope = ReadonlyMap<string, Declaration>;

export const RESERVED: ReadonlySet<string> = new Set(["t", "if", "in", "and", "or", "not"]);
const FORMS = "write S' = ... for a state, S(0) = ... for its initial value, or name = ...";

export const keyOfLine = ({ kind, name }: Declaration): string => (kind === "initial" ? `${name}(0)` : name);

export interface Declared {
  readonly scope: Scope;
  /** In the order of the file. */
  readonly lines: readonly Declaration[];
  /** Those that repeat a name, which are to have their right sides checked. */
  readonly repeats: readonly Declaration[];
}

/** Reads the left side of every equation. `words` are the indices and their named members. */
export function declare(statements: readonly Statement[], words: ReadonlySet<string>, report: Report): Declared {
  const scope = new Map<string, Declaration>();
  const lines = new Set<Declaration>();
  const repeats: Declaration[] = [];
  let states = 0;
  for (const statement of statements) {
    const declaration = report.attempt(() => declarationOf(statement, report));
    if (!declaration) continue;
    const { kind, name, span } = declaration;
    const key = keyOfLine(declaration);
    const first = scope.get(key);
    if (first?.subscripts && declaration.subscripts && first.kind === kind) {
      lines.add(declaration);
      continue;
    }
    if (first) {
      const isStart = [first.kind, kind].includes("state") && first.kind !== kind;
      const start = `${name}${declaration.subscripts ? "[...]" : ""}(0)`;
      const fix = isStart ? `for the initial value, write ${start} = ...` : "remove or rename one of the two";
      report.error("duplicate-name", span, `${key} is defined twice: here and on line ${first.span.line}`, fix);
      repeats.push(declaration);
      if (!(isStart && kind === "state")) continue;
      lines.delete(first);
    }
    scope.set(key, declaration);
    lines.add(declaration);
    if (kind === "state" && ++states > LIMITS.states) {
      report.stop("limit", span, pastLimit("the model", LIMITS.states, "states"));
    }
  }
  const sorted = [...lines].map((line): Declaration => {
    if (line.kind !== "definition" || !namesNothing(line.body, scope, words)) return line;
    const parameter = { ...line, kind: "parameter" } as const;
    if (scope.get(line.name) === line) scope.set(line.name, parameter);
    return parameter;
  });
  return { scope, lines: sorted, repeats };
}

function namesNothing(body: readonly Token[], scope: Scope, words: ReadonlySet<string>): boolean {
  return body.every(({ kind, text }, i) => {
    if (kind !== "name") return true;
    const isCall = opens(body[i + 1]) && (functionNamed(text) || body[i + 2]?.kind === "text");
    if (isCall) return scope.get(text)?.kind !== "state";
    return (text === "pi" || words.has(text)) && !scope.has(text);
  });
}

/** A left side without its subscripts, and those. */
function withoutSubscripts(head: readonly Token[]): [readonly Token[], Token[]?] {
  const start = head.findIndex((token) => isSymbol(token, "["));
  let depth = 0;
  const end = head.findIndex((token, i) => {
    if (i >= start) depth = depthAfter(token, depth);
    return i >= start && depth === 0;
  });
  return start < 1 || end < 0 ? [head] : [head.toSpliced(start, end + 1 - start), head.slice(start, end + 1)];
}

function declarationOf({ tokens, description }: Statement, report: Report): Declaration {
  const at = tokens.findIndex((token) => isSymbol(token, "="));
  const head = at < 0 ? tokens : tokens.slice(0, Math.max(1, at));
  const span = joined(head[0].span, head[head.length - 1].span);
  if (at < 0) {
    const isKeyword = /^(?:infected|sweep|require|index|title|source|time|period)$/i.test(tokens[0].text);
    const fix = isKeyword ? `write a colon after ${tokens[0].text}` : `${FORMS}; start a comment with #`;
    report.abandon("bad-statement", span, "this line is not an equation: it has no =", fix);
  }
  const [bare, subscripts] = withoutSubscripts(head);
  const target = targetOf(bare);
  if (!target) {
    const isList = /^index$/i.test(bare[0].text);
    const hasMore = bare.some((token) => isSymbol(token, "["));
    const isEvent = /^(?:at|every|when)$/i.test(bare[0].text);
    const colon = isEvent
      ? "write a colon before what the event does, as in at 5: S = S/2"
      : "write a colon after index";
    const fix = isList || isEvent ? colon : subscripts && hasMore ? "write C[i,j] for two indices" : FORMS;
    report.abandon("bad-statement", span, `${quoted(report.textAt(span))} cannot stand left of =`, fix);
  }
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
  return {
    ...target,
    span,
    description,
    subscripts,
    equals: tokens[at],
    body: rest.slice(0, end),
    range: rest.slice(end),
  };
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
