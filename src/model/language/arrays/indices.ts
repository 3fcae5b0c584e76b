// The index: lines, and the values that are known before any element is made.

import { FUNCTIONS, OPERATORS } from "../../evaluate.ts";
import { LIMITS, pastLimit } from "../../limits.ts";
import type { Span, Written } from "../../syntax.ts";
import { isReference, nodesOf } from "../../walk.ts";
import { Cursor } from "../cursor.ts";
import { type Context, parseWhole } from "../expression.ts";
import { isSymbol, type Token } from "../lexer.ts";
import type { Report } from "../report.ts";
import { checkDepth } from "../size.ts";
import type { Statement } from "../statements.ts";

export type Member = number | string;
/** The member that each index stands for. */
export type Bindings = ReadonlyMap<string, Member>;

export interface IndexLine {
  readonly names: readonly Token[];
  /** The named members, or the tokens of the two ends of a range. */
  readonly members: readonly Token[];
  readonly ends?: readonly (readonly Token[])[];
  readonly span: Span;
}

const FORMS = "write index: i, j = 1..16, or index: v = unvaccinated, vaccinated";

function namesIn(tokens: readonly Token[], span: Span, report: Report): Token[] {
  const cursor = new Cursor(tokens, span, report);
  const names: Token[] = [];
  do {
    const token = cursor.peek();
    if (token?.kind !== "name" || token.text === "t" || token.text.length > LIMITS.nameLength)
      report.abandon("bad-index", token?.span ?? cursor.lastSpan, "a name is needed here", FORMS);
    if (names.some(({ text }) => text === token.text))
      report.abandon("duplicate-name", token.span, `${token.text} is listed twice`, "remove one of the two");
    if (names.push(cursor.next()) > LIMITS.members)
      report.abandon("limit", span, pastLimit("this index", LIMITS.members, "members"));
  } while (cursor.accept(","));
  cursor.end();
  return names;
}

export function indexLines(statements: readonly Statement[], report: Report): IndexLine[] {
  const read = ({ tokens }: Statement, span: Span): IndexLine => {
    const at = tokens.findIndex((token) => isSymbol(token, "=", "in"));
    if (at < 0) report.abandon("bad-index", span, "this line does not say what its indices run over", FORMS);
    const [names, rest] = [namesIn(tokens.slice(0, at), span, report), tokens.slice(at + 1)];
    const dots = rest.findIndex((token) => isSymbol(token, "..", "...", ":"));
    if (dots >= 0) return { names, members: [], ends: [rest.slice(0, dots), rest.slice(dots + 1)], span };
    return { names, members: namesIn(rest, tokens[at].span, report), span };
  };
  const lines = statements.flatMap((each) => {
    const { keyword } = each;
    return (keyword?.word === "index" && report.attempt(() => read(each, keyword.span))) || [];
  });
  // Without its indices, every line of an array would be an error too.
  report.throwIfAny();
  return lines;
}

export const wordsOf = (lines: readonly IndexLine[]): Context["words"] =>
  new Map([
    ...lines.flatMap(({ members }) => members.map(({ text }) => [text, "member"] as const)),
    ...lines.flatMap(({ names }) => names.map(({ text }) => [text, "index"] as const)),
  ]);

export class Indices {
  readonly members = new Map<string, readonly Member[]>();
  /** The parameters that a range or a subscript depends on. */
  readonly sizes = new Set<string>();
  private readonly values = new Map<string, number>();
  private readonly open = new Set<string>();

  /** `set` replaces the values of sizes. */
  constructor(
    lines: readonly IndexLine[],
    private readonly context: Context,
    private readonly set: ReadonlyMap<string, number>,
  ) {
    const { report, scope } = context;
    for (const line of lines) {
      const members = line.ends ? report.attempt(() => this.range(line)) : line.members.map(({ text }) => text);
      for (const { text, span } of [...line.names, ...line.members]) {
        const isMember = line.members.some((member) => member.span === span);
        const isTaken = isMember ? context.words.get(text) === "index" : this.members.has(text);
        if (isTaken || scope.has(text)) {
          const other = isTaken ? "an index" : `on line ${scope.get(text)?.span.line}`;
          report.error("duplicate-name", span, `${text} is defined twice: here and ${other}`, "rename one of the two");
        }
        if (!isMember) this.members.set(text, members ?? []);
      }
    }
    if (lines.length) report.throwIfAny();
  }

  sizeOf(name: string): number | undefined {
    return this.sizes.has(name) ? this.values.get(name) : undefined;
  }

  /** Takes the parameters in a range or a subscript as sizes. Anything else that can change is refused. */
  fix(written: Written): void {
    const { scope, report } = this.context;
    checkDepth(written, new Map(), report);
    for (const node of nodesOf(written)) {
      const isNamed = node.kind === "parameter" || node.kind === "definition";
      if (isNamed && this.values.has(node.name)) continue;
      const line = isNamed && !this.open.has(node.name) && this.open.size < LIMITS.nesting && scope.get(node.name);
      if (line) {
        this.open.add(line.name);
        const body = parseWhole(line.body, line.equals.span, this.context);
        this.fix(body);
        this.open.delete(line.name);
        if (line.kind === "parameter") this.sizes.add(line.name);
        this.values.set(line.name, this.set.get(line.name) ?? Number(this.valueOf(body, new Map())));
      } else if (isReference(node) || ["time", "element", "sum", "list", "read"].includes(node.kind)) {
        const message = "a subscript or the end of a range can hold only numbers, indices and plain parameters";
        report.abandon("bad-subscript", node.span, message);
      }
    }
  }

  /** Undefined unless it follows from the indices and the sizes alone. */
  valueOf(written: Written, bindings: Bindings): Member | undefined {
    switch (written.kind) {
      case "index":
        return bindings.get(written.word) ?? this.refuseFree(written.word, written.span);
      case "number":
        return written.value;
      case "member":
        return written.word;
      case "parameter":
      case "definition":
        return this.values.get(written.name);
      case "unary": {
        const value = this.numberOf(written.operand, bindings);
        return value === undefined ? undefined : written.operator === "-" ? -value : Number(value === 0);
      }
      case "binary":
        return this.combined(written, bindings);
      case "call": {
        const args = written.args.map((arg) => this.numberOf(arg, bindings));
        return args.every((arg) => arg !== undefined) ? FUNCTIONS[written.name](...args) : undefined;
      }
      default:
        return undefined;
    }
  }

  numberOf(written: Written, bindings: Bindings): number | undefined {
    const value = this.valueOf(written, bindings);
    if (typeof value !== "string") return value;
    const typed = this.context.report.textAt(written.span);
    const fix = `compare it, as in if(v == ${value}, 1, 0), or give each member a value in a list`;
    return this.context.report.abandon("not-a-number", written.span, `${typed} stands for a name, not a number`, fix);
  }

  private combined(written: Extract<Written, { kind: "binary" }>, bindings: Bindings): number | undefined {
    const { operator, left, right, span } = written;
    if (operator === "==" || operator === "!=") {
      const [a, b] = [this.valueOf(left, bindings), this.valueOf(right, bindings)];
      if ((typeof a === "string") !== (typeof b === "string"))
        this.context.report.abandon("not-a-number", span, "a named member can be compared only with another");
      return a === undefined || b === undefined ? undefined : Number((a === b) === (operator === "=="));
    }
    const [a, b] = [this.numberOf(left, bindings), this.numberOf(right, bindings)];
    if (operator === "and" && (a === 0 || b === 0)) return 0;
    if (operator === "or" && (a || b)) return 1;
    return a === undefined || b === undefined ? undefined : OPERATORS[operator](a, b);
  }

  private refuseFree(index: string, span: Span): never {
    const fix = `add up over it with sum(${index}, ...), or put it on the left side`;
    return this.context.report.abandon("free-index", span, `the index ${index} is left free here`, fix);
  }

  private range({ ends = [], span }: IndexLine): number[] {
    const { report } = this.context;
    const [first, last] = ends.map((tokens) => {
      const end = parseWhole(tokens, span, this.context);
      this.fix(end);
      const value = this.valueOf(end, new Map());
      if (Number.isSafeInteger(value)) return value as number;
      return report.abandon("bad-index", end.span, `the end of a range must be a whole number, not ${value}`);
    });
    if (last < first) report.abandon("bad-index", span, `the range ${first}..${last} is empty`);
    if (last - first >= LIMITS.members)
      report.abandon("limit", span, pastLimit("this index", LIMITS.members, "members"));
    return Array.from({ length: last - first + 1 }, (_, k) => first + k);
  }
}

/** Every way to take one member of each list, the last changing fastest. */
export const combinations = (lists: readonly (readonly Member[])[]): Member[][] =>
  lists.reduce<Member[][]>((all, list) => all.flatMap((start) => list.map((member) => [...start, member])), [[]]);

export const countOf = (lists: readonly (readonly Member[])[]): number =>
  lists.reduce((count, { length }) => count * length, 1);

/** `1..16`, or `young, old`. */
export const membersText = (members: readonly Member[]): string =>
  typeof members[0] === "number" ? `${members[0]}..${members.at(-1)}` : members.join(", ");
