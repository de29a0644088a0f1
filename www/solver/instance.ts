/** Gives the calling thread an instance of a WebAssembly module. */

import type * as Package from "../../pkg/eigendrift.js";
import type * as ToolsPackage from "../../pkg/tools/eigendrift.js";
import { messageOf, OUT_OF_MEMORY } from "./faults.ts";

const PAGES_PER_MEGABYTE = 16;
/**
 * Limits on an instance's memory, in megabytes. iOS sets a shared memory's whole limit aside at once, out of 2 GB, and
 * older versions keep it after a reload. So the most that the module allows is asked for only once it is needed.
 */
export const MEMORY = { usual: 256, most: 1024 };
/** A limit that is refused is halved, down to this. */
const LEAST_MEGABYTES = 64;
/** Room for the module's stack and static data. */
const INITIAL_MEGABYTES = 4;

export type Bindings = typeof Package;
export type Tools = typeof ToolsPackage;
/** An instance has those of its own module only. */
export type Exports = Bindings & Tools;

/** The compiled module and the address of its bindings: all that a worker needs. */
export interface Build {
  script: string;
  module: WebAssembly.Module;
}

let imports = 0;

export async function instantiate({ script, module }: Build, megabytes = MEMORY.usual) {
  // The bindings' script holds a single instance, and the browser caches an import even if it failed. A new fragment
  // in the address makes it load a fresh copy.
  const address = imports++ === 0 ? script : `${script}#${imports}`;
  const bindings = (await import(/* @vite-ignore */ address)) as Exports;
  for (let limit = megabytes; limit >= LEAST_MEGABYTES; limit /= 2) {
    try {
      const { memory } = await bindings.default({ module_or_path: module, memory: sharedMemory(limit) });
      return { bindings, memory };
    } catch (error) {
      if (!(error instanceof RangeError) && !/memory/i.test(messageOf(error))) throw error;
    }
  }
  throw new Error(OUT_OF_MEMORY);
}

function sharedMemory(megabytes: number) {
  const [initial, maximum] = [INITIAL_MEGABYTES * PAGES_PER_MEGABYTE, megabytes * PAGES_PER_MEGABYTE];
  return new WebAssembly.Memory({ initial, maximum, shared: true });
}
