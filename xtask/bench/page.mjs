// The browser's half of `cargo xtask bench`: node page.mjs URL MODEL_FILE THREADS
// Times the run that the page starts as it opens in a fresh Chromium, then its integrator, and prints JSON.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import process from "node:process";
import { chromium } from "playwright-core";

/** Far beyond any healthy run: this only ends a hang. */
const RUN_TIMEOUT_MS = 10 * 60_000;

const [url, modelFile, threads] = process.argv.slice(2);
const model = await readFile(modelFile, "utf8");

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
try {
  const page = await browser.newPage();
  page.on("pageerror", (error) => process.stderr.write(`In the page: ${error.message}\n`));
  await page.goto(`${url}?threads=${threads}`);
  await page.waitForSelector("html[data-state]:not([data-state=running])", { timeout: RUN_TIMEOUT_MS });
  const run = await page.evaluate(() => ({
    state: document.documentElement.dataset.state,
    threads: window.eigendrift.threads,
    result: window.eigendrift.result,
  }));

  assert.equal(run.state, "done", `the page's run ended as "${run.state}"`);
  assert.equal(run.threads, Number(threads), `the page used ${run.threads} threads, not ${threads}`);
  assert.equal(run.result.model.trim(), model.trim(), `the page does not open with ${modelFile}`);
  assert.equal(run.result.settings.effort, "standard", "the page does not open at standard effort");
  assert.equal(run.result.seed, 1, "the page does not open with seed 1");

  const integrator = await page.evaluate((text) => window.eigendrift.measureIntegrator(text), model);
  process.stdout.write(JSON.stringify({ integrator, work: run.result.work }));
} finally {
  await browser.close();
}
