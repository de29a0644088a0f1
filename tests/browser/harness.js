/** Serves dist/ as a plain static host would, and opens it in Chromium. */

import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { chromium } from "playwright-core";

const ROOT = join(import.meta.dirname, "..", "..");
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};
/** Only there to end a hang: a loaded machine must not fail a test. */
const PATIENCE_MILLISECONDS = 300_000;

export function readProjectFile(path) {
  return readFileSync(join(ROOT, path), "utf8");
}

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const paths = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)));
  return (
    process.env.CHROMIUM ??
    paths.find(existsSync) ??
    assert.fail("Put Chromium on PATH or name it in CHROMIUM.")
  );
}

/** The site is under /isolated/site/ with the isolation headers, and under /plain/site/ without. */
async function respond(request, response) {
  const [, host, file] =
    /^\/(isolated|plain)\/site\/(.*)/.exec(new URL(request.url, "http://localhost").pathname) ?? [];
  const name = file || "index.html";
  const body = host && (await readFile(join(ROOT, "dist", name)).catch(() => undefined));
  const type = TYPES[extname(name)] ?? "application/octet-stream";
  response
    .writeHead(body ? 200 : 404, { "Content-Type": type, ...(host === "isolated" && ISOLATION) })
    .end(body);
}

export async function launch() {
  assert.ok(existsSync(join(ROOT, "dist", "index.html")), "dist/ is missing: run `cargo xtask build`.");
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-gpu", "--disable-quic"],
  });
  const server = createServer(respond).listen(0, "127.0.0.1");
  await once(server, "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;

  return {
    /** Calls `use` with the page in a fresh context, then checks that the page threw nothing. */
    async visit({ isolated = true, query = "", fragment = "", ...options }, use) {
      const context = await browser.newContext(options);
      try {
        context.setDefaultTimeout(PATIENCE_MILLISECONDS);
        const page = await context.newPage();
        const errors = [];
        page.on("pageerror", (error) => errors.push(error));
        await page.goto(`${origin}/${isolated ? "isolated" : "plain"}/site/${query}${fragment}`);
        const value = await use(page);
        assert.deepEqual(errors, []);
        return value;
      } finally {
        await context.close();
      }
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}

export function stateOf(page) {
  return page.locator("html").getAttribute("data-state");
}

/** Waits for the run to end, and checks how it did. */
export async function ends(page, state) {
  await page.locator('html:not([data-state="running"])').waitFor();
  assert.equal(await stateOf(page), state, (await page.getByRole("alert").allTextContents()).join());
}

export function fragmentOf(page) {
  return page.evaluate(() => location.hash);
}

export function button(page, name) {
  return page.getByRole("button", { name, exact: true });
}

/** The colours of the large picture once it has been redrawn, each as one number. */
export function colours(page) {
  return page.locator(".picture canvas").evaluate(async (canvas) => {
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const pixels = new Uint32Array(data.buffer);
    return {
      distinct: new Set(pixels).size,
      checksum: pixels.reduce((sum, pixel) => (31 * sum + pixel) >>> 0),
    };
  });
}
