// A placeholder's mark stands out, and goes when its value is typed over.

import { type ChangeSpec, EditorState, type Extension } from "@codemirror/state";
import { Decoration, MatchDecorator, ViewPlugin } from "@codemirror/view";
import { MARK, MARKED } from "../starting/placeholders.ts";

const finder = new MatchDecorator({
  regexp: new RegExp(MARK, "g"),
  decoration: Decoration.mark({ class: "placeholder" }),
});

const highlight = ViewPlugin.define(
  (view) => ({
    marks: finder.createDeco(view),
    update(update) {
      this.marks = finder.updateDeco(update, this.marks);
    },
  }),
  { decorations: ({ marks }) => marks },
);

const unmark = EditorState.transactionFilter.of((transaction) => {
  if (!transaction.isUserEvent("input")) return transaction;
  const changes: ChangeSpec[] = [];
  transaction.changes.iterChanges((_from, _to, from, to) => {
    const line = transaction.newDoc.lineAt(from);
    const [whole, name, value, mark] = MARKED.exec(line.text) ?? [];
    if (!whole) return;
    const start = line.from + name.length + 1;
    if (from < start || to > start + value.length) return;
    const end = line.from + whole.length;
    // A description stays.
    changes.push({ from: end < line.to ? end - mark.length : start + value.length, to: end });
  });
  return [transaction, { changes, sequential: true }];
});

export const placeholderMarks: Extension = [highlight, unmark];
