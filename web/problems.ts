import { type Diagnostic, InputError } from "../src/model/diagnostic.ts";

/** A thrown error would lose its fields between threads, and the page shows errors rather than throws them. */
export type Outcome<T> =
  | { readonly value: T; readonly problems?: undefined }
  | { readonly value?: undefined; readonly problems: readonly Diagnostic[] };

export const problemsOf = (error: unknown): readonly Diagnostic[] =>
  error instanceof InputError
    ? error.diagnostics
    : [{ code: "failed", message: error instanceof Error ? error.message : String(error) }];

export function attempt<T>(act: () => T): Outcome<T> {
  try {
    return { value: act() };
  } catch (error) {
    return { problems: problemsOf(error) };
  }
}

export async function attemptAsync<T>(act: () => Promise<T>): Promise<Outcome<T>> {
  try {
    return { value: await act() };
  } catch (error) {
    return { problems: problemsOf(error) };
  }
}

export function valueOrThrow<T>(outcome: Outcome<T>): T {
  if (outcome.problems) throw new InputError(...outcome.problems);
  return outcome.value;
}

/** What the page calls the command line's options. */
const FIELDS: Readonly<Record<string, string>> = {
  from: "the start of the window",
  until: "the end time",
  solver: "the solver",
  step: "the step",
  "max-step": "the longest step",
  rtol: "the relative tolerance",
  atol: "the absolute tolerance",
  data: "the observations",
  samples: "the number of samples",
  seed: "the seed",
  dpi: "the resolution",
  size: "size",
  start: "the start",
  above: "the level",
  every: "the spacing of the rows",
  strategies: "the table of strategies",
};

/** A diagnostic in the page's words. A fix that only the command line offers is left out. */
export function wording({ message, fix }: Diagnostic): { message: string; fix?: string } {
  const renamed = (text: string): string => text.replace(/--([a-z-]+)/g, (flag, name: string) => FIELDS[name] ?? flag);
  const advice = fix
    ?.replace(/,? as in --.*/, "")
    .replace(/^--samples (\d+)/, "$1 samples")
    .replace("raise --samples", "take more samples");
  return { message: renamed(message), fix: advice && !/--[a-z]/.test(advice) ? advice : undefined };
}
