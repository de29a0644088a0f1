/** WebKit, which is Safari's engine, against Chromium. It is driven over WebDriver, on a virtual display. */

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";

import { findProgram, fragmentOf, launch, PATIENCE_MILLISECONDS, readProjectFile } from "./harness.js";

const driver = findProgram("WEBKIT", ["WebKitWebDriver"]);
const REMEDY = "Put WebKitWebDriver and xvfb-run on PATH, or name the first in WEBKIT.";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Starts a browser with a home of its own, until the test ends. Gives the function that sends it commands. */
async function startWebKit(t, variables) {
  const [port, home] = [await freePort(), mkdtempSync(join(tmpdir(), "eigendrift-"))];
  const program = spawn("xvfb-run", ["--auto-servernum", driver, `--port=${port}`], {
    detached: true,
    stdio: "ignore",
    env: { PATH: process.env.PATH, HOME: home, TMPDIR: home, ...variables },
  });
  const exit = once(program, "exit");
  t.after(async () => {
    // The display, the driver and the browser are one group of processes.
    if (program.exitCode === null) process.kill(-program.pid);
    await exit;
    rmSync(home, { recursive: true, maxRetries: 10 });
  });

  async function send(path, body) {
    const response = await fetch(
      `http://127.0.0.1:${port}/${path}`,
      body && { method: "POST", body: JSON.stringify(body) },
    );
    const { value } = await response.json();
    assert.ok(response.ok, value?.message);
    return value;
  }
  while (!(await send("status").catch(() => undefined))) {
    assert.equal(program.exitCode, null, "WebKit's driver ended");
    await pause(100);
  }
  const { sessionId } = await send("session", { capabilities: {} });
  return (command, body) => send(`session/${sessionId}/${command}`, body);
}

/** In the page: how the run ended, once it has and the picture has its cycle. */
function outcome() {
  const { state } = document.documentElement.dataset;
  const label = document.querySelector(".picture canvas")?.getAttribute("aria-label") ?? "";
  if (state === "running" || (state === "done" && !label.includes("cycle of period 3.1416"))) return null;
  const { threads, result } = window.eigendrift;
  const alert = document.querySelector("[role=alert]")?.textContent ?? null;
  return { state, alert, threads, digest: result?.digest, isShared: "SharedArrayBuffer" in window };
}

test("a link gives the same digest in WebKit", { skip: !driver && !process.env.CI && REMEDY }, async (t) => {
  assert.ok(driver, REMEDY);
  const site = await launch();
  t.after(site.close);
  const request = { model: readProjectFile("models/stuart-landau.sde"), effort: "quick", seed: 5 };
  const [{ digest }, fragment] = await site.visit({}, async (page) => [
    await page.evaluate((request) => window.eigendrift.run(request), request),
    await fragmentOf(page),
  ]);

  for (const isShared of [true, false]) {
    const name = isShared ? "with threads" : "isolated, but with no SharedArrayBuffer";
    await t.test(name, { timeout: PATIENCE_MILLISECONDS }, async (t) => {
      const command = await startWebKit(t, { JSC_useSharedArrayBuffer: isShared ? "1" : "0" });
      await command("url", { url: `${site.host.origin}/isolated/site/?threads=2${fragment}` });
      let found;
      while (!(found = await command("execute/sync", { script: `return (${outcome})()`, args: [] })))
        await pause(200);
      assert.deepEqual(found, { state: "done", alert: null, threads: isShared ? 2 : 1, digest, isShared });
    });
  }
});
