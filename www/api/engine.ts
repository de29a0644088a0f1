/** Loads the WebAssembly module. Each thread that wants an instance of its own calls `instantiate`. */

import type * as Package from "../../pkg/eigendrift.js";

/** Where the build put pkg/, relative to the scripts. */
declare const ENGINE_FOLDER: string;

export type Bindings = typeof Package;

/** The compiled module and the address of its bindings: all that a worker needs. */
export interface Build {
  script: string;
  module: WebAssembly.Module;
}

export interface Engine {
  build: Build;
  bindings: Bindings;
  memory: WebAssembly.Memory;
}

export async function instantiate(build: Build): Promise<Engine> {
  const bindings = (await import(/* @vite-ignore */ build.script)) as Bindings;
  const { memory } = await bindings.default({ module_or_path: build.module });
  return { build, bindings, memory };
}

async function load(): Promise<Engine> {
  const folder = new URL(ENGINE_FOLDER, import.meta.url);
  try {
    const response = await fetch(new URL("eigendrift_bg.wasm", folder));
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    // Streaming would need a content type that not every static host sends.
    const module = await WebAssembly.compile(await response.arrayBuffer());
    return await instantiate({ script: new URL("eigendrift.js", folder).href, module });
  } catch (cause) {
    throw new Error(`The solver could not be loaded: ${messageOf(cause)}`, { cause });
  }
}

let loading: Promise<Engine> | undefined;

/** The calling thread's instance, for quick jobs: reading models and links, evaluating, drawing. */
export function loadEngine(): Promise<Engine> {
  loading ??= load().catch((error: unknown) => {
    loading = undefined;
    throw error;
  });
  return loading;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
