import { type Diagnostic, InputError } from "../diagnostic.ts";
import { LIMITS, pastLimit } from "../limits.ts";
import type { Span } from "../syntax.ts";

/** Thrown to give up on one statement, once the reason is reported. */
class Abandoned extends Error {}

/** Gathers the errors of one file, so that the user sees them all at once. */
export class Report {
  readonly lines: readonly string[];
  private readonly file: string;
  private readonly errors: (Diagnostic & { span: Span })[] = [];

  constructor(text: string, file: string) {
    this.file = file;
    this.lines = text.split(/\r\n|\r|\n/);
  }

  /** What the user typed there. */
  textAt({ line, column, length }: Span): string {
    return this.lines[line - 1].slice(column - 1, column - 1 + length);
  }

  diagnostic(code: string, span: Span, message: string, fix?: string): Diagnostic & { span: Span } {
    return { code, message, ...(fix && { fix }), file: this.file, span, sourceLine: this.lines[span.line - 1] };
  }

  /** A line that stands for many elements has each of its errors once. */
  error(code: string, span: Span, message: string, fix?: string): void {
    if (this.errors.some((other) => other.code === code && other.span === span)) return;
    if (this.errors.length === LIMITS.errors) {
      this.stop(
        "too-many-errors",
        span,
        `${pastLimit("the file", LIMITS.errors, "errors")}, and was not checked further`,
      );
    }
    this.errors.push(this.diagnostic(code, span, message, fix));
  }

  /** An error that ends the work on this statement: see `attempt`. */
  abandon(code: string, span: Span, message: string, fix?: string): never {
    this.error(code, span, message, fix);
    throw new Abandoned();
  }

  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (error instanceof Abandoned) return undefined;
      throw error;
    }
  }

  /** An error that ends the work on the file. */
  stop(code: string, span: Span, message: string, fix?: string): never {
    throw new InputError(...this.sorted(), this.diagnostic(code, span, message, fix));
  }

  get isClean(): boolean {
    return this.errors.length === 0;
  }

  throwIfAny(): void {
    if (!this.isClean) throw new InputError(...this.sorted());
  }

  private sorted(): Diagnostic[] {
    return this.errors.toSorted((a, b) => a.span.line - b.span.line || a.span.column - b.span.column);
  }
}

/** From the start of one span to the end of another, or the first alone where the line changes. */
export function joined(first: Span, last: Span): Span {
  if (last.line !== first.line) return first;
  return { ...first, length: Math.max(first.length, last.column + last.length - first.column) };
}
