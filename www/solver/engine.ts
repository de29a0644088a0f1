/** Loads the first WebAssembly module, once. */

import { fetchEngine } from "./delivery.ts";
import { BROWSERS, messageOf, MISCOMPUTES, OUT_OF_MEMORY, unsupported } from "./faults.ts";
import { type Bindings, type Build, instantiate } from "./instance.ts";
import { once } from "./once.ts";
import { withTrapRecovery } from "./recovery.ts";

export { type Bindings, messageOf };

interface Engine {
  build: Build;
  bindings: Bindings;
}

async function load(): Promise<Engine> {
  const obstacle = unsupported();
  if (obstacle) throw new Error(obstacle);
  try {
    const { bytes, script } = await fetchEngine();
    const build = { script, module: await WebAssembly.compile(bytes) };
    const bindings = await withTrapRecovery(async () => (await instantiate(build)).bindings);
    if (!bindings.computesRightly()) throw new Error(MISCOMPUTES);
    return { build, bindings };
  } catch (cause) {
    if ([OUT_OF_MEMORY, MISCOMPUTES].includes(messageOf(cause))) throw cause;
    const remedy =
      cause instanceof WebAssembly.CompileError ? BROWSERS : "Check the connection, then reload.";
    throw new Error(`The solver could not be loaded (${messageOf(cause)}). ${remedy}`, { cause });
  }
}

/** The calling thread's instance, for quick jobs: reading models and links, evaluating, drawing. */
export const loadEngine = once(load);
