// Chromium has address space for about 125 WebAssembly memories, for a page and all its workers together. A worker
// that runs out collects its own garbage, but cannot free what an idle one has left.

/** So many memories may be garbage in one worker. */
const BETWEEN_COLLECTIONS = 4;
/** Twice the growth outside its heap at which V8 starts to collect. Never written to, it takes no real memory. */
const PROMPT_BYTES = 2 ** 27;

let made = 0;

function promptCollection(): void {
  try {
    new ArrayBuffer(PROMPT_BYTES);
  } catch {
    // A refusal comes after a collection too.
  }
}

export function newMemory(): WebAssembly.Memory {
  if (++made % BETWEEN_COLLECTIONS === 0 && "WorkerGlobalScope" in globalThis) promptCollection();
  return new WebAssembly.Memory({ initial: 2 });
}
