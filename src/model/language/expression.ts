import { LIMITS, pastLimit } from "../limits.ts";
import { rateName } from "../names.ts";
import { shifted } from "../numeral.ts";
import { LEVEL, OPERATOR_LEVEL } from "../precedence.ts";
import type { BinaryOperator, FunctionName, Span, Suffix, Written } from "../syntax.ts";
import { Cursor } from "./cursor.ts";
import type { Scope } from "./declarations.ts";
import { ARITY, functionNamed } from "./functions.ts";
import { isSymbol, opens, type Token } from "./lexer.ts";
import { literalValue } from "./literals.ts";
import { MissingStars } from "./missing-stars.ts";
import { joined, type Report } from "./report.ts";
import type { Budget } from "./size.ts";
import { factorsOf, missingEquation, unknownName } from "./unknown-names.ts";

/** What the expressions of one file share. */
export interface Context {
  readonly report: Report;
  readonly scope: Scope;
  /** A number that shows the file to use decimal commas. */
  readonly commaEvidence?: Token;
  readonly budget: Budget;
  /** The indices, and their named members. */
  readonly words: ReadonlyMap<string, "index" | "member">;
}

/** Parses one expression, and leaves the cursor after it. */
export function parseExpression(cursor: Cursor, context: Context): Written {
  const parser = new Parser(cursor, context);
  try {
    const syntax = parser.expression(LEVEL.or);
    context.budget.spendOn(syntax);
    return syntax;
  } finally {
    parser.stars.report(context.report);
  }
}

/** The same for all of `tokens`. `before` is what precedes them. */
export function parseWhole(tokens: readonly Token[], before: Span, context: Context): Written {
  const cursor = new Cursor(tokens, before, context.report);
  const syntax = parseExpression(cursor, context);
  cursor.end();
  return syntax;
}

/** The expressions from a `[` to its `]`, which the cursor is left after. */
export function parseSubscripts(cursor: Cursor, context: Context): Written[] {
  const opening = cursor.next();
  const subscripts = [parseExpression(cursor, context)];
  while (cursor.accept(",")) subscripts.push(parseExpression(cursor, context));
  cursor.close(opening);
  return subscripts;
}

/** Stands where a name is unknown, so that the rest of the line is still checked. */
const unknown = (span: Span): Written => ({ kind: "number", value: 1, span });
const startsOperand = (token: Token | undefined): boolean =>
  token?.kind === "name" || token?.kind === "number" || opens(token);

function binary(operator: BinaryOperator, left: Written, right: Written): Written {
  return { kind: "binary", operator, left, right, span: joined(left.span, right.span) };
}

/** `3.57 × 10^-5` as one number. */
function scientific(left: Written, right: Written): Written | undefined {
  const literal = (syntax: Written): number => {
    if (syntax.kind === "unary" && syntax.operator === "-") return -literal(syntax.operand);
    return syntax.kind === "number" ? syntax.value : Number.NaN;
  };
  if (right.kind !== "binary" || right.operator !== "^" || literal(right.left) !== 10) return undefined;
  const places = literal(right.right);
  const value = Number.isInteger(places) ? shifted(literal(left), places) : Number.NaN;
  return Number.isFinite(value) ? { kind: "number", value, span: joined(left.span, right.span) } : undefined;
}

/** Precedence climbing. Names are resolved on the way, since every left side is known by now. */
class Parser {
  readonly stars: MissingStars;
  private readonly cursor: Cursor;
  private readonly context: Context;
  private readonly reported = new Set<string>();
  private nesting = 0;

  constructor(cursor: Cursor, context: Context) {
    this.cursor = cursor;
    this.context = context;
    this.stars = new MissingStars(cursor.tokens);
  }

  expression(least: number): Written {
    const { cursor } = this;
    let left = this.prefixed(least);
    /** The right side of the comparison just read, which the next one in a chain shares. */
    let compared: Written | undefined;
    for (let token = cursor.peek(); token; token = cursor.peek()) {
      const isImplied = startsOperand(token);
      if (!isImplied && !(token.kind === "symbol" && Object.hasOwn(OPERATOR_LEVEL, token.text))) break;
      const operator = isImplied ? "*" : (token.text as BinaryOperator);
      const level = OPERATOR_LEVEL[operator];
      if (level < least) break;
      if (isImplied) this.stars.before(cursor.at);
      else cursor.next();
      const right = this.expression(level + 1);
      if (compared && level === LEVEL.comparison) left = binary("and", left, binary(operator, compared, right));
      else left = (operator === "*" && scientific(left, right)) || binary(operator, left, right);
      compared = level === LEVEL.comparison ? right : undefined;
    }
    return left;
  }

  private nested(least: number): Written {
    if (++this.nesting > LIMITS.nesting) {
      const message = pastLimit("this expression", LIMITS.nesting, "levels of nesting");
      this.context.report.abandon("limit", this.cursor.lastSpan, message, "give its inner parts names of their own");
    }
    const syntax = this.expression(least);
    this.nesting--;
    return syntax;
  }

  private prefixed(least: number): Written {
    const { cursor } = this;
    if (cursor.accept("+")) return this.nested(LEVEL.sign);
    if (!cursor.accept("-") && !(least <= LEVEL.not && cursor.accept("not"))) return this.power();
    const { text, span } = cursor.peek(-1) as Token;
    if (text === "-" && isSymbol(cursor.peek(-2), "-") && cursor.peek(-2)?.span.line !== span.line) {
      // Some journals repeat the sign where an equation is broken.
      const message = "the minus is on both sides of the line break, which would make it a plus";
      this.context.report.error("syntax", span, message, "remove one of the two");
    }
    const operand = this.nested(text === "-" ? LEVEL.sign : LEVEL.not);
    return { kind: "unary", operator: text === "-" ? "-" : "not", operand, span: joined(span, operand.span) };
  }

  private power(): Written {
    const { cursor } = this;
    const base = this.atom();
    if (cursor.accept("^")) return binary("^", base, this.nested(LEVEL.sign));
    if (cursor.peek()?.kind !== "superscript") return base;
    const { text, span } = cursor.next();
    if (isSymbol(cursor.peek(), "^")) cursor.unexpected();
    return binary("^", base, { kind: "number", value: Number(text), span });
  }

  private atom(): Written {
    const { cursor } = this;
    if (!startsOperand(cursor.peek())) cursor.unexpected();
    const token = cursor.next();
    if (token.kind === "number") return this.number(token);
    if (token.kind === "name") return this.name(token);
    const items = [this.nested(LEVEL.or)];
    const takesList = token.text === "[" && this.context.words.size > 0;
    while (takesList && cursor.accept(",")) items.push(this.nested(LEVEL.or));
    cursor.close(token);
    const span = joined(token.span, cursor.lastSpan);
    if (items.length > 1) return { kind: "list", items, span };
    return items[0].kind === "read" ? items[0] : { ...items[0], span };
  }

  private number({ text, span }: Token): Written {
    const { cursor } = this;
    if (/^0\d/.test(text)) cursor.refuseDecimalComma(cursor.at - 2);
    const value = literalValue(cursor.tokens, cursor.at - 1, this.context.commaEvidence, this.context.report);
    if (startsOperand(cursor.peek(1)) || !cursor.accept("%")) return { kind: "number", value, span };
    return { kind: "number", value: shifted(value, -2), span: joined(span, cursor.lastSpan) };
  }

  private name({ text: name, span }: Token): Written {
    const { cursor } = this;
    const { scope, report } = this.context;
    const special = this.indexed(name, span) ?? this.rate(name, span);
    if (special) return special;
    const declared = scope.get(name);
    const isCalled = isSymbol(cursor.peek(), "(");
    const argument = isCalled && isSymbol(cursor.peek(2), ")") ? cursor.peek(1)?.text : undefined;
    const callee = isCalled ? functionNamed(name) : undefined;
    if (declared?.subscripts && !callee) {
      const any = [...this.context.words.keys()][0] ?? "i";
      const fix = `write ${name}[${any}] for an element, or sum(${any}, ${name}[${any}]) for their sum`;
      report.abandon("missing-subscript", span, `${name} is an array, and needs a subscript here`, fix);
    }
    if (argument === "0" && (declared?.kind === "state" || !callee)) {
      cursor.at += 3;
      const whole = joined(span, cursor.lastSpan);
      if (declared?.kind === "state") return { kind: "initial", name, span: whole };
      const { code, message, fix } = missingEquation(name, scope);
      report.error(code, whole, message, fix);
      return unknown(whole);
    }
    if (argument === "t" && declared?.timed) cursor.at += 3;
    else if (callee) return this.call(callee, span);
    else if (isCalled && declared?.timed && cursor.peek(1)?.text === "t") {
      const fix = "a delay can be approximated by a chain of compartments";
      report.abandon("delay", span, `${name} can be used only at the present time, not with a delay`, fix);
    }
    if (declared) return { kind: declared.kind, name, span };
    const word = this.context.words.get(name);
    if (word) return { kind: word, word: name, span };
    if (name === "t" || name === "pi") return { kind: name === "t" ? "time" : "pi", span };
    return this.unknown(name, span, isCalled);
  }

  /** An element of an array, a sum or a `read`. */
  private indexed(name: string, span: Span): Written | undefined {
    const { cursor } = this;
    if (isSymbol(cursor.peek(), "[")) return this.element(name, span);
    if (!isSymbol(cursor.peek(), "(")) return undefined;
    if (cursor.peek(1)?.kind === "text") return this.read(span);
    return name === "sum" && (isSymbol(cursor.peek(2), ",") || !this.context.scope.has(name))
      ? this.sum(span)
      : undefined;
  }

  private element(name: string, start: Span): Written {
    const { cursor } = this;
    const { scope, report } = this.context;
    const array = this.stateBehind(name) ?? name;
    const declared = scope.get(array);
    if (declared && !declared.subscripts) {
      const message = `${name} is not an array: line ${declared.span.line} gives it no subscript`;
      report.abandon("reserved-bracket", cursor.next().span, message, `for a product write ${name}*(...)`);
    }
    if (!declared) {
      const { code, message, fix } = unknownName(name, scope, false);
      return report.abandon(
        code,
        start,
        message,
        fix?.replaceAll(new RegExp(`(?<=line |or )${name}(?='? =)`, "g"), `${name}[...]`),
      );
    }
    const subscripts = this.arguments().args;
    const isState = declared.kind === "state";
    const suffix: Suffix = isState && this.takesRate(name, array) ? "'" : isState && this.takes("( 0 )") ? "(0)" : "";
    if (!suffix && declared.timed) this.takes("( t )");
    if (array !== name && suffix !== "'") report.abandon("unknown-name", start, `unknown name "${name}"`);
    return { kind: "element", array, subscripts, suffix, span: joined(start, cursor.lastSpan) };
  }

  /** `sum(i, ...)`, or `sum(i, j, ...)`. */
  private sum(start: Span): Written {
    const { args } = this.arguments();
    const span = joined(start, this.cursor.lastSpan);
    const over = args.slice(0, -1);
    if (!over.length || over.some(({ kind }) => kind !== "index")) {
      const fix = "write it like sum(j, I[j]), with a line such as index: j = 1..16";
      this.context.report.abandon("bad-sum", span, "sum takes an index, and then what is added up", fix);
    }
    return over.reduceRight(
      (body, index) => ({ kind: "sum", index: (index as { word: string }).word, body, span }),
      args[args.length - 1],
    );
  }

  private read(start: Span): Written {
    const { cursor } = this;
    const opening = cursor.next();
    const texts: string[] = [];
    do texts.push(cursor.peek()?.kind === "text" ? cursor.next().text : cursor.unexpected());
    while (cursor.accept(","));
    cursor.close(opening);
    return { kind: "read", texts, span: joined(start, cursor.lastSpan), closing: cursor.lastSpan };
  }

  /** Moves past the first of these runs of tokens that comes next. */
  private takes(...forms: string[]): boolean {
    const { cursor } = this;
    const words = forms
      .map((form) => form.split(" "))
      .find((form) => form.every((text, k) => cursor.peek(k)?.text === text));
    cursor.at += words?.length ?? 0;
    return words !== undefined;
  }

  /** `S` for the name `S`, or for the `dS` of `dS/dt`. */
  private stateBehind(name: string): string | undefined {
    const { scope } = this.context;
    const state = scope.has(name) ? name : name.replace(/^d/, "");
    return scope.get(state)?.kind === "state" ? state : undefined;
  }

  private takesRate(name: string, state: string): boolean {
    return state === name ? this.takes("' ( t )", "( t ) '", "'") : this.takes("( t ) / dt", "/ dt");
  }

  /** `S'` or `dS/dt`, which stands for a definition that has the state's right side. */
  private rate(name: string, span: Span): Written | undefined {
    const state = this.stateBehind(name);
    if (!state || this.context.scope.get(state)?.subscripts || !this.takesRate(name, state)) return undefined;
    return { kind: "definition", name: rateName(state), span: joined(span, this.cursor.lastSpan) };
  }

  private unknown(name: string, span: Span, isCalled: boolean): Written {
    const { scope, report } = this.context;
    const factors = scope.has(`${name}(0)`) ? undefined : factorsOf(name, scope);
    if (factors) {
      this.stars.within(this.cursor.at - 1, factors);
      return unknown(span);
    }
    // The tail of 1_000, which is reported with its number.
    const isDigits = /^_\d/.test(name) && this.cursor.peek(-2)?.kind === "number";
    if (!this.reported.has(name) && !isDigits) {
      const { code, message, fix } = unknownName(name, scope, isCalled);
      report.error(code, span, message, fix);
    }
    this.reported.add(name);
    if (isCalled) this.arguments();
    return unknown(span);
  }

  private arguments(): { args: Written[]; commas: number[] } {
    const { cursor } = this;
    const opening = cursor.next();
    const args = [this.nested(LEVEL.or)];
    const commas: number[] = [];
    while (cursor.accept(",")) {
      commas.push(cursor.at - 1);
      args.push(this.nested(LEVEL.or));
    }
    cursor.close(opening);
    return { args, commas };
  }

  private call(name: FunctionName, start: Span): Written {
    const { cursor } = this;
    const { args, commas } = this.arguments();
    const span = joined(start, cursor.lastSpan);
    const arity = ARITY[name];
    const takesMore = name === "min" || name === "max";
    if (args.length > arity) {
      // min(0,5, x) has the right number of arguments either way.
      const isUniform = commas.every((at) => cursor.numberAround(at));
      if (!takesMore || !isUniform || this.context.commaEvidence)
        for (const at of commas) cursor.refuseDecimalComma(at);
    }
    if (args.length < arity || (args.length > arity && !takesMore)) {
      const wanted = `${arity} argument${arity > 1 ? "s" : ""}${takesMore ? " or more" : ""}`;
      const fix = name === "if" ? "write if(condition, value, otherwise)" : undefined;
      this.context.report.abandon("argument-count", span, `${name} takes ${wanted}, not ${args.length}`, fix);
    }
    return { kind: "call", name, args, span };
  }
}
