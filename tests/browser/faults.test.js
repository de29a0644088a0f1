/** Browsers that lack something, and what can break while the page is open. */

import assert from "node:assert/strict";
import { after, afterEach, test } from "node:test";

import { button, ends, launch, resultOf, runsDuring, SMALL_RUN, smallLink } from "./harness.js";
import { linkTo } from "./links.js";

const site = await launch();
after(site.close);
const { host } = site;
const { read } = host;
afterEach(() => (host.read = read));

const { fragment, digest } = await smallLink(site);
const BINDINGS = /\/eigendrift\.js$/;

/** Publishes the files that match `pattern` with `change` made to their text. */
function alter(pattern, change) {
  host.read = async (name) => (pattern.test(name) ? change(String(await read(name))) : read(name));
}

async function failsWith(page, message) {
  await ends(page, "failed");
  assert.match(await page.getByRole("alert").first().textContent(), message);
}

async function runsAgain(page, threads) {
  await button(page, "Run again").click();
  await ends(page, "done");
  const found = await page.evaluate(() => [window.eigendrift.threads, window.eigendrift.result.digest]);
  assert.deepEqual(found, [threads, digest]);
}

/** Has the solver's worker call `mishap` when the next run reaches step 2, and starts that run. */
async function runInto(page, mishap) {
  const worker = page.workers().findLast((worker) => worker.url().includes("/worker-"));
  await worker.evaluate(`{
    const post = postMessage;
    self.postMessage = (reply) => {
      post(reply);
      if (reply.news?.step !== "simulate") return;
      self.postMessage = post;
      (${mishap})();
    };
  }`);
  await button(page, "Run again").click();
}

/** In a thread of the page: takes all the memory that its instance can get. */
function exhaustMemory() {
  const { memory, __wbindgen_malloc } = self.exportsForTest();
  for (let pages = 2 ** 16; pages >= 1; pages /= 2) {
    try {
      memory.grow(pages);
    } catch {
      // Try half as much.
    }
  }
  for (let bytes = 2 ** 24; bytes >= 2 ** 10; bytes /= 4) {
    try {
      for (;;) __wbindgen_malloc(bytes, 1);
    } catch {
      // Go on with smaller pieces.
    }
  }
}

for (const [lack, script] of [
  ["WebAssembly,", () => delete window.WebAssembly],
  ["WebAssembly SIMD", () => (WebAssembly.validate = () => false)],
]) {
  test(`a browser without ${lack.replace(",", "")} is told which ones work`, () =>
    site.visit({ prepare: (page) => page.addInitScript(script) }, (page) =>
      failsWith(page, new RegExp(`needs ${lack}.*Chrome.*Firefox.*Safari`)),
    ));
}

test("a browser whose vector instructions give wrong numbers is refused", () => {
  alter(BINDINGS, (text) => text.replace("function computesRightly() {", "$& return false;"));
  return site.visit({}, (page) => failsWith(page, /wrong numbers.*Firefox from 121, and Safari from 16\.5/));
});

test("a short run sets aside a quarter of the 2 GB that older iOS has", () => {
  const report = `WebAssembly.Memory = new Proxy(WebAssembly.Memory, {
    construct: (Memory, [limits]) => (fetch("reserved?" + limits.maximum / 16), new Memory(limits)),
  });`;
  const megabytes = [];
  host.read = async (name, url) => {
    if (name.endsWith("reserved")) return String(megabytes.push(Number(url.search.slice(1))));
    return BINDINGS.test(name) ? report + (await read(name)) : read(name);
  };
  return site.visit({ query: "?threads=2", fragment }, async (page) => {
    await ends(page, "done");
    assert.deepEqual(megabytes, [256, 256]);
  });
});

test("threads that find memory missing, as in Safari 26.2, give way to one", () => {
  const trap = 'if (self.hasPool) throw new WebAssembly.RuntimeError("Out of bounds memory access");';
  alter(BINDINGS, (text) =>
    text
      .replace(/function initThreadPool\(.*\{/, "$& self.hasPool = true;")
      .replace(/function solve\(.*\{/, `$& ${trap}`),
  );
  return site.visit({ query: "?threads=2", fragment }, async (page) => {
    await ends(page, "done");
    await runsAgain(page, 1);
  });
});

test("a browser that refuses a large shared memory gets a smaller one", () => {
  const stingy = `WebAssembly.Memory = new Proxy(WebAssembly.Memory, {
    construct(Memory, [limits]) {
      if (limits.maximum > 2048) throw new RangeError("Out of memory");
      return new Memory(limits);
    },
  });`;
  alter(BINDINGS, (text) => stingy + text);
  return site.visit({ query: "?threads=2", fragment }, async (page) => {
    await ends(page, "done");
    await runsAgain(page, 2);
  });
});

for (const threads of [2, 1]) {
  test(`running out of memory is explained and survived on ${threads} of 2 threads`, () => {
    alter(BINDINGS, (text) => `${text}\nself.exportsForTest = () => wasm;`);
    return site.visit({ isolated: threads > 1, query: "?threads=2", fragment }, async (page) => {
      await ends(page, "done");
      const requests = await runsDuring(page, async () => {
        await runInto(page, exhaustMemory);
        await ends(page, "done");
      });
      assert.deepEqual(
        [requests, (await resultOf(page)).digest],
        [1, digest],
        "it begins again with more memory",
      );
      await runInto(page, exhaustMemory);
      await failsWith(page, /ran out of memory\. Choose a lower effort/);
      await runsAgain(page, threads);

      // The page's own instance, which a fresh one replaces.
      const evaluate = () =>
        window.eigendrift.evaluate(Array(1000).fill([0.5])).then(
          (rows) => rows.length,
          (error) => error.message,
        );
      assert.match(await page.evaluate(`(${exhaustMemory})(), (${evaluate})()`), /ran out of memory/);
      while ((await page.evaluate(evaluate)) !== 1000);
      await runsAgain(page, threads);
    });
  });
}

test("a worker that ends without a word is noticed, in the pool too", () => {
  alter(/workerHelpers/, (text) => text.replace("return worker;", "return (self.poolWorker = worker);"));
  const prepare = (page) =>
    page.addInitScript(() => {
      window.Worker = class extends Worker {
        constructor(...values) {
          window.solverWorker = super(...values);
        }
      };
    });
  return site.visit({ query: "?threads=2", fragment, prepare }, async (page) => {
    await ends(page, "done");
    await runInto(page, () => {
      self.poolWorker.terminate();
      // No answer comes, as when the lost thread held a task.
      self.postMessage = () => undefined;
    });
    await failsWith(page, /ended one of the solver’s workers/);
    await runsAgain(page, 2);

    const message = await page.evaluate((request) => {
      // A thorough run gets a new worker, with more memory. Only that one is ended.
      let doomed;
      window.eigendrift.subscribe(
        ({ type }) => type === "progress" && (doomed ??= window.solverWorker).terminate(),
      );
      return window.eigendrift.run({ ...request, effort: "thorough" }).catch((error) => error.message);
    }, SMALL_RUN);
    assert.match(message, /ended one of the solver’s workers/);
    await page.evaluate((request) => window.eigendrift.run(request), SMALL_RUN);
    await runsAgain(page, 2);
  });
});

test("on plain http, a sweep outlasts a worker that falls silent", () => {
  const prepare = (page) =>
    page.addInitScript(() => {
      const { setInterval } = window;
      window.setInterval = (task, delay) => setInterval((window.rollCall = task), delay);
      window.Worker = class extends Worker {
        postMessage(order) {
          if (order.settings?.set.k !== 2) return super.postMessage(order);
          this.terminate();
          // Three minutes pass.
          for (let second = 0; second < 180; second++) window.rollCall();
        }
      };
    });
  const view = { panel: "sweep", sweepCount: 2 };
  const scene = { model: "k = 1 in [2, 3]\ndx = -k*x dt + dW", settings: { effort: "quick" }, view };
  return site.visit({ isolated: false, secure: false, fragment: linkTo(scene), prepare }, async (page) => {
    await button(page, "Start sweep").click();
    await page.getByText("k = 2 failed: The browser ended one of the solver’s workers").waitFor();
    await page.getByText("All 2 done. At k = 3, mode 1 is").waitFor();
  });
});

test("a pool whose threads trap gives way to one thread", () => {
  alter(/workerHelpers/, (text) =>
    text.replace("const pkg =", "throw new WebAssembly.RuntimeError('unreachable'); const pkg ="),
  );
  // The pool's time-out never comes, so only the thread's own report can end the wait.
  const prepare = (page) =>
    page.addInitScript(() => {
      const { setTimeout } = window;
      window.setTimeout = (task, delay) => (delay > 10_000 ? 0 : setTimeout(task, delay));
    });
  return site.visit({ query: "?threads=2", fragment, prepare }, async (page) => {
    await ends(page, "done");
    await page.getByText("Errors and fits").click();
    await page.getByText("more do not work in this browser").waitFor();
  });
});

test("the page says what it is while it downloads, and a broken one is explained", () => {
  let deliver;
  const delay = new Promise((resolve) => (deliver = resolve));
  host.read = async (name) =>
    name.endsWith(".wasm") ? (await delay, (await read(name)).subarray(0, 1000)) : read(name);
  return site.visit({}, async (page) => {
    await page.getByRole("progressbar", { name: "Loading the solver" }).waitFor();
    assert.ok(await page.getByText("noise makes them lose track of time").isVisible());
    await page.getByRole("img", { name: "Coloured dots" }).evaluate((image) => image.decode());
    deliver();
    await failsWith(page, /could not be loaded.*damaged file.*reload/);
  });
});

test("a part of the page that cannot be downloaded is explained", () =>
  site.visit({ fragment }, async (page) => {
    await ends(page, "done");
    host.read = () => undefined;
    await button(page, "Lessons").click();
    await page.locator(".update-notice", { hasText: "could not be loaded" }).waitFor();
    assert.equal(await page.getByText("could not be loaded").count(), 1);
  }));
