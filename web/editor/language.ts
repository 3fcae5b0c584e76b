// Colours and completions for model files. What a text means is left to the parser.
import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import { computed } from "@preact/signals";
import { arrayOf, gathered } from "../../src/model/elements.ts";
import { ARITY, functionNamed } from "../../src/model/language/functions.ts";
import { KEYWORDS } from "../../src/model/language/statements.ts";
import { spelledName } from "../../src/model/names.ts";
import { model, text, textErrors } from "../state/store.ts";

const NAME = /[\p{L}_][\p{L}\p{N}_]*/u;
const WORDS = new Set(["if", "in", "and", "or", "not", "log", "sum", "read", "new"]);
const PROSE = /^\s*(?:title|source|time)\s*:/i;
const KEYWORD = new RegExp(`^\\s*(?:${KEYWORDS.join("|").replace("-", "[-_ ]")})\\s*:`, "i");
const EVENT = /^\s*(?:at|every|when)(?= [^#='][^#]*:)/i;
/** The left side of `S' =`, `S[i]' =` or `dS/dt =`. */
const RATE = /(?:^|;)[ \t]*(?:([\p{L}\p{N}_]+)(?:\[[^\]\n]*\])?['′’]|d([\p{L}\p{N}_]+)(?:\[[^\]\n]*\])? ?\/ ?dt)/gmu;
/** One letter is more often a whole name than the start of one. */
const SHORTEST = 2;

/** With spaces between them, so that equal lists are equal. A text with errors has no model, and is read by its looks. */
export const stateNames = computed(() =>
  (textErrors.value.length
    ? [...text.value.matchAll(RATE)].map(([, primed, divided]) => spelledName(primed ?? divided))
    : gathered(model.value.states)
  ).join(" "),
);

function completeKeyword({ pos, explicit }: CompletionContext, typed: string): CompletionResult | null {
  const fitting = KEYWORDS.filter((keyword) => keyword.startsWith(typed));
  if (!explicit && typed.length < SHORTEST) return null;
  return { from: pos - typed.length, options: fitting.map((word) => ({ label: `${word}:`, apply: `${word}: ` })) };
}

function complete(context: CompletionContext): CompletionResult | null {
  const line = context.state.doc.lineAt(context.pos);
  const before = context.state.sliceDoc(line.from, context.pos);
  if (before === line.text && /^\s*[a-z-]*$/.test(before)) return completeKeyword(context, before.trim());
  const word = context.matchBefore(NAME);
  // Not while a new name is being declared, and not in prose.
  if (!word || before.includes("#") || PROSE.test(before) || !/[=:]/.test(before)) return null;
  const { states, parameters, definitions, arrays } = model.peek();
  const names = [...states, ...parameters, ...definitions, ...arrays]
    .filter(({ name }) => name === arrayOf(name))
    .map(({ name, description }) => ({
      label: name,
      detail: description,
    }));
  const options = [...names, ...Object.keys(ARITY).map((label) => ({ label, boost: -1 }))];
  if (!context.explicit && (word.text.length < SHORTEST || options.some(({ label }) => label === word.text)))
    return null;
  return { from: word.from, options };
}

function token(stream: StringStream, state: { isProse: boolean }, states: ReadonlySet<string>): string | null {
  if (stream.sol()) {
    state.isProse = Boolean(stream.match(PROSE, false));
    if (stream.match(KEYWORD) || stream.match(EVENT)) return "keyword";
  }
  if (state.isProse || stream.peek() === "#") {
    stream.skipToEnd();
    return state.isProse ? null : "comment";
  }
  if (stream.match(/^(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|^"[^"]*"/)) return "number";
  if (!stream.match(NAME)) return stream.next() === "'" ? "className" : "operator";
  const word = stream.current();
  if (states.has(spelledName(word))) return "className";
  return WORDS.has(word) || (functionNamed(word) && stream.peek() === "(") ? "keyword" : null;
}

const colors = HighlightStyle.define([
  { tag: tags.keyword, class: "token-keyword" },
  { tag: tags.comment, class: "token-comment" },
  { tag: tags.number, class: "token-number" },
  { tag: tags.className, class: "token-state" },
  { tag: tags.operator, class: "token-operator" },
]);

/** `names` is a value of `stateNames`. */
export function modelLanguage(names: string): Extension {
  const states = new Set(names.split(" "));
  const language = StreamLanguage.define({
    startState: () => ({ isProse: false }),
    token: (stream, state) => token(stream, state, states),
    languageData: { commentTokens: { line: "#" }, autocomplete: complete },
  });
  return [language, syntaxHighlighting(colors)];
}
