/** Where the site gets the solver's files. The npm package replaces this module with www/build/package/delivery.ts. */

/** Where the build put pkg/, relative to the scripts. */
declare const ENGINE_FOLDER: string;
/** The size of the module. A response's own length may be that of its compressed form. */
declare const ENGINE_BYTES: number;

const downloadListeners = new Set<(fraction: number) => void>();

/** Tells `listener` how much of the module has arrived. */
export function followDownload(listener: (fraction: number) => void) {
  downloadListeners.add(listener);
}

async function download(address: URL): Promise<ArrayBuffer> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  let bytes = 0;
  const meter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream) {
      bytes += chunk.length;
      for (const listener of downloadListeners) listener(Math.min(bytes / ENGINE_BYTES, 1));
      stream.enqueue(chunk);
    },
  });
  const whole = await new Response(response.body?.pipeThrough(meter)).arrayBuffer();
  if (bytes !== ENGINE_BYTES) throw new Error("the server sent a damaged file");
  return whole;
}

/** The module's bytes, and the address of its bindings. */
export async function fetchEngine(): Promise<{ bytes: ArrayBuffer; script: string }> {
  const folder = new URL(ENGINE_FOLDER, import.meta.url);
  // Compiling while streaming would need a content type that not every static host sends.
  const bytes = await download(new URL("eigendrift_bg.wasm", folder));
  return { bytes, script: new URL("eigendrift.js", folder).href };
}

/** The same for the tools' module. */
export async function fetchTools(): Promise<{ bytes: ArrayBuffer; script: string }> {
  const folder = new URL(`${ENGINE_FOLDER}tools/`, import.meta.url);
  const response = await fetch(new URL("eigendrift_bg.wasm", folder));
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return { bytes: await response.arrayBuffer(), script: new URL("eigendrift.js", folder).href };
}

export function startWorker(): Worker {
  return new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
}
