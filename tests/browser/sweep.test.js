/** The Sweep panel, on a model whose eigenvalue is known. */

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { button, ends, fragmentOf, launch, savedBy, SMALL_RUN } from "./harness.js";

const site = await launch();
after(() => site.close());

/** λ1 = −k + 2i. There is no noise at k = 0.5, so that value fails. */
const MODEL = `k = 0.25 in [0.25, 0.75]
dx = (-k*x - 2*y) dt + (k - 0.5) dW1
dy = (2*x - k*y) dt + (k - 0.5) dW2`;

async function table(page) {
  const [header, ...lines] = String(await savedBy(button(page, "Download CSV")))
    .trim()
    .split("\n");
  assert.equal(header, "k,mode,re,im,error");
  return lines.map((line) => line.split(",").map(Number));
}

async function enter(page, name, value) {
  await page.getByRole("spinbutton", { name, exact: true }).fill(value);
  await page.keyboard.press("Tab");
}

test("a sweep is plotted, survives a failure, a stop and a reload, and belongs to its model", async () => {
  await site.visit({}, async (page) => {
    const run = (request) => page.evaluate((it) => window.eigendrift.run(it), request);
    const notes = page.getByRole("group", { name: "Notes on the sweep" });
    await run({ model: MODEL, effort: "quick" });
    await button(page, "Sweep").click();
    await enter(page, "values", "3");
    await enter(page, "to", "0.25");
    await button(page, "Start sweep").click();
    assert.match(await page.getByRole("alert").textContent(), /too close/);

    await enter(page, "to", "0.75");
    await button(page, "Start sweep").click();
    await notes.getByText("All 3 done").waitFor();
    assert.match(await notes.textContent(), /k = 0.5 failed/);
    const rows = await table(page);
    assert.deepEqual(
      rows.map(([k, mode]) => [k, mode]),
      [0.25, 0.75].map((k) => [k, 1]),
    );
    for (const [k, , re, im] of rows) assert.ok(Math.hypot(re + k, im - 2) < 0.02 * k);
    await page.getByRole("img", { name: "The aligned Q of mode 1 at k = 0.75." }).waitFor();
    assert.equal(await page.getByText("No picture").count(), 0);

    await button(page, "Export").click();
    await button(page.getByRole("group", { name: "Figure to save" }), "Q").click();
    const [figure] = await Promise.all([page.waitForEvent("download"), button(page, "SVG").click()]);
    assert.equal(figure.suggestedFilename(), "eigendrift-q.svg");
    await button(page, "Close").click();

    await run({ model: MODEL, effort: "quick", set: { k: 0.5 } }).catch(() => undefined);
    await ends(page, "failed");
    assert.match((await page.locator(".stage").getByRole("alert").allTextContents()).join(), /noise/);
    await button(page, "Edit").click();
    await page.getByRole("textbox", { name: "Model text" }).pressSequentially("(");
    await page.locator(".picture").getByText("earlier text").waitFor();
    await button(page, "Revert").click();

    await button(page, "Open as the run").click();
    await ends(page, "done");
    assert.equal(await page.evaluate(() => window.eigendrift.result.lambda1.re), rows[1][2]);
    await page.getByRole("slider", { name: "Value shown" }).press("ArrowLeft");
    await page.getByText("This value failed.").waitFor();

    await enter(page, "values", "100");
    await button(page, "Start sweep").click();
    await button(page, "Open as the run").click();
    await notes.getByText(/[3-9] of 100/).waitFor();
    await button(page, "Stop sweep").click();
    await notes.getByText("Stopped after").waitFor();
    assert.deepEqual((await table(page))[0], rows[0]);

    await run({ model: MODEL, effort: "quick", seed: 2 });
    await page.getByText("Sweep with earlier settings").waitFor();
    const fragment = await fragmentOf(page);
    await run(SMALL_RUN);
    await page.getByText("This model has no parameter to sweep.").waitFor();

    await page.evaluate((hash) => (location.hash = hash), fragment);
    await page.reload();
    await ends(page, "done");
    assert.equal(await page.getByRole("spinbutton", { name: "values" }).inputValue(), "100");
    assert.ok(await button(page, "Start sweep").isVisible());
    await page.getByText("The reload kept the eigenvalues").waitFor();
    assert.deepEqual((await table(page))[0], rows[0]);
  });
});
