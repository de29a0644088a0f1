/** Stop in each step, and many restarts. */

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { colours, launch, readProjectFile, SMALL_RUN, stateOf } from "./harness.js";

const STEPS = ["points", "simulate", "decay", "least-squares", "train"];
const RESTARTS = 50;
/** One in so many finishes. These come last and in a row, because without threads Stop replaces the worker. */
const RESTARTS_PER_FINISH = 5;
/** By then every cache and buffer has reached its size. */
const WARM_UP_RESTARTS = 10;
/** Three states, so that the picture is a cloud. */
const CLOUD_RUN = {
  model: "dx = (-x - 4*y) dt + dW1\ndy = (4*x - y) dt + dW2\ndz = -3*z dt + dW3",
  effort: "quick",
};

const site = await launch();
after(site.close);

/** In the page, before its scripts: `interrupt` stops a run at a step, and `log` holds what its workers do. */
function instrument() {
  window.log = [];
  window.Worker = class extends Worker {
    constructor(...values) {
      super(...values);
      this.addEventListener("message", ({ data }) => data.type === "news" || window.log.push(data.type));
    }
    terminate() {
      window.log.push("terminated");
      super.terminate();
    }
  };
  window.interrupt = async (request, step) => {
    const { eigendrift } = window;
    let stoppedAt;
    const unsubscribe = eigendrift.subscribe((event) => {
      if (event.step !== step) return;
      [window.log, stoppedAt] = [[], performance.now()];
      eigendrift.stop();
    });
    const { name } = await eigendrift.run(request).catch((error) => error);
    while (window.log.length === 0) await new Promise((later) => setTimeout(later));
    unsubscribe();
    return { name, ending: window.log[0], milliseconds: performance.now() - stoppedAt };
  };
}

/** The JavaScript heap, and the WebAssembly memories of the page and of the solver. */
async function memoryOf(page, devtools) {
  await devtools.send("HeapProfiler.collectGarbage");
  const { usedSize } = await devtools.send("Runtime.getHeapUsage");
  const instances = await page.evaluate(async () => {
    const script = performance
      .getEntriesByType("resource")
      .find(({ name }) => name.endsWith("/eigendrift.js"));
    const { memory } = (await import(script.name)).initSync();
    return { page: memory.buffer.byteLength, solver: await window.eigendrift.memory() };
  });
  return { heap: usedSize, ...instances };
}

/** Lets a run finish with its particles and its cloud in view. */
async function finish(page) {
  await page.evaluate((request) => window.eigendrift.run(request), CLOUD_RUN);
  await page.getByRole("img", { name: /their mean Q is/ }).waitFor();
  await page.getByRole("application", { name: "Turn the cloud" }).waitFor();
  await colours(page);
}

for (const isolated of [true, false]) {
  const options = { isolated, query: "?threads=2", prepare: (page) => page.addInitScript(instrument) };
  const where = isolated ? "with threads" : "without threads";
  const interrupt = (page, ...values) => page.evaluate((values) => window.interrupt(...values), values);

  test(`Stop ends the work in every step, ${where}`, (t) =>
    site.visit(options, async (page) => {
      const request = { model: readProjectFile("models/stuart-landau.sde"), effort: "quick" };
      for (const step of STEPS) {
        const { name, ending, milliseconds } = await interrupt(page, request, step);
        t.diagnostic(`${step}: ${milliseconds.toFixed(0)} ms`);
        // With threads the run itself gives up: it neither finishes nor has to be ended by force.
        assert.deepEqual([name, ending], ["AbortError", isolated ? "error" : "terminated"], step);
        assert.equal(await stateOf(page), "stopped");
      }
    }));

  test(`${RESTARTS} restarts leave no memory or worker behind, ${where}`, (t) =>
    site.visit(options, async (page) => {
      const devtools = await page.context().newCDPSession(page);
      const restart = async (count) => {
        const finishes = count / RESTARTS_PER_FINISH;
        for (let round = 0; round < count - finishes; round++) {
          await interrupt(page, SMALL_RUN, round % 25 === 0 ? "train" : "points");
        }
        for (let round = 0; round < finishes; round++) await finish(page);
        return memoryOf(page, devtools);
      };
      const before = await restart(WARM_UP_RESTARTS);
      const later = await restart(RESTARTS);
      t.diagnostic(JSON.stringify({ before, later }));
      // The allocator's peak depends a little on how the threads interleave.
      for (const part in before) assert.ok(later[part] < 1.25 * before[part], `the ${part} grew`);

      const expected = isolated ? 3 : 1;
      while (page.workers().length > expected) {
        await Promise.race(page.workers().map((worker) => worker.waitForEvent("close")));
      }
      assert.equal(page.workers().length, expected);
    }));
}
