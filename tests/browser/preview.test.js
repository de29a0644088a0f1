/** The preview that follows a slider, and what must not depend on it. */

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { colours, ends, fragmentOf, hold, launch, readProjectFile, resultOf } from "./harness.js";

const site = await launch();
after(site.close);

test("a preview follows the slider, and leaves no trace in the result or the link", () =>
  site.visit({ query: "?threads=2" }, async (page) => {
    await ends(page, "done");
    const [first, fragment, picture] = [await resultOf(page), await fragmentOf(page), await colours(page)];
    const [slider, badge] = [page.getByRole("slider", { name: "omega" }), page.locator(".badge")];

    for (const value of [2.2, 2.5, 2.8, 3]) await hold(slider, value);
    await badge.getByText("Preview at ω = 3", { exact: true }).waitFor();
    // The oscillator turns at the same rate at every radius, so ω is the eigenvalue's imaginary part.
    const shown = await page.locator(".eigenvalue").textContent();
    assert.ok(Math.abs(Number(/([\d.]+)i/.exec(shown)[1]) - 3) < 0.05, shown);
    await hold(page.getByRole("slider", { name: "D" }), 0.2);
    await badge.getByText("Preview at D = 0.2").waitFor();
    assert.notEqual((await colours(page)).checksum, picture.checksum);
    assert.deepEqual(await resultOf(page), first);
    assert.equal(await fragmentOf(page), fragment);

    const outlasted = page.evaluate(
      () =>
        new Promise((resolve) => {
          window.eigendrift.subscribe(({ type }) => {
            if (type === "estimates") resolve(document.querySelector(".badge") !== null);
          });
        }),
    );
    await page.getByRole("slider", { name: "D" }).dispatchEvent("change");
    assert.ok(await outlasted, "the preview went before the run had a network");
    await ends(page, "done");
    assert.equal(await badge.count(), 0);

    const { digest, model, settings } = await resultOf(page);
    assert.equal(settings.set.D, 0.2);
    const fresh = await site.visit({}, (other) =>
      other.evaluate((request) => window.eigendrift.run(request), { model, ...settings }),
    );
    assert.equal(digest, fresh.digest);
  }));

test("modes, recipe and choices reach the solver, whose memory can be read", () =>
  site.visit({}, async (page) => {
    const run = (request) => page.evaluate((request) => window.eigendrift.run(request), request);
    const model = readProjectFile("models/stuart-landau.sde");
    const report = await run({ model, effort: "quick", modes: 2, choices: { training_points: 700 } });
    assert.equal(report.modes.length, 2);
    assert.equal(report.choices.training_points, 700);
    await assert.rejects(run({ model, recipe: "soup" }), /soup.*paper/);

    const bytes = await page.evaluate(() => window.eigendrift.memory());
    assert.ok(bytes > 2 ** 21 && bytes % 2 ** 16 === 0, `${bytes} bytes`);
  }));
