import { LIMITS, pastLimit } from "../limits.ts";
import { rateName } from "../names.ts";
import { shifted } from "../numeral.ts";
import { LEVEL, OPERATOR_LEVEL } from "../precedence.ts";
import type { BinaryOperator, FunctionName, Span, Syntax } from "../syntax.ts";
import type { Cursor } from "./cursor.ts";
import type { Scope } from "./declarations.ts";
import { ARITY, functionNamed } from "./functions.ts";
import { isSymbol, opens, type Token } from "./lexer.ts";
import { literalValue } from "./literals.ts";
import { MissingStars } from "./missing-stars.ts";
import { joined, type Report } from "./report.ts";
import { factorsOf, missingEquation, unknownName } from "./unknown-names.ts";

/** What the expressions of one file share. */
export interface Context {
  readonly report: Report;
  readonly scope: Scope;
  /** A number that shows the file to use decimal commas. */
  readonly commaEvidence?: Token;
  readonly checkSize: (syntax: Syntax) => void;
}

/** Parses one expression, and leaves the cursor after it. */
export function parseExpression(cursor: Cursor, context: Context): Syntax {
  const parser = new Parser(cursor, context);
  try {
    const syntax = parser.expression(LEVEL.or);
    context.checkSize(syntax);
    return syntax;
  } finally {
    parser.stars.report(context.report);
  }
}

/** Stands where a name is unknown, so that the rest of the line is still checked. */
const unknown = (span: Span): Syntax => ({ kind: "number", value: 1, span });
const startsOperand = (token: Token | undefined): boolean =>
  token?.kind === "name" || token?.kind === "number" || opens(token);

function binary(operator: BinaryOperator, left: Syntax, right: Syntax): Syntax {
  return { kind: "binary", operator, left, right, span: joined(left.span, right.span) };
}

/** `3.57 × 10^-5` as one number. */
function scientific(left: Syntax, right: Syntax): Syntax | undefined {
  const literal = (syntax: Syntax): number => {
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

  expression(least: number): Syntax {
    const { cursor } = this;
    let left = this.prefixed(least);
    /** The right side of the comparison just read, which the next one in a chain shares. */
    let compared: Syntax | undefined;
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

  private nested(least: number): Syntax {
    if (++this.nesting > LIMITS.nesting) {
      const message = pastLimit("this expression", LIMITS.nesting, "levels of nesting");
      this.context.report.abandon("limit", this.cursor.lastSpan, message, "give its inner parts names of their own");
    }
    const syntax = this.expression(least);
    this.nesting--;
    return syntax;
  }

  private prefixed(least: number): Syntax {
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

  private power(): Syntax {
    const { cursor } = this;
    const base = this.atom();
    if (cursor.accept("^")) return binary("^", base, this.nested(LEVEL.sign));
    if (cursor.peek()?.kind !== "superscript") return base;
    const { text, span } = cursor.next();
    if (isSymbol(cursor.peek(), "^")) cursor.unexpected();
    return binary("^", base, { kind: "number", value: Number(text), span });
  }

  private atom(): Syntax {
    const { cursor } = this;
    if (!startsOperand(cursor.peek())) cursor.unexpected();
    const token = cursor.next();
    if (token.kind === "number") return this.number(token);
    if (token.kind === "name") return this.name(token);
    const inner = this.nested(LEVEL.or);
    cursor.close(token);
    return { ...inner, span: joined(token.span, cursor.lastSpan) };
  }

  private number({ text, span }: Token): Syntax {
    const { cursor } = this;
    if (/^0\d/.test(text)) cursor.refuseDecimalComma(cursor.at - 2);
    const value = literalValue(cursor.tokens, cursor.at - 1, this.context.commaEvidence, this.context.report);
    if (startsOperand(cursor.peek(1)) || !cursor.accept("%")) return { kind: "number", value, span };
    return { kind: "number", value: shifted(value, -2), span: joined(span, cursor.lastSpan) };
  }

  private name({ text: name, span }: Token): Syntax {
    const { cursor } = this;
    const { scope, report } = this.context;
    const rate = this.rate(name, span);
    if (rate) return rate;
    const declared = scope.get(name);
    const isCalled = isSymbol(cursor.peek(), "(");
    const argument = isCalled && isSymbol(cursor.peek(2), ")") ? cursor.peek(1)?.text : undefined;
    const callee = isCalled ? functionNamed(name) : undefined;
    if (isSymbol(cursor.peek(), "[")) {
      const fix = `for a product write ${name}*(...); for a group, give each member its own name`;
      report.abandon("reserved-bracket", cursor.next().span, "[ after a name is reserved for arrays", fix);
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
    if (name === "t" || name === "pi") return { kind: name === "t" ? "time" : "pi", span };
    return this.unknown(name, span, isCalled);
  }

  /** `S'` or `dS/dt`, which stands for a definition that has the state's right side. */
  private rate(name: string, span: Span): Syntax | undefined {
    const { cursor } = this;
    const { scope } = this.context;
    const state = scope.has(name) ? name : name.replace(/^d/, "");
    if (scope.get(state)?.kind !== "state") return undefined;
    const forms = state === name ? ["' ( t )", "( t ) '", "'"] : ["( t ) / dt", "/ dt"];
    const words = forms
      .map((form) => form.split(" "))
      .find((form) => form.every((text, k) => cursor.peek(k)?.text === text));
    if (!words) return undefined;
    cursor.at += words.length;
    return { kind: "definition", name: rateName(state), span: joined(span, cursor.lastSpan) };
  }

  private unknown(name: string, span: Span, isCalled: boolean): Syntax {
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

  private arguments(): { args: Syntax[]; commas: number[] } {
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

  private call(name: FunctionName, start: Span): Syntax {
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
