// Reads R or MATLAB a token at a time. In both, what a space or a line's end means depends on where it is.

import { refuse, type Source } from "../draft.ts";
import { nestingGuard } from "./tree.ts";

export class Scanner {
  readonly comments = new Map<number, string>();
  readonly nested: ReturnType<typeof nestingGuard>;
  readonly source: Source;
  /** Just past the last token taken. */
  end = 0;
  private readonly blank: RegExp;
  private readonly comment: RegExp;

  /** Every pattern given to a scanner is sticky. */
  constructor(source: Source, blank: RegExp, comment: RegExp) {
    this.source = source;
    this.blank = blank;
    this.comment = comment;
    this.nested = nestingGuard(source);
  }

  matchAt(pattern: RegExp, at: number): string | undefined {
    pattern.lastIndex = at;
    return pattern.exec(this.source.text)?.[0];
  }

  /** Where the next token starts. */
  next(acrossLines = false): number {
    for (let at = this.end; ; ) {
      const comment = this.matchAt(this.comment, at);
      if (comment) this.comments.set(at, comment.replace(/^[#%']+/, ""));
      const skipped = comment ?? this.matchAt(this.blank, at) ?? (acrossLines && this.matchAt(/[\r\n]+/y, at));
      if (!skipped) return at;
      at += skipped.length;
    }
  }

  peek(pattern: RegExp, acrossLines = false): string | undefined {
    return this.matchAt(pattern, this.next(acrossLines));
  }

  take(pattern: RegExp, acrossLines = false): string | undefined {
    const at = this.next(acrossLines);
    const token = this.matchAt(pattern, at);
    if (token !== undefined) this.end = at + token.length;
    return token;
  }

  need(pattern: RegExp, what: string, acrossLines = false): string {
    return this.take(pattern, acrossLines) ?? this.expected(what, acrossLines);
  }

  expected(what: string, acrossLines = false): never {
    return refuse(this.source, this.next(acrossLines), `expected ${what} here`, undefined, "syntax");
  }
}
