import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import type { Runtime } from "../engine/kernel.ts";
import { grantedCores } from "./cores.node.ts";
import type { Host } from "./host.ts";

const built = (file: string): string => createRequire(import.meta.url).resolve(`#dist/${file}`);
const compile = (file: string): WebAssembly.Module => new WebAssembly.Module(readFileSync(built(file)));

let runtime: Runtime | undefined;

export const host: Host = {
  async runtime() {
    runtime ??= { kernel: compile("kernel.wasm"), math: compile("math.wasm") };
    return runtime;
  },
  cores: grantedCores,
  spawn(onDeath) {
    // The caller's own flags, such as --input-type, may not suit a worker.
    const worker = new Worker(built("worker.js"), { execArgv: [] });
    worker.on("error", (error) => onDeath(error.message));
    worker.on("messageerror", (error) => onDeath(error.message));
    worker.on("exit", (code) => onDeath(`it exited with code ${code}`));
    return { endpoint: nodeEndpoint(worker), terminate: () => void worker.terminate() };
  },
  pause: () => new Promise(setImmediate),
};
