/** The gallery of models. */

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { after, test } from "node:test";

import { button, ends, fragmentOf, launch, near, readProjectFile, resultOf } from "./harness.js";
import { linkTo } from "./links.js";

const site = await launch();
after(site.close);

const models = readdirSync(new URL("../../models", import.meta.url)).map((file) =>
  readProjectFile(`models/${file}`),
);
const titleOf = (text) => text.split("\n")[0].slice(2);
const commentOf = (text, key) => new RegExp(`^# ${key}: (.+)`, "m").exec(text)[1];

/** Room for the page's own address, before the fragment. */
const ADDRESS_LENGTH = 100;

test("The gallery describes every model, and runs the chosen one with its own parameters", () =>
  site.visit({}, async (page) => {
    await button(page, "Quick").click();
    const omega = page.getByRole("spinbutton").first();
    await omega.fill("3");
    await omega.press("Enter");
    await page.waitForFunction(() => document.querySelector("input[type=range]").value === "3");

    await button(page, "Gallery").click();
    const cards = page.getByRole("dialog", { name: "Gallery" }).getByRole("listitem");
    await cards.first().waitFor();
    const shown = await cards.allTextContents();
    assert.equal(shown.length, models.length);
    const groups = new Set(models.map((text) => commentOf(text, "Group")));
    assert.deepEqual(new Set(await page.locator("dialog h3").allTextContents()), groups);
    const drawn = await cards
      .locator("img")
      .evaluateAll((images) => Promise.all(images.map((it) => it.decode().then(() => it.src))));
    assert.equal(new Set(drawn).size, models.length, "`cargo xtask pictures` makes a model's thumbnail");
    for (const text of models) {
      const states = (text.match(/^d\w+ = /gm) ?? text.match(/^\w+\(0\) = /gm)).length;
      const card = `${titleOf(text)} ${commentOf(text, "Why")} ${states} states · ${commentOf(text, "Source")}`;
      assert.ok(shown.includes(card), card);
    }

    const sink = readProjectFile("models/spiral-sink.sde");
    await cards.filter({ hasText: titleOf(sink) }).click();
    await page.getByRole("heading", { name: titleOf(sink) }).waitFor();
    await ends(page, "done");
    const { model, settings, lambda1 } = await page.evaluate(() => window.eigendrift.result);
    const exact = JSON.parse(readProjectFile("tests/reference/spiral-sink.json")).lambda1;
    assert.equal(model, sink);
    assert.deepEqual([settings.effort, settings.set], ["quick", {}]);
    assert.ok(Math.hypot(lambda1.re - exact.re, lambda1.im - exact.im) < 0.1 * -exact.re);
    assert.ok(await page.getByRole("paragraph").getByText(commentOf(sink, "Why")).isVisible());

    // The page writes each link anew, with its own compression and every setting.
    const recorded = { ...lambda1, digest: "3f9c1d7e5a2b8046".repeat(4) };
    for (const text of models) {
      const edited = `${text}gain = 0.3719 in [0.01, 2.5]\nforcing(q) = gain*tanh(q/7.25) - 0.013*q^3\n`;
      const written = linkTo({ model: edited, view: { field: "p", part: "modulus" }, recorded });
      await page.evaluate((fragment) => (location.hash = fragment), written);
      await page.waitForFunction((fragment) => location.hash !== fragment, written);
      const { length } = await fragmentOf(page);
      // Compression cannot bring a text as long as the channel model's under 2000.
      const most = text.length < 3000 ? 2000 : 2600;
      assert.ok(length > 300 && length + ADDRESS_LENGTH < most, `${titleOf(text)}: ${length}`);
    }
  }));

test("A preset sets its values, and puts the others back", () => {
  const model = "k = 1 in [1, 5]\ns = 1\npreset slow: k = 1\npreset very quick: k = 4\ndx = -k*x dt + s dW";
  return site.visit(
    { fragment: linkTo({ model, settings: { effort: "quick", set: { s: 2 } } }) },
    async (page) => {
      const pressed = () =>
        page.getByRole("group", { name: "Preset" }).locator("[aria-pressed=true]").allTextContents();
      await ends(page, "done");
      assert.deepEqual(await pressed(), []);
      await button(page, "very quick").click();
      await ends(page, "done");
      const { settings, lambda1 } = await resultOf(page);
      near(lambda1.re, -4, 0.1);
      assert.deepEqual([settings.set, await pressed()], [{ k: 4 }, ["very quick"]]);
      await button(page, "Reset the parameters").click();
      assert.deepEqual(await pressed(), ["slow"]);
    },
  );
});
