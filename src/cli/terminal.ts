// Everything that the command line says besides its data, which all goes to standard error.
import { type Diagnostic, formatDiagnostic } from "../model/diagnostic.ts";
import { withCommas } from "../model/limits.ts";
import type { Progress } from "../run/tiles.ts";

const CLEAR_LINE = "\r\x1b[K";
let showsProgress = false;

/** A control character in a user's file must not steer the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, "\ufffd");

export const isClosedPipe = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === "EPIPE";

export function clearProgress(): void {
  if (showsProgress) process.stderr.write(CLEAR_LINE);
  showsProgress = false;
}

export function tell(text: string): void {
  clearProgress();
  process.stderr.write(`${printable(text)}\n`);
}

export function warn(warnings: readonly Diagnostic[]): void {
  for (const warning of warnings) tell(formatDiagnostic(warning, "warning"));
}

export function duration(seconds: number): string {
  if (seconds < 100) return `${seconds.toFixed(seconds < 10 ? 2 : 0)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** One line that rewrites itself, on a terminal only. */
export function progressLine(): ((progress: Progress) => void) | undefined {
  if (!process.stderr.isTTY) return undefined;
  const started = performance.now();
  let shown = started + 200;
  return ({ done, total }) => {
    const now = performance.now();
    if (now - shown < 100) return;
    shown = now;
    showsProgress = true;
    const left = Math.ceil(((now - started) / 1000 / done) * (total - done));
    const share = Math.floor((100 * done) / total);
    process.stderr.write(
      `${CLEAR_LINE}${share}% of ${withCommas(total)}, ${left < 100 ? `${left} s` : duration(left)} left`,
    );
  };
}
