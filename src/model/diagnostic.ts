import type { Span } from "./syntax.ts";

/** An error or a warning, shown alike in the terminal and the editor. */
export interface Diagnostic {
  /** Stable, in kebab case: programs may match on it. */
  readonly code: string;
  /** The cause. */
  readonly message: string;
  /** What to do about it, where that is known. */
  readonly fix?: string;
  /** A file's name, or an option such as `--vary alpha=0:1:5`. */
  readonly file?: string;
  readonly span?: Span;
  /** The line of the file that `span` points into. */
  readonly sourceLine?: string;
}

/** Bad input, with everything that is wrong with it. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(...diagnostics: Diagnostic[]) {
    super(diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, "error")).join("\n"));
    this.diagnostics = diagnostics;
  }
}

/** The fields that point a diagnostic at `span` of a file. */
export function place(
  source: { readonly file: string; readonly text: string },
  span: Span,
): Pick<Diagnostic, "file" | "span" | "sourceLine"> {
  return { file: source.file, span, sourceLine: source.text.split(/\r\n|\r|\n/)[span.line - 1] };
}

export function formatDiagnostic(diagnostic: Diagnostic, severity: "error" | "warning"): string {
  const { file, span, sourceLine, message, fix } = diagnostic;
  const where = [file, span?.line, span?.column].filter((part) => part !== undefined).join(":");
  const lines = [`${where ? `${where}: ` : ""}${severity}: ${message}`];
  if (span && sourceLine !== undefined) lines.push(...excerpt(sourceLine, span));
  if (fix) lines.push(`  fix: ${fix}`);
  return lines.join("\n");
}

/** Characters shown on each side of an error's start: a generated file may be one very long line. */
const CONTEXT = 160;

/** The line, and carets under the span. */
function excerpt(sourceLine: string, { line, column, length }: Span): string[] {
  const at = column - 1;
  const end = at + CONTEXT;
  const shown = (from: number, to: number): string => sourceLine.slice(Math.max(0, from), to).replace(/\p{Cc}/gu, " ");
  const width = (text: string): number => [...text.replace(/[\p{M}\p{Cf}]/gu, "")].length;
  const before = `  ${line} | ${at > CONTEXT ? "..." : ""}${shown(at - CONTEXT, at)}`;
  const carets = "^".repeat(Math.max(1, width(shown(at, Math.min(end, at + length)))));
  return [before + shown(at, end) + (sourceLine.length > end ? "..." : ""), " ".repeat(width(before)) + carets];
}
