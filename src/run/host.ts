import type { Endpoint } from "comlink";
import type { Runtime } from "../engine/kernel.ts";

export interface Thread {
  readonly endpoint: Endpoint;
  terminate(): void;
}

/** What differs between Node and the browser. */
export interface Host {
  runtime(): Promise<Runtime>;
  cores(): number;
  /** Starts a thread that serves tasks. */
  spawn(onDeath: (reason: string) => void): Thread;
  /** Lets timers, signals and input be handled. */
  pause(): Promise<void>;
}
