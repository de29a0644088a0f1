/** Opens dist/ in Chromium, and holds what the tests share. */

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

import { serve } from "./host.js";

const ROOT = join(import.meta.dirname, "..", "..");
/** A name for the test server that the browser does not trust, as it would not on a classroom's network. */
const INSECURE_NAME = "classroom.test";
/** Only there to end a hang: a loaded machine must not fail a test. */
export const PATIENCE_MILLISECONDS = 300_000;

export function readProjectFile(path) {
  return readFileSync(join(ROOT, path), "utf8");
}

/** The program that the environment's `variable` names, or else the first of `names` on PATH. */
export function findProgram(variable, names) {
  const paths = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)));
  return process.env[variable] ?? paths.find(existsSync);
}

/** Collects what no page may do: throw, break the content security policy, or ask another origin. */
async function watchForFaults(context, origins) {
  const faults = [];
  context.on("weberror", (error) => faults.push(error.error()));
  context.on("request", (request) => {
    const url = new URL(request.url());
    if (url.protocol !== "data:" && !origins.includes(url.origin)) faults.push(`A request went to ${url}`);
  });
  await context.addInitScript(() =>
    addEventListener("securitypolicyviolation", ({ violatedDirective, blockedURI, sample, sourceFile }) =>
      reportError(new Error(`${sourceFile} broke ${violatedDirective}: ${blockedURI} ${sample}`)),
    ),
  );
  return faults;
}

export function startChromium() {
  return chromium.launch({
    executablePath:
      findProgram("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]) ??
      assert.fail("Put Chromium on PATH or name it in CHROMIUM."),
    args: ["--disable-gpu", "--disable-quic", `--host-resolver-rules=MAP ${INSECURE_NAME} 127.0.0.1`],
  });
}

export async function launch() {
  const browser = await startChromium();
  const host = await serve();

  return {
    host,
    /**
     * Calls `use` with the page in a fresh context, then checks for faults. `prepare` gets the page before it
     * loads, and `friend` is a further origin of the test's.
     * Other options are Playwright's; unless they say otherwise, service workers are blocked and the particles wait.
     */
    async visit(
      { isolated = true, secure = true, query = "", fragment = "", prepare, friend, ...options },
      use,
    ) {
      const context = await browser.newContext({
        serviceWorkers: "block",
        reducedMotion: "reduce",
        ...options,
      });
      try {
        context.setDefaultTimeout(PATIENCE_MILLISECONDS);
        const origin = secure ? host.origin : host.origin.replace("127.0.0.1", INSECURE_NAME);
        const faults = await watchForFaults(context, [origin, friend]);
        const page = await context.newPage();
        await prepare?.(page);
        await page.goto(`${origin}/${isolated ? "isolated" : "plain"}/site/${query}${fragment}`);
        const value = await use(page);
        assert.deepEqual(faults, []);
        return value;
      } finally {
        await context.close();
      }
    },
    async close() {
      await browser.close();
      host.close();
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

export function resultOf(page) {
  return page.evaluate(() => window.eigendrift.result);
}

/** Chooses the picture of a function, such as "q modulus" or "p0". */
export function showFunction(page, key) {
  return page.getByRole("combobox", { name: "Function shown" }).selectOption(key);
}

export async function setLayer(page, name, isOn) {
  await button(page, "Layers").click();
  await page.getByRole("checkbox", { name }).setChecked(isOn);
  await page.keyboard.press("Escape");
}

/** Types into a field, and commits with Enter. */
export async function enter(field, text) {
  await field.fill(text);
  await field.press("Enter");
}

export function numberField(page, name) {
  return page.getByRole("spinbutton", { name, exact: true });
}

/** The numbers of a text, with the sign of an imaginary part. */
export function numbersIn(text) {
  return text
    .replaceAll(/− ?/g, "-")
    .match(/-?\d+(\.\d+)?(e-?\d+)?/g)
    .map(Number);
}

/** Asserts that two numbers, or two points, are less than `tolerance` apart. */
export function near(found, wanted, tolerance) {
  const distance = Math.hypot(...[wanted].flat().map((value, index) => value - [found].flat()[index]));
  assert.ok(distance < tolerance, `${found} is not within ${tolerance} of ${wanted}`);
}

/** Moves a slider without letting go. */
export function hold(slider, value) {
  return slider.evaluate((input, value) => {
    input.value = value;
    input.dispatchEvent(new Event("input", { bubbles: true }));
  }, value);
}

/** A file for a field or a chooser. */
export function fileOf(name, contents) {
  return { name, mimeType: "text/plain", buffer: Buffer.from(contents) };
}

/** Hands a file to the page's Open button. */
export function openFile(page, name, contents) {
  return page.locator("#open").setInputFiles(fileOf(name, contents));
}

/** Counts the runs that `action` starts. */
export async function runsDuring(page, action) {
  await page.evaluate(() => {
    window.runs = 0;
    window.unwatch = window.eigendrift.subscribe(({ type }) => (window.runs += type === "requested"));
  });
  await action();
  return page.evaluate(() => (window.unwatch(), window.runs));
}

/** The bytes of the file that a click on `control` saves. */
export async function savedBy(control) {
  const [file] = await Promise.all([control.page().waitForEvent("download"), control.click()]);
  return readFileSync(await file.path());
}

/** The colours of the large picture once it has been redrawn, each as one number. */
export function colours(page) {
  return page.locator(".picture:not([aria-busy=true]) canvas[role=img][width]").evaluate(async (canvas) => {
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const pixels = new Uint32Array(data.buffer);
    return {
      distinct: new Set(pixels).size,
      checksum: pixels.reduce((sum, pixel) => (31 * sum + pixel) >>> 0),
    };
  });
}

/** A run that takes very little time. */
export const SMALL_RUN = { model: "dx = -x dt + dW", effort: "quick" };

/** The link of `SMALL_RUN`, and its digest. */
export function smallLink(site) {
  return site.visit({}, async (page) => {
    const { digest } = await page.evaluate((request) => window.eigendrift.run(request), SMALL_RUN);
    return { digest, fragment: await fragmentOf(page) };
  });
}
