/** The Share dialog, and what a teacher can add to a link. */

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { after, test } from "node:test";
import jsQR from "jsqr";

import { button, ends, fragmentOf, launch, readProjectFile, setLayer } from "./harness.js";
import { linkTo, sceneOf } from "./links.js";

const site = await launch();
after(site.close);

const scene = { model: readProjectFile("models/spiral-sink.sde"), settings: { effort: "quick" } };
const MARKUP = `"><img src=x onerror=alert(1)> &amp; <b>'bold'</b>`;

const field = (page, name) => page.getByRole("textbox", { name, exact: true });

/** Text that does not compress. */
function noise(length) {
  return createHash("shake256", { outputLength: length }).digest("base64url").slice(0, length);
}

/** What a camera would read from a screenshot of the QR code. */
async function scan(page) {
  const png = await page.locator(".qr svg").screenshot();
  const { pixels, width, height } = await page.evaluate(async (base64) => {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    const image = await createImageBitmap(new Blob([bytes]));
    const { width, height } = image;
    const context = new OffscreenCanvas(width, height).getContext("2d");
    context.drawImage(image, 0, 0);
    return { pixels: new Uint8Array(context.getImageData(0, 0, width, height).data.buffer), width, height };
  }, png.toString("base64"));
  return jsQR(Uint8ClampedArray.from(pixels), width, height, { inversionAttempts: "dontInvert" })?.data;
}

/** How the two files of a figure compare, in blocks that blur the type. */
function sideBySide(page, files) {
  const addresses = files.map(
    (file, index) => `data:image/${["png", "svg+xml"][index]};base64,${file.toString("base64")}`,
  );
  return page.evaluate(async (addresses) => {
    const blocks = async (src) => {
      const image = Object.assign(new Image(), { src });
      await image.decode();
      const [sheet, small] = [new OffscreenCanvas(1200, 900), new OffscreenCanvas(40, 30)].map((canvas) =>
        canvas.getContext("2d"),
      );
      sheet.drawImage(image, 0, 0, 1200, 900);
      small.imageSmoothingQuality = "high";
      small.drawImage(sheet.canvas, 0, 0, 40, 30);
      return small.getImageData(0, 0, 40, 30).data;
    };
    const [png, svg] = await Promise.all(addresses.map(blocks));
    return {
      corners: [png, svg].map((pixels) => [...pixels.slice(0, 4)]),
      difference: png.reduce((sum, value, index) => sum + Math.abs(value - svg[index]), 0) / png.length,
    };
  }, addresses);
}

test("The link, its QR code, the embed snippet and the figure", () =>
  site.visit(
    { fragment: linkTo(scene), colorScheme: "dark", permissions: ["clipboard-read"] },
    async (page) => {
      await ends(page, "done");
      await button(page, "Share").click();
      await field(page, "Title").fill(MARKUP);
      await page.getByRole("checkbox", { name: "Gallery" }).check();
      const link = await field(page, "Link").inputValue();
      assert.equal(link, page.url());
      assert.deepEqual(sceneOf(link).view, { title: MARKUP, hide: ["gallery"] });
      assert.ok(await page.getByText("is your own computer").isVisible());

      // Plain http has no clipboard API.
      await page.evaluate(() => {
        window.clipboard = navigator.clipboard;
        Object.defineProperty(navigator, "clipboard", { value: undefined });
      });
      await button(page, "Copy link").click();
      await button(page, "Copied").waitFor();
      assert.equal(await page.evaluate(() => window.clipboard.readText()), link);

      await button(page, "Enlarge the QR code").click();
      assert.ok((await page.locator(".qr svg").boundingBox()).height > 0.9 * page.viewportSize().height);
      assert.equal(await scan(page), link);
      await button(page, "Shrink the QR code").click();

      const course = await page.context().newPage();
      await course.setContent(await field(page, "Embed in a web page").inputValue());
      const embedded = await course.evaluate(() =>
        [...document.body.childNodes].map(({ nodeName, src, title }) => [nodeName, src, title]),
      );
      assert.deepEqual(embedded, [["IFRAME", link, MARKUP]]);
      await button(course.frameLocator("iframe"), "Stop").waitFor();
      await course.close();

      await button(page, "Close").click();
      await setLayer(page, "Particles", false);
      await button(page, "Export").click();
      const files = [];
      for (const format of ["PNG", "SVG"]) {
        const [saved] = await Promise.all([page.waitForEvent("download"), button(page, format).click()]);
        assert.equal(saved.suggestedFilename(), `eigendrift.${format.toLowerCase()}`);
        files.push(await readFile(await saved.path()));
      }
      const { corners, difference } = await sideBySide(page, files);
      assert.ok(Math.min(...corners.flat()) > 250, "the paper is white in the dark theme too");
      assert.ok(difference < 3, `the PNG differs from the SVG by ${difference} of 255`);

      await button(page, "Close").click();
      await button(page, "Share").click();
      const warning = page.getByText("Some mail and chat programs");
      assert.equal(await warning.count(), 0);
      await field(page, "Note").fill(noise(1500));
      await warning.waitFor();
      assert.equal(await page.locator(".qr").count(), 1);
      await field(page, "Note").fill(noise(3000));
      await page.getByText("too long for a QR code").waitFor();

      const caution = page.getByText("Others will be refused this link");
      assert.equal(await caution.count(), 0);
      await page.evaluate((model) => {
        window.eigendrift.run({ model, choices: { adam_iterations: 300_000 } }).catch(() => undefined);
      }, scene.model);
      assert.match(await caution.textContent(), /iterations of Adam/);
    },
  ));

test("A link's title and note are only text, are marked as its author's, and fit a phone", () => {
  const view = {
    title: MARKUP,
    note: `${MARKUP}\n${"W".repeat(3000)}`,
    hide: ["steps", "gallery", "tabs", 7],
  };
  return site.visit(
    { fragment: linkTo({ ...scene, view }), viewport: { width: 360, height: 740 } },
    async (page) => {
      const band = page.getByRole("region", { name: "From the link’s author" });
      assert.equal(await band.getByRole("heading").textContent(), view.title);
      assert.equal(await band.locator("blockquote p").textContent(), view.note);
      assert.equal(await band.locator("img, b").count(), 0);
      assert.match(await band.textContent(), /not from eigendrift/);
      assert.ok((await band.boundingBox()).height < 250);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);

      const controls = [button(page, "Gallery"), page.locator(".steps"), page.locator(".tabs")];
      const visible = () => Promise.all(controls.map((control) => control.isVisible()));
      assert.deepEqual(await visible(), [false, false, false]);
      await button(page, "Show hidden controls").click();
      assert.deepEqual(await visible(), [true, true, true]);
      await button(page, "Dismiss").click();
      assert.equal(sceneOf(await fragmentOf(page)).view, undefined);

      const odd = linkTo({
        ...scene,
        view: { title: { a: 1 }, note: 5, hide: "steps", lesson: { name: "constructor" } },
      });
      await page.evaluate((fragment) => (location.hash = fragment), odd);
      await page.getByText("a lesson that is not here").waitFor();
      assert.deepEqual([await band.count(), await visible()], [0, [true, true, true]]);
    },
  );
});
