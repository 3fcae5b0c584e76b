/** A module whose one function type takes a `v128`. */
const PROBE = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 1, 123, 0);

export function checkSimd(): void {
  if (typeof WebAssembly === "object" && WebAssembly.validate(PROBE)) return;
  throw new Error(
    "episweep computes with WebAssembly SIMD, which this browser lacks or has turned off. " +
      "A current Chrome, Edge, Firefox or Safari has it, except in a lockdown or enhanced security mode.",
  );
}
