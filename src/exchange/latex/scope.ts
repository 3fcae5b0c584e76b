// What a name means where it is used, and what brackets after it mean.

import { LIMITS } from "../../model/limits.ts";
import { nodesOf } from "../../model/walk.ts";
import { IMPORT_LIMITS } from "../draft.ts";
import { type Formula, initialOf, named, TIME } from "../formula.ts";
import { type Context, readFormula } from "./expression.ts";
import type { Fact } from "./facts.ts";
import { flat, nameFrom } from "./heads.ts";
import { splitAt } from "./statements.ts";
import type { Vocabulary } from "./symbols.ts";
import { stop, stopAtLimit, type Token, Unread } from "./tokens.ts";

/** A formula with no more parts than this is no deeper than a model may be, but for signs and calls. */
const LARGEST = 2 * LIMITS.depth;
/** Nobody reads more, and each costs a pass over the source to find its line. */
const MOST_WARNINGS = 30;

export class Scope {
  readonly vocabulary: Vocabulary;
  readonly time: string;
  /** That of the model's equations. */
  readonly section: number;
  /** By their messages. */
  readonly warnings = new Map<string, Unread>();
  private readonly facts: ReadonlyMap<string, readonly Fact[]>;
  private work = 0;

  constructor(states: ReadonlySet<string>, facts: ReadonlyMap<string, readonly Fact[]>, time: string, section: number) {
    const stem = (name: string): string => name.split(/[_^]/)[0];
    const isProduct = (run: string): boolean => [...run].every((letter) => states.has(letter));
    const acronyms = [...facts.keys()].map(stem).filter((run) => /^[A-Z][A-Z\d]+$/.test(run) && !isProduct(run));
    this.vocabulary = {
      states,
      known: new Set([...states, ...facts.keys()]),
      runs: new Set([...[...states].map(stem), ...acronyms]),
      labels: new Set([...states].flatMap((name) => name.split("^").slice(1))),
    };
    this.facts = facts;
    this.time = time;
    this.section = section;
  }

  /** The paper has an `e` that is not the base of logarithms: a compartment, whose powers are only powers. */
  get isOwnE(): boolean {
    return this.vocabulary.states.has("e");
  }

  warn({ at }: Token, message: string, fix?: string): void {
    if (this.warnings.size < MOST_WARNINGS && !this.warnings.has(message))
      this.warnings.set(message, new Unread(at, message, fix));
  }

  /** Brackets and calls are read once for each level, so the total is bounded here. */
  spend(near: Token, amount: number): void {
    this.work += amount;
    if (this.work > IMPORT_LIMITS.operations) stopAtLimit(near, "the model", IMPORT_LIMITS.operations, "operations");
  }

  read(tokens: readonly Token[], near: Token): Formula {
    if (tokens.length > LARGEST * 4) stopAtLimit(near, "this formula", LARGEST * 4, "symbols");
    const formula = readFormula(tokens, near, { scope: this, depth: 0 });
    const { length } = nodesOf(formula, LARGEST);
    if (length > LARGEST) stopAtLimit(near, "this formula", LARGEST, "operations");
    this.spend(near, length);
    return formula;
  }

  use(name: string, token: Token): Formula {
    const { states, known } = this.vocabulary;
    if (name === this.time) return TIME;
    if (name.endsWith("_prime") && states.has(name.replace(/_prime$/, "")))
      stop(token, "a derivative on a right side is not read", "write out what it equals");
    if (!known.has(name) && /^[A-Z]{2,}$/.test(name) && [...name].every((letter) => states.has(letter)))
      stop(token, `${name} may be one name or a product of states`, "put spaces between factors");
    if (name === "e" && !known.has(name)) this.warn(token, "e without a power is taken as a parameter");
    return named(name);
  }

  /** What `name(inside)` stands for, unless it is a product. */
  called(name: string, inside: readonly Token[], token: Token, context: Context): Formula | undefined {
    const { states, known } = this.vocabulary;
    const text = flat(inside);
    const parts = splitAt(inside, ",");
    const names = parts.map((part) => nameFrom(flat(part).replace(/\(t\)$/, "")));
    const isNow = parts.length === 1 && names[0] === this.time && !context.bound?.has(this.time);
    if (text === "0") return states.has(name) ? initialOf(name) : named(`${name}_0`);
    const rule = states.has(name) ? undefined : this.facts.get(name)?.find(({ args }) => args);
    const args = rule?.args ?? [];
    const isOfTime = args.length === 1 && args[0] === this.time;
    const isOwn = (arg: string, k: number): boolean =>
      arg === names[k] && (arg === this.time || known.has(arg)) && !context.bound?.has(arg);
    if (rule && args.length === parts.length && args.every(isOwn)) return named(name);
    if (rule && args.length === parts.length && !isOfTime) {
      const bound = new Map(args.map((arg, k) => [arg, readFormula(parts[k], token, context)]));
      return readFormula(rule.right, token, { ...context, depth: context.depth + 1, bound });
    }
    if (isNow) {
      if (!known.has(name))
        this.warn(token, `${name}(${this.time}) has no formula, and is taken as a constant`, `give ${name} one`);
      return this.use(name, token);
    }
    if (parts.length === 1 && known.has(name) && this.isSteady(name)) return undefined;
    const startsWithTime = nameFrom(flat(splitAt(inside, "+", "-")[0])) === this.time;
    if (startsWithTime && (known.has(name) || /^[A-Z]/.test(name)))
      stop(token, `${name} at another time is not read: a model has no delays`, "for a product, write \\cdot");
    if (
      parts.length > 1 ||
      (names[0] && !/^\w+\d$|\^/.test(text.replace(/_.*/, "")) && /^(?:.|‹\w+›)(?:[_(].*)?$/.test(text))
    )
      stop(
        token,
        `${name}(...) looks like a function, and has no formula`,
        "give it one, or write \\cdot for a product",
      );
    if (startsWithTime || (/^[fg](?:_|$)/.test(name) && !known.has(name)))
      this.warn(token, `${name}(...) is taken as a product, not a function`, "write \\cdot if it is one");
    return undefined;
  }

  /** It is given as plain numbers. */
  private isSteady(name: string): boolean {
    const isPlain = ({ right, args }: Fact): boolean => !args && /^[\d./]+$/.test(flat(right));
    return !this.vocabulary.states.has(name) && (this.facts.get(name) ?? []).every(isPlain);
  }
}
