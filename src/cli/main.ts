#!/usr/bin/env node
import { CommanderError } from "commander";
import { formatDiagnostic, InputError } from "../model/diagnostic.ts";
import { program } from "./program.ts";
import { isClosedPipe, tell } from "./terminal.ts";

/** 0: done. 1: the computation or a write failed. 2: bad input. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof InputError) {
    for (const diagnostic of error.diagnostics) tell(formatDiagnostic(diagnostic, "error"));
    return 2;
  }
  // Whoever read our output has all that they want.
  if (isClosedPipe(error)) return 0;
  tell(`error: ${error instanceof Error ? error.message : error}`);
  return 1;
}

// A failed write to standard output is reported to its caller; one to standard error has nowhere to go.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

// Node forgets at its start that nohup has it ignore a hangup. What remains of nohup is that no output is a terminal.
if (!process.stdout.isTTY && !process.stderr.isTTY) process.on("SIGHUP", () => {});

program.parseAsync().catch((error: unknown) => {
  process.exitCode = report(error);
});
