// The browser's half of `cargo xtask bench`: node page.mjs URL THREADS JOB MODEL_FILE [POINTS]
// Opens the page in a fresh Chromium, does one of `jobs`, and prints JSON. POINTS is a JSON list of points.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import process from "node:process";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";

/** Far beyond any healthy job: this only ends a hang. */
const TIMEOUT_MS = 5 * 60_000;

const [url, threads, job, modelFile, points = "[]"] = process.argv.slice(2);
const model = await readFile(modelFile, "utf8");

/** In the page, before its own scripts: keeps the latest run's events, with the seconds since it started. */
function record() {
  let start = 0;
  const keep = (event) => {
    if (event.type === "started") [start, window.recorded] = [performance.now(), []];
    window.recorded?.push({ ...event, seconds: (performance.now() - start) / 1000 });
  };
  Object.defineProperty(window, "eigendrift", {
    configurable: true,
    set(value) {
      Object.defineProperty(window, "eigendrift", { value });
      value.subscribe(keep);
    },
  });
}

/** In the page, after a run: Q at `points` from each network that the page was sent. */
async function evaluateRecord({ script, points }) {
  const { evaluate } = await import(script);
  const q = (fields, at) =>
    JSON.parse(evaluate(JSON.stringify(fields), 1, JSON.stringify(at))).map((row) => [row.q_re, row.q_im]);
  const networks = window.recorded.filter((event) => event.fields);
  const rough = window.recorded.flatMap(({ seconds, points, estimates }) => {
    const shown = points?.sketch ?? estimates;
    return shown ? [[{ seconds, q: shown.q }, q(networks.at(-1).fields, shown.points)]] : [];
  });
  return {
    rough,
    networks: networks.map(({ seconds, fields }) => ({ seconds, q: q(fields, points) })),
  };
}

/** In the page: how often the overlay that is drawn least is cleared for a new frame, in each of some `seconds`. */
async function countFrames(seconds) {
  const counts = [".picture", ".trace"].map((chart) => {
    const [context, count] = [document.querySelector(`${chart} .particles`).getContext("2d"), { frames: 0 }];
    const { clearRect } = context;
    context.clearRect = (...area) => (count.frames++, clearRect.apply(context, area));
    return count;
  });
  const start = performance.now();
  await new Promise((later) => setTimeout(later, 1000 * seconds));
  return (1000 * Math.min(...counts.map(({ frames }) => frames))) / (performance.now() - start);
}

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
const watchdog = setTimeout(() => browser.close(), TIMEOUT_MS);
const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
const requested = new Set();

async function openingRun() {
  await page.waitForSelector("html[data-state]:not([data-state=running])", { state: "attached", timeout: 0 });
  const [state, used, result] = await page.evaluate(() => [
    document.documentElement.dataset.state,
    window.eigendrift.threads,
    window.eigendrift.result,
  ]);
  assert.equal(state, "done", `the page's run ended as "${state}"`);
  assert.equal(used, Number(threads), `the page used ${used} threads, not ${threads}`);
  return result;
}

const run = () => page.evaluate((model) => window.eigendrift.run({ model }), model);
const memory = () => page.evaluate(() => window.eigendrift.memory?.());

function trace() {
  const script = [...requested].find((address) => address.endsWith("/eigendrift.js"));
  return page.evaluate(evaluateRecord, { script, points: JSON.parse(points) });
}

/** The gzipped size of every file requested so far, each counted once. */
async function download() {
  let bytes = 0;
  for (const address of requested) bytes += gzipSync(await (await fetch(address)).arrayBuffer()).length;
  return bytes;
}

const jobs = {
  /** The run that starts as the page opens, then the same again. */
  async open() {
    const result = await openingRun();
    assert.equal(result.model.trim(), model.trim(), `the page does not open with ${modelFile}`);
    assert.equal(result.settings.effort, "standard", "the page does not open at standard effort");
    assert.equal(result.seed, 1, "the page does not open with seed 1");
    const first = {
      work: result.work,
      memory: await memory(),
      trace: await trace(),
      download: await download(),
    };
    return { ...first, rerun: (await run()).work.seconds.total };
  },
  /** A model chosen after the opening run. */
  async choose() {
    await openingRun();
    const { work } = await run();
    return { work, memory: await memory(), trace: await trace() };
  },
  /** The frames in which the particles and their trace were both drawn, in a second after the opening run. */
  async frames() {
    await openingRun();
    await page.waitForSelector(".picture[aria-busy=false]");
    return { rate: await page.evaluate(countFrames, 5) };
  },
  async rate() {
    await openingRun();
    return { rate: await page.evaluate((model) => window.eigendrift.measureIntegrator(model), model) };
  },
};

try {
  page.on("pageerror", (error) => process.stderr.write(`In the page: ${error.message}\n`));
  page.context().on("request", (request) => {
    if (request.url().startsWith(url)) requested.add(request.url());
  });
  await page.addInitScript(record);
  await page.goto(`${url}?threads=${threads}`);
  process.stdout.write(JSON.stringify(await jobs[job]()));
} catch (error) {
  process.stderr.write(`${error.message.split("\n")[0]}\n`);
  process.exitCode = 1;
} finally {
  clearTimeout(watchdog);
  await browser.close();
}
