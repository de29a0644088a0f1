/** Serves dist/ as a plain static host would. */

import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";

export const DIST = join(import.meta.dirname, "..", "..", "dist");
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".webp": "image/webp",
};
export const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

/** The contents of a file, or nothing if it is missing. */
export function readFrom(folder, name) {
  return readFile(join(folder, name)).catch(() => undefined);
}

/**
 * The site is under /isolated/COPY/ with the isolation headers, and under /plain/COPY/ without, for any COPY.
 * A test changes what is published by replacing `read`, and cuts the connection by throwing there.
 */
export async function serve() {
  assert.ok(existsSync(join(DIST, "index.html")), "dist/ is missing: run `cargo xtask build`.");
  const server = createServer(async (request, response) => {
    const url = new URL(request.url, "http://localhost");
    const [, kind, file] = /^\/(isolated|plain)\/\w+\/(.*)/.exec(url.pathname) ?? [];
    const name = file || "index.html";
    try {
      const body = kind && (await host.read(name, url));
      const type = TYPES[extname(name)] ?? "application/octet-stream";
      response
        .writeHead(body ? 200 : 404, { "Content-Type": type, ...(kind === "isolated" && ISOLATION) })
        .end(body);
    } catch {
      response.destroy();
    }
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const host = {
    origin: `http://127.0.0.1:${server.address().port}`,
    read: (name) => readFrom(DIST, name),
    close: () => server.close().closeAllConnections(),
  };
  return host;
}
