import { type Remote, wrap } from "comlink";
import { type Outcome, problemsOf } from "../problems.ts";
import type { StudioApi } from "./worker.ts";
import StudioWorker from "./worker.ts?worker";

interface Connection {
  readonly worker: Worker;
  readonly remote: Remote<StudioApi>;
  /** Comlink never settles a call whose worker died, so these do. */
  readonly calls: Set<(error: Error) => void>;
}

/** A worker that plans, draws and exports for the page. It starts on first need, and again after it has ended. */
export class Studio {
  onStart?: (remote: Remote<StudioApi>) => void;
  onDeath?: (error: Error) => void;
  private connection?: Connection;

  start(): Connection {
    if (this.connection) return this.connection;
    const worker = new StudioWorker();
    worker.addEventListener("error", (event) => {
      const error = new Error(`the computation broke off: ${event.message || "its code could not be loaded"}`);
      this.end(error);
      this.onDeath?.(error);
    });
    this.connection = { worker, remote: wrap(worker), calls: new Set() };
    this.onStart?.(this.connection.remote);
    return this.connection;
  }

  call<T>(use: (remote: Remote<StudioApi>) => Promise<T>): Promise<T> {
    const { remote, calls } = this.start();
    return new Promise((resolve, reject) => {
      calls.add(reject);
      use(remote)
        .then(resolve, reject)
        .finally(() => calls.delete(reject));
    });
  }

  /** For a call that reports its own problems: a worker's death becomes one of them. */
  ask<T>(use: (remote: Remote<StudioApi>) => Promise<Outcome<T>>): Promise<Outcome<T>> {
    return this.call(use).catch((error: unknown) => ({ problems: problemsOf(error) }));
  }

  get isBusy(): boolean {
    return Boolean(this.connection?.calls.size);
  }

  /** Breaks off whatever it is doing, even inside the kernel. */
  end(reason = new Error("it was cancelled")): void {
    this.connection?.worker.terminate();
    for (const reject of this.connection?.calls ?? []) reject(reason);
    this.connection = undefined;
  }
}
