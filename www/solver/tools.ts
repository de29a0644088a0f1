/** Loads the second WebAssembly module, which holds all that a first visit does not need. */

import { fetchTools } from "./delivery.ts";
import { messageOf } from "./faults.ts";
import { type Build, instantiate, type Tools } from "./instance.ts";
import { once } from "./once.ts";
import { withTrapRecovery } from "./recovery.ts";

export type { Tools };

export const buildOfTools = once(async (): Promise<Build> => {
  try {
    const { bytes, script } = await fetchTools();
    return { script, module: await WebAssembly.compile(bytes) };
  } catch (cause) {
    const reason = messageOf(cause);
    throw new Error(`This part of the page could not be loaded (${reason}). Check the connection.`, {
      cause,
    });
  }
});

/** The calling thread's instance, for quick jobs. */
export const loadTools = once(async (): Promise<Tools> => {
  const build = await buildOfTools();
  return withTrapRecovery(async () => (await instantiate(build)).bindings);
});
