/** Builds the npm package's scripts and notices into lib/. */

import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { defineConfig } from "vite";

import { engineFiles } from "../engine.js";
import { crates, NOTICES, notices } from "../notices.js";

const {
  "./eigendrift_bg.wasm": module,
  "./eigendrift.js": bindings,
  ...snippets
} = Object.fromEntries(
  engineFiles()
    .filter(({ name }) => !name.startsWith("tools/"))
    .map(({ name, source }) => [`./${name}`, gzipSync(source, { level: 9 }).toString("base64")]),
);

export default defineConfig({
  resolve: { alias: { "./delivery.ts": join(import.meta.dirname, "delivery.ts") } },
  define: {
    PACKED_MODULE: JSON.stringify(module),
    PACKED_BINDINGS: JSON.stringify(bindings),
    PACKED_SNIPPETS: JSON.stringify(snippets),
  },
  plugins: [
    {
      name: "notices",
      generateBundle() {
        this.emitFile({ type: "asset", fileName: NOTICES, source: notices(crates()) });
      },
    },
  ],
  worker: { format: "es" },
  build: {
    target: "es2022",
    outDir: "lib",
    // Whoever uses the package minifies it, and meanwhile can read it.
    minify: false,
    reportCompressedSize: false,
    lib: { entry: join(import.meta.dirname, "index.ts"), formats: ["es"], fileName: "index" },
    rolldownOptions: { checks: { pluginTimings: false }, output: { chunkFileNames: "eigendrift-[name].js" } },
  },
});
