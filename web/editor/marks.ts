// Parts of the text with a look of their own. A placeholder's mark goes when its value is typed over.

import { type ChangeSpec, EditorState, type Extension } from "@codemirror/state";
import { Decoration, MatchDecorator, ViewPlugin } from "@codemirror/view";
import { MARK, MARKED, markIn } from "../starting/placeholders.ts";

function marking(regexp: RegExp, name: string): Extension {
  const finder = new MatchDecorator({ regexp, decoration: Decoration.mark({ class: name }) });
  return ViewPlugin.define(
    (view) => ({
      found: finder.createDeco(view),
      update(update) {
        this.found = finder.updateDeco(update, this.found);
      },
    }),
    { decorations: ({ found }) => found },
  );
}

const unmark = EditorState.transactionFilter.of((transaction) => {
  if (!transaction.isUserEvent("input")) return transaction;
  const changes: ChangeSpec[] = [];
  transaction.changes.iterChanges((_from, _to, from, to) => {
    const line = transaction.newDoc.lineAt(from);
    const [whole, name, value] = MARKED.exec(line.text) ?? [];
    if (!whole) return;
    const start = line.from + name.length + 1;
    if (from < start || to > start + value.length) return;
    const mark = markIn(line.text);
    changes.push({ from: line.from + mark.from, to: line.from + mark.to });
  });
  return [transaction, { changes, sequential: true }];
});

/** The spaces before a comment, in a line too long for the 49 characters of a narrow editor, which shrinks them. */
const PADDING = /(?<=\S) {4,}(?=#.*$(?<=.{50}))/g;

export const marks: Extension = [marking(new RegExp(MARK, "g"), "placeholder"), marking(PADDING, "padding"), unmark];
