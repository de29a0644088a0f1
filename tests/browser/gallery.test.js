/** The menu of models. */

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { after, test } from "node:test";

import { button, ends, launch, readProjectFile } from "./harness.js";

const site = await launch();
after(site.close);

const titleOf = (file) => readProjectFile(`models/${file}`).split("\n")[0].slice(2);

test("The gallery lists every model, and runs the chosen one with its own parameters", () =>
  site.visit({}, async (page) => {
    const menu = page.getByRole("combobox", { name: "Gallery" });
    await button(page, "Quick").click();
    const files = readdirSync(new URL("../../models", import.meta.url));
    assert.deepEqual(
      (await menu.locator("option:enabled").allTextContents()).sort(),
      files.map(titleOf).sort(),
    );

    const omega = page.getByRole("spinbutton").first();
    await omega.fill("3");
    await omega.press("Enter");
    await page.waitForFunction(() => document.querySelector("input[type=range]").value === "3");
    const title = titleOf("spiral-sink.sde");
    await menu.selectOption({ label: title });
    await page.getByRole("heading", { name: title }).waitFor();
    await ends(page, "done");

    const { model, settings, lambda1 } = await page.evaluate(() => window.eigendrift.result);
    const exact = JSON.parse(readProjectFile("tests/reference/spiral-sink.json")).lambda1;
    assert.equal(model, readProjectFile("models/spiral-sink.sde"));
    assert.deepEqual([settings.effort, settings.set], ["quick", {}]);
    assert.ok(Math.hypot(lambda1.re - exact.re, lambda1.im - exact.im) < 0.1 * -exact.re);
    assert.equal(await menu.locator("option:checked").textContent(), title);
  }));
