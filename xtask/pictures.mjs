// The browser's half of `cargo xtask pictures`: node pictures.mjs URL [MODEL...], from the project's root.
import { Buffer } from "node:buffer";
import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import process from "node:process";
import { chromium } from "playwright-core";

const THUMBNAILS = "www/features/gallery/thumbnails";
/** Twice the size at which a card shows it. */
const PIXELS = 176;

const [url, ...chosen] = process.argv.slice(2);
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });

async function open(viewport, use) {
  const page = await browser.newPage({ viewport, reducedMotion: "reduce", serviceWorkers: "block" });
  page.setDefaultTimeout(0);
  await page.goto(url);
  await use(page);
  await page.close();
}

/** In the page: the large chart without its axes, as the address of a WebP image. */
async function crop(side) {
  for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
  const { offsetLeft: left, offsetTop: top, offsetWidth: width } = document.querySelector(".surface");
  const small = Object.assign(document.createElement("canvas"), { width: side, height: side });
  const context = Object.assign(small.getContext("2d"), { imageSmoothingQuality: "high" });
  context.drawImage(
    document.querySelector(".picture canvas"),
    left + 2,
    top + 2,
    width - 4,
    width - 4,
    0,
    0,
    side,
    side,
  );
  return small.toDataURL("image/webp", 0.7);
}

async function thumbnail(page, name) {
  await page.getByRole("button", { name: "Layers" }).click();
  await page.getByRole("checkbox", { name: "Particles" }).uncheck();
  const model = await readFile(`models/${name}.sde`, "utf8");
  await page.evaluate((model) => window.eigendrift.run({ model, effort: "quick" }), model);
  await page.locator(".picture[aria-busy=false]").waitFor();
  const [, image] = (await page.evaluate(crop, PIXELS)).split(",");
  await writeFile(`${THUMBNAILS}/${name}.webp`, Buffer.from(image, "base64"));
  process.stderr.write(`${name}\n`);
}

/** The demo, once its particles have had time to fill the trace. */
async function screenshot(page) {
  await page.locator("html[data-state=done]").waitFor();
  await page.getByRole("button", { name: "Play" }).click();
  await page.getByRole("img", { name: /At time 1[5-9]/ }).waitFor();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: "docs/pictures/screenshot.png" });
}

try {
  await mkdir(THUMBNAILS, { recursive: true });
  const all = (await readdir("models")).map((file) => file.replace(/\.sde$/, ""));
  // A small chart has the thick lines that a thumbnail needs.
  for (const name of chosen.length > 0 ? chosen : all)
    await open({ width: 440, height: 900 }, (page) => thumbnail(page, name));
  if (chosen.length === 0) await open({ width: 1366, height: 768 }, screenshot);
} finally {
  await browser.close();
}
