import { acceptCompletion, autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { setDiagnostics, type Diagnostic as Underline } from "@codemirror/lint";
import { Annotation, Compartment, type Text } from "@codemirror/state";
import { EditorView, highlightActiveLine, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { effect } from "@preact/signals";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import type { Span } from "../../src/model/syntax.ts";
import { wording } from "../problems.ts";
import { offerPasted } from "../starting/offer.ts";
import { flushAddress } from "../state/address.ts";
import { typeText } from "../state/axes.ts";
import { failure } from "../state/run.ts";
import { model, text, textErrors } from "../state/store.ts";
import { modelLanguage, stateNames } from "./language.ts";
import { marks } from "./marks.ts";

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
  private readonly ended = new AbortController();
  private timer?: ReturnType<typeof setTimeout>;

  constructor(parent: HTMLElement) {
    const onEdit = EditorView.updateListener.of(({ docChanged, transactions }) => {
      if (!docChanged || transactions.some((each) => each.annotation(fromSession))) return;
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.commit(), PAUSE_MS);
    });
    const language = new Compartment();
    const extensions = [
      [lineNumbers(), highlightActiveLine(), highlightSpecialChars(), bracketMatching(), history()],
      [language.of([]), autocompletion({ icons: false }), marks, EditorView.lineWrapping, onEdit],
      keymap.of([{ key: "Tab", run: acceptCompletion }, ...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "Model text", tabindex: "0" }),
      EditorView.domEventHandlers({
        blur: () => this.commit(),
        paste: (event) => offerPasted(event, (pasted) => this.insert(pasted)),
      }),
    ];
    this.view = new EditorView({ parent, doc: text.peek(), extensions });
    const { signal } = this.ended;
    const keep = (): void => {
      this.commit();
      flushAddress();
    };
    addEventListener("beforeunload", keep, { signal });
    // With the focus on no field, the browser would do nothing with it.
    const pasteOnPage = (event: ClipboardEvent): void => {
      if (!(event.target as Element).closest("input, textarea, dialog, .cm-editor")) offerPasted(event);
    };
    addEventListener("paste", pasteOnPage, { signal });
    // The pane that opens for a mistake must not hide the line that is being typed.
    const room = new ResizeObserver(() => this.view.hasFocus && this.view.dispatch({ scrollIntoView: true }));
    room.observe(parent);
    const stops = [
      () => room.disconnect(),
      text.subscribe((latest) => this.follow(latest)),
      // A language keeps the colours that it has given, so other states need another language.
      stateNames.subscribe((names) => this.view.dispatch({ effects: language.reconfigure(modelLanguage(names)) })),
      effect(() =>
        this.mark(text.value, textErrors.value.length ? textErrors.value : failure.value, model.value.warnings),
      ),
    ];
    for (const stop of stops) signal.addEventListener("abort", stop);
  }

  end(): void {
    this.commit();
    this.ended.abort();
    this.view.destroy();
  }

  /** In the place of the selection. */
  insert(typed: string): void {
    this.view.dispatch(this.view.state.replaceSelection(typed), { scrollIntoView: true });
    this.view.focus();
  }

  /** As one step that Ctrl+Z undoes. */
  rewrite(edit: (text: string) => string): void {
    const { doc } = this.view.state;
    this.view.dispatch({ changes: { from: 0, to: doc.length, insert: edit(doc.toString()) } });
    this.commit();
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
    const found = errors ? underlines(state.doc, errors, "error") : underlines(state.doc, warnings, "warning");
    this.view.dispatch(setDiagnostics(state, found));
  }
}
