import kernelUrl from "#dist/kernel.wasm?url";
import mathUrl from "#dist/math.wasm?url";
import type { Runtime } from "../engine/kernel.ts";
import TileWorker from "../studies/worker.browser.ts?worker";
import { download } from "./download.browser.ts";
import type { Host } from "./host.ts";
import { checkSimd } from "./simd.ts";

/** Not `compileStreaming`, which depends on the server's content type. */
const compile = async (url: string): Promise<WebAssembly.Module> => WebAssembly.compile(await download(url));

async function load(): Promise<Runtime> {
  checkSimd();
  const [kernel, math] = await Promise.all([compile(kernelUrl), compile(mathUrl)]);
  return { kernel, math };
}

let runtime: Promise<Runtime> | undefined;

export const host: Host = {
  runtime() {
    runtime ??= load().catch((error: unknown) => {
      // A page that lost its connection can try again.
      runtime = undefined;
      throw error;
    });
    return runtime;
  },
  cores: () => navigator.hardwareConcurrency || 2,
  spawn(onDeath) {
    const worker = new TileWorker();
    worker.addEventListener("error", (event) => onDeath(event.message || "it could not be started"));
    worker.addEventListener("messageerror", () => onDeath("its reply could not be read"));
    return { endpoint: worker, terminate: () => worker.terminate() };
  },
  // A message, since timers are held back to 4 ms, and to a second in a hidden tab.
  pause: () =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => resolve(port1.close());
      port2.postMessage(null);
    }),
};
