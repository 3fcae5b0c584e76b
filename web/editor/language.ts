// Colours and completions for model files. What a text means is left to the parser.
import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";
import { arrayOf } from "../../src/model/elements.ts";
import { ARITY, functionNamed } from "../../src/model/language/functions.ts";
import { spelledName } from "../../src/model/names.ts";
import { model } from "../state/store.ts";

const NAME = /[\p{L}_][\p{L}\p{N}_]*/u;
const WORDS = new Set(["if", "in", "and", "or", "not", "log", "sum"]);

function complete(context: CompletionContext): CompletionResult | null {
  const word = context.matchBefore(NAME);
  const before = context.state.sliceDoc(context.state.doc.lineAt(context.pos).from, context.pos);
  // Not while a new name is being declared, and not in prose.
  if (!word || !/^(?:[^#:]*=|\s*(?:infected|sweep|require):)[^#]*$/.test(before)) return null;
  const { states, parameters, definitions, arrays } = model.peek();
  const names = [...states, ...parameters, ...definitions, ...arrays]
    .filter(({ name }) => name === arrayOf(name))
    .map(({ name, description }) => ({
      label: name,
      detail: description,
    }));
  const options = [...names, ...Object.keys(ARITY).map((label) => ({ label, boost: -1 }))];
  if (!context.explicit && (word.text.length < 2 || options.some(({ label }) => label === word.text))) return null;
  return { from: word.from, options };
}

const language = StreamLanguage.define<{ isProse: boolean }>({
  startState: () => ({ isProse: false }),
  token(stream, state) {
    if (stream.sol()) {
      state.isProse = Boolean(stream.match(/^\s*(?:title|source|time)\s*:/i, false));
      if (
        stream.match(
          /^\s*(?:title|source|time|infected|sweep|require|index|period|control|cost|final-cost|budget)\s*:|^\s*(?:at|every|when)(?= [^#='][^#]*:)/i,
        )
      )
        return "keyword";
    }
    if (state.isProse || stream.peek() === "#") {
      stream.skipToEnd();
      return state.isProse ? null : "comment";
    }
    if (stream.match(/^(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/)) return "number";
    if (!stream.match(NAME)) return stream.next() === "'" ? "className" : "operator";
    const word = stream.current();
    if (model.peek().states.some(({ name }) => arrayOf(name) === spelledName(word))) return "className";
    return WORDS.has(word) || (functionNamed(word) && stream.peek() === "(") ? "keyword" : null;
  },
  languageData: { commentTokens: { line: "#" }, autocomplete: complete },
});

const colors = HighlightStyle.define([
  { tag: tags.keyword, class: "token-keyword" },
  { tag: tags.comment, class: "token-comment" },
  { tag: tags.number, class: "token-number" },
  { tag: tags.className, class: "token-state" },
  { tag: tags.operator, class: "token-operator" },
]);

export const modelLanguage = [language, syntaxHighlighting(colors)];
