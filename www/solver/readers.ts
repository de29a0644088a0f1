/** Loads the second WebAssembly module, which reads other programs' models. */

import type * as Package from "../../pkg/readers/eigendrift.js";
import { fetchReaders } from "./delivery.ts";
import { messageOf } from "./faults.ts";
import { instantiate } from "./instance.ts";
import { withTrapRecovery } from "./recovery.ts";

type Readers = typeof Package;

async function load(): Promise<Readers> {
  const { bytes, script } = await fetchReaders();
  const build = { script, module: await WebAssembly.compile(bytes) };
  // The two modules are set up in the same way, and differ only in their exports.
  return withTrapRecovery(async () => (await instantiate(build)).bindings as unknown as Readers);
}

let loading: Promise<Readers> | undefined;

export function loadReaders(): Promise<Readers> {
  loading ??= load().catch((cause: unknown) => {
    loading = undefined;
    throw new Error(`The reader could not be loaded (${messageOf(cause)}). Check the connection.`, { cause });
  });
  return loading;
}
