/** Where things stand on screens of several sizes. */

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { button, colours, ends, launch, readProjectFile } from "./harness.js";
import { linkTo } from "./links.js";

const site = await launch();
after(site.close);

const linkOf = (name, settings = {}, view = {}) =>
  linkTo({ model: readProjectFile(`models/${name}.sde`), settings: { effort: "quick", ...settings }, view });

/** Whether nothing covers an element, and no scrolling is needed to see it. */
function isInView(locator) {
  return locator.evaluate((element) => {
    const { x, width, top, bottom } = element.getBoundingClientRect();
    return [top + 2, bottom - 2].every((y) => element.contains(document.elementFromPoint(x + width / 2, y)));
  });
}

test("the demo on a laptop and on a phone", (t) =>
  site.visit({ fragment: linkOf("stuart-landau"), viewport: { width: 1366, height: 768 } }, async (page) => {
    await ends(page, "done");
    const chart = async () => (await colours(page), page.getByRole("application").boundingBox());

    await t.test("the picture is a square of at least 480 px, beside the trace", async () => {
      const { x, width, height } = await chart();
      assert.ok(width >= 480 && Math.abs(width - height) < 1, `${width} by ${height}`);
      assert.ok((await page.locator(".trace").boundingBox()).x > x + width);
      assert.ok((await page.locator(".steps").boundingBox()).height < 40);
    });

    await t.test("“What is this?” explains the picture and the steps, and links to the paper", async () => {
      await button(page, "What is this?").click();
      const sheet = page.getByRole("dialog");
      assert.match(await sheet.textContent(), /Each dot.*The white lines.*The five steps/);
      assert.equal(await sheet.locator("ol li").count(), 5);
      const links = await sheet
        .getByRole("link")
        .evaluateAll((all) => all.map((it) => it.getAttribute("href")));
      assert.deepEqual(links, ["manual/index.html", "https://arxiv.org/abs/2508.20339"]);
      await page.keyboard.press("Escape");
    });

    await t.test("a phone shows the picture and the sliders together", async () => {
      await page.setViewportSize({ width: 360, height: 640 });
      await page.locator(".stage .parameters").waitFor();
      const [{ y, height }, sliders] = [await chart(), await page.getByRole("slider").all()];
      assert.equal(sliders.length, 2);
      for (const slider of sliders) assert.ok(await isInView(slider));
      assert.ok((await sliders[0].boundingBox()).y - (y + height) < 60);
    });

    await t.test("a reading stays clear of the colour bar", async () => {
      const { x, width } = await chart();
      await page.getByRole("application").hover({ position: { x: 21, y: 33 } });
      const right = await page
        .locator(".reading span")
        .last()
        .evaluate((it) => it.getBoundingClientRect().right);
      assert.ok(right <= x + width + 1);
    });
  }));

test("on a low screen, a long model leaves Stop and the eigenvalue in view", () =>
  site.visit(
    { fragment: linkOf("morris-lecar-pair", { effort: "standard" }), viewport: { width: 1366, height: 650 } },
    async (page) => {
      await page.getByText(/^Step \d of/).waitFor();
      assert.ok((await isInView(button(page, "Stop"))) && (await isInView(page.locator(".eigenvalue"))));
    },
  ));

test("on a low screen, the spectrum of five modes has room", () =>
  site.visit(
    { fragment: linkOf("spiral-sink", {}, { panel: "spectrum" }), viewport: { width: 1366, height: 650 } },
    async (page) => {
      await button(page.getByRole("group", { name: "Modes to compute" }), "5").click();
      await page.getByRole("row", { name: /^Mode 4/ }).waitFor();
      const { height } = await page.locator(".picture").boundingBox();
      assert.ok(height > 350, `${height} px`);
    },
  ));
