// The browser's half of `cargo xtask bench`: node page.mjs URL THREADS JOB POINTS MODEL_FILE...
// Opens the page in a fresh Chromium, does one of `jobs`, and prints JSON. POINTS is a JSON list of points.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import process from "node:process";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";

/** Far beyond any healthy job: this only ends a hang. */
const TIMEOUT_MS = 15 * 60_000;

const [url, threads, job, points, ...files] = process.argv.slice(2);
const models = await Promise.all(files.map((file) => readFile(file, "utf8")));
const [model] = models;

/** In the page, before its own scripts: keeps the latest run's events, with the seconds since navigation. */
function record() {
  const keep = (event) => {
    if (event.type === "started") window.recorded = [];
    window.recorded?.push({ ...event, seconds: performance.now() / 1000, date: Date.now() });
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
  const networks = window.recorded.filter((event) => event.fields);
  return networks.map(({ seconds, fields }) => ({
    seconds: seconds - window.recorded[0].seconds,
    q: JSON.parse(evaluate(JSON.stringify(fields), 1, points)).map((row) => [row.q_re, row.q_im]),
  }));
}

/** In the page: the previews shown in each of some `seconds`, while `slider` goes to and fro, a stop in each frame. */
async function countPreviews(slider, seconds) {
  const [from, stop, start] = [slider.valueAsNumber, (slider.max - slider.min) / 200, performance.now()];
  let [count, label] = [0, undefined];
  for (let frame = 0; performance.now() - start < 1000 * seconds; frame++) {
    slider.value = from + stop * Math.abs(((frame + 20) % 80) - 40) - 20 * stop;
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    await new Promise(requestAnimationFrame);
    const shown = document.querySelector(".badge")?.textContent;
    [count, label] = [count + (shown !== label), shown];
  }
  return (1000 * count) / (performance.now() - start);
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
/** When each address was first asked for. */
const requested = new Map();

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

const run = (model) => page.evaluate((model) => window.eigendrift.run({ model }), model);

/** The gzipped size of every file requested before `date`, each counted once. */
async function download(date) {
  let bytes = 0;
  for (const [address, asked] of requested) {
    if (asked < date) bytes += gzipSync(await (await fetch(address)).arrayBuffer()).length;
  }
  return bytes;
}

const jobs = {
  /** The run that starts as the page opens, then the same again. */
  async open() {
    const result = await openingRun();
    assert.equal(result.model.trim(), model.trim(), `the page does not open with ${files[0]}`);
    assert.equal(result.settings.effort, "standard", "the page does not open at standard effort");
    assert.equal(result.seed, 1, "the page does not open with seed 1");
    const events = await page.evaluate(() =>
      window.recorded.map(({ type, seconds, date }) => ({ type, seconds, date })),
    );
    const end = events.at(-1);
    const answer = events.find(({ type }) => type === "answer") ?? end;
    const first = { answer: answer.seconds, end: end.seconds, download: await download(end.date) };
    // By then the browser has stored the site, and optimised the solver.
    await page.waitForSelector("html[data-offline]", { state: "attached" });
    await run(model);
    return { ...first, rerun: (await run(model)).work.seconds.total };
  },
  /** A model chosen after the opening run. */
  async choose() {
    await openingRun();
    await run(model);
    const script = [...requested.keys()].find((address) => address.endsWith("/eigendrift.js"));
    return { trace: await page.evaluate(evaluateRecord, { script, points }) };
  },
  /** One model after another. */
  async gallery() {
    await openingRun();
    const seconds = {};
    for (const [index, file] of files.entries()) {
      seconds[basename(file, ".sde")] = (await run(models[index])).work.seconds.total;
    }
    return { seconds, memory: await page.evaluate(() => window.eigendrift.memory()) };
  },
  async previews() {
    await openingRun();
    await run(model);
    return { rate: await page.locator(".parameters [type=range]").first().evaluate(countPreviews, 4) };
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
    if (request.url().startsWith(url) && !requested.has(request.url())) requested.set(request.url(), Date.now());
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
