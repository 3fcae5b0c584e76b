import { acceptCompletion, autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { setDiagnostics, type Diagnostic as Underline } from "@codemirror/lint";
import { Annotation, type Text } from "@codemirror/state";
import { EditorView, highlightActiveLine, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { effect } from "@preact/signals";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import type { Span } from "../../src/model/syntax.ts";
import { wording } from "../problems.ts";
import { flushAddress } from "../state/address.ts";
import { typeText } from "../state/axes.ts";
import { failure } from "../state/run.ts";
import { model, text, textErrors } from "../state/store.ts";
import { modelLanguage } from "./language.ts";

/** A pause in typing, after which the text is read. */
const PAUSE_MS = 180;
const fromSession = Annotation.define<true>();

function rangeOf(doc: Text, { line, column, length }: Span): { from: number; to: number } {
  const { from: start, to: end } = doc.line(Math.min(line, doc.lines));
  // What is missing at the end of a line is marked on its last character.
  const from = Math.max(start, Math.min(start + column - 1, end - 1));
  return { from, to: Math.min(end, from + Math.max(1, length)) };
}

function underlines(doc: Text, diagnostics: readonly Diagnostic[], severity: Underline["severity"]): Underline[] {
  return diagnostics.flatMap((diagnostic) => {
    const { message, fix } = wording(diagnostic);
    const said = fix ? `${message}\nFix: ${fix}` : message;
    return diagnostic.span ? { ...rangeOf(doc, diagnostic.span), severity, message: said } : [];
  });
}

/** An editor of the session's text. */
export class Editor {
  private readonly view: EditorView;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(parent: HTMLElement) {
    const onEdit = EditorView.updateListener.of(({ docChanged, transactions }) => {
      if (!docChanged || transactions.some((each) => each.annotation(fromSession))) return;
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.commit(), PAUSE_MS);
    });
    const extensions = [
      [lineNumbers(), highlightActiveLine(), highlightSpecialChars(), bracketMatching(), history()],
      [modelLanguage, autocompletion({ icons: false }), onEdit],
      keymap.of([{ key: "Tab", run: acceptCompletion }, ...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "Model text" }),
      EditorView.domEventHandlers({ blur: () => this.commit() }),
    ];
    this.view = new EditorView({ parent, doc: text.peek(), extensions });
    addEventListener("beforeunload", () => {
      this.commit();
      flushAddress();
    });
    text.subscribe((latest) => this.follow(latest));
    effect(() =>
      this.mark(text.value, textErrors.value.length ? textErrors.value : failure.value, model.value.warnings),
    );
  }

  reveal(span: Span): void {
    const { from, to } = rangeOf(this.view.state.doc, span);
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }

  private commit(): void {
    if (this.timer === undefined) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    typeText(this.view.state.doc.toString());
  }

  private follow(latest: string): void {
    const { state } = this.view;
    const doc = state.toText(latest);
    if (doc.eq(state.doc)) return;
    const changes = { from: 0, to: state.doc.length, insert: doc };
    this.view.dispatch({ changes, selection: { anchor: 0 }, annotations: fromSession.of(true) });
    this.view.scrollDOM.scrollTo(0, 0);
  }

  /** Places in `judged` mean nothing once typing has gone on. */
  private mark(judged: string, errors: readonly Diagnostic[] | undefined, warnings: readonly Diagnostic[]): void {
    if (this.timer !== undefined) return;
    this.follow(judged);
    const { state } = this.view;
    const marks = errors ? underlines(state.doc, errors, "error") : underlines(state.doc, warnings, "warning");
    this.view.dispatch(setDiagnostics(state, marks));
  }
}
