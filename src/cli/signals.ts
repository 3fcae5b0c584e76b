// How a run ends at a signal. A handler in JavaScript would wait for the main thread, which may compute for minutes,
// so a signal is left to end the process at once, and a shell that outlives it tidies up.
import { spawn } from "node:child_process";
import { constants } from "node:os";

/** Waits for its input to end, which it does when this process does. A line instead means that all is tidy. */
const TIDY = 'trap "" HUP INT TERM; read -r _ || rm -f -- "$@"';

/** Has these files removed if the process is killed, until the function that is returned is called. */
export function removeIfKilled(paths: readonly string[], remove: () => void): () => void {
  if (!paths.length) return () => {};
  // Windows has no such shell, and a container's first process gets no signal that it does not handle.
  if (process.platform === "win32" || process.pid === 1) return handleSignals(remove);
  const shell = spawn("/bin/sh", ["-c", TIDY, "episweep", ...paths], { stdio: ["pipe", "ignore", "inherit"] });
  // Without it, the next run in that folder removes them.
  for (const emitter of [shell, shell.stdin]) emitter.on("error", () => {});
  shell.unref();
  return () => shell.stdin.end("\n");
}

function handleSignals(remove: () => void): () => void {
  const signals = ["SIGINT", "SIGTERM"] as const;
  const end = (signal: (typeof signals)[number]): void => {
    remove();
    process.exit(128 + constants.signals[signal]);
  };
  for (const signal of signals) process.on(signal, end);
  return () => {
    for (const signal of signals) process.off(signal, end);
  };
}
