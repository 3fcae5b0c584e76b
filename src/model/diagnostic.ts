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
  if (span && sourceLine !== undefined) {
    const gutter = `  ${span.line} | `;
    lines.push(gutter + sourceLine, " ".repeat(gutter.length + span.column - 1) + "^".repeat(Math.max(1, span.length)));
  }
  if (fix) lines.push(`  fix: ${fix}`);
  return lines.join("\n");
}
