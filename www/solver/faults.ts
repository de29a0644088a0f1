/** What can go wrong around the solver, in words for its user. */

/** The first versions with all that the build uses. Firefox needs 121 for `:has()`, and Safari 16.4 miscomputes SIMD. */
export const BROWSERS =
  "It works in Chrome and Edge from version 111, Firefox from 121, and Safari from 16.5.";

export const MISCOMPUTES = `This browser gets wrong numbers from WebAssembly SIMD, which eigendrift needs. ${BROWSERS}`;

export const OUT_OF_MEMORY =
  "The solver ran out of memory. Choose a lower effort or close other tabs, then run again.";

export const WORKER_LOST =
  "The browser ended one of the solver’s workers, perhaps to free memory. You can run again.";

export function crashed(cause: string): string {
  return `The solver crashed: ${cause}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The message for a WebAssembly trap that came with no Rust panic. */
export function explainTrap(message: string): string {
  // When an allocation fails, Rust executes `unreachable` without a word. Browsers name their own refusals.
  return /unreachable|out of memory|allocat/i.test(message) ? OUT_OF_MEMORY : crashed(message);
}

/** Whether a thread found memory missing that another had added, as in Safari 26.2 (WebKit bug 303387). */
export function isStaleMemory(message: string): boolean {
  return /memory access/i.test(message);
}

/** WebKit can be isolated, and yet have no memory to share. */
export function canShareMemory(): boolean {
  return typeof SharedArrayBuffer !== "undefined" && globalThis.crossOriginIsolated;
}

/**
 * Whether `error` leaves the instance unusable. Errors that Rust returns are plain `Error`s, whereas a trap or a
 * stack overflow is a subclass.
 */
export function isFatal(error: unknown): boolean {
  return !(error instanceof Error) || error.constructor !== Error;
}

/** A module whose only content is the type of a function that returns a SIMD vector. */
const SIMD_PROBE = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, 1, 5, 1, 0x60, 0, 1, 0x7b);

/** Why this browser cannot run the solver, if it cannot. */
export function unsupported(): string | undefined {
  if (typeof Worker === "undefined") return "eigendrift needs web workers, so call it in a browser.";
  if (typeof WebAssembly === "undefined") {
    return `eigendrift needs WebAssembly, which this browser lacks or has turned off. ${BROWSERS}`;
  }
  if (WebAssembly.validate(SIMD_PROBE)) return undefined;
  return `eigendrift needs WebAssembly SIMD, which this browser lacks. ${BROWSERS}`;
}
