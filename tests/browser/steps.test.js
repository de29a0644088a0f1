/** The five steps' panels and the lemma, on a spiral sink, whose answers are known. */

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { button, colours, ends, launch, near, numbersIn } from "./harness.js";

const site = await launch();
after(site.close);

/** λ1 is −0.5 + 2i, and Q is x − iy. */
const SINK = `dx = (-0.5*x + 2*y) dt + sqrt(0.5) dW1
dy = (-0.5*y - 2*x) dt + sqrt(0.5) dW2
x in [-3, 3]
y in [-3, 3]
x(0) = 1
y(0) = 0`;

const solve = (page, model) =>
  page.evaluate((model) => window.eigendrift.run({ model, effort: "quick" }), model);
const digestOf = (page) => page.evaluate(() => window.eigendrift.result.digest);
const openStep = (page, number) =>
  page
    .locator(".steps button")
    .nth(number - 1)
    .click();
const plot = (page) => page.locator(".picture").getByRole("img");

/** The plot's text alternative, once it holds `words`. */
async function described(page, words) {
  await page.getByRole("img", { name: words }).waitFor();
  return plot(page).getAttribute("aria-label");
}

test("the teaching panels", (t) =>
  site.visit({}, async (page) => {
    await page.waitForFunction(() => window.eigendrift);
    const { digest } = await solve(page, SINK);

    await t.test("step 2's density spreads", async () => {
      await openStep(page, 2);
      const text = await described(page, /paths from one point/);
      const shares = [...text.matchAll(/([\d.]+)% at time/g)].map((match) => Number(match[1]));
      assert.equal(shares.length, 4);
      assert.ok(shares[0] < shares[1] && shares[1] < shares[2] && shares[3] > 10 * shares[0], text);
    });

    await t.test("step 3's window follows the mouse and the keys, and refits", async () => {
      await openStep(page, 3);
      const start = page.getByRole("slider", { name: "Start of the forward window" });
      const cells = () =>
        page
          .getByRole("row", { name: /^forward/ })
          .getByRole("cell")
          .allTextContents();
      const slice = async () => Number(await start.getAttribute("aria-valuenow"));
      const [first, [, own], picture] = [await slice(), await cells(), await colours(page)];

      const { x, y, width, height } = await start.boundingBox();
      await start.hover();
      await page.mouse.down();
      await page.mouse.move(x + width / 2 + 150, y + height / 2, { steps: 3 });
      await page.mouse.up();
      assert.ok((await slice()) > first + 2);
      await start.press("End");
      const [refitted, kept] = await cells();
      assert.equal(kept, own);
      assert.notEqual(refitted, own);
      near(numbersIn(refitted), [-0.5, 2], 0.3);
      assert.notEqual((await colours(page)).checksum, picture.checksum);

      for (let now = await slice(); now > first; now--) await start.press("ArrowLeft");
      assert.deepEqual(await cells(), [own, own], "the run's window gives the run's fit");
      await start.press("Home");
      assert.equal(await slice(), 1);
      await button(page, "Reset windows").click();
      assert.equal(await slice(), first);
    });

    await t.test("step 4 is compared with the network, and leads to the lemma", async () => {
      await openStep(page, 4);
      const [difference] = numbersIn(await described(page, /differ by/));
      assert.ok(difference > 0.1 && difference < 30, `${difference}%`);
      assert.equal(await button(page, "Bias and noise").count(), 0);
      await button(page, "Where does the error come from?").click();
      const [measured, predicted] = numbersIn(await described(page, /is least/)).slice(-2);
      assert.ok(Math.abs(measured / predicted - 1) < 0.35, `${measured}% against ${predicted}%`);
      await button(page, "Slices").click();
      await described(page, /with \d+ slices/);
      assert.equal(await button(page, "Bias and noise").getAttribute("aria-pressed"), "true");
      assert.equal(await digestOf(page), digest);
    });

    await t.test("step 5's switch shows what the operator term buys", async () => {
      await openStep(page, 5);
      await page.getByRole("switch", { name: "Use the operator term" }).uncheck();
      // The comparison outlasts a look at another step, during which the run ends.
      await openStep(page, 1);
      await ends(page, "done");
      await openStep(page, 5);
      const [using, without] = numbersIn(await page.getByText(/with it, and/).textContent());
      assert.ok(without > 2 * using, `${using}% and ${without}%`);
      await page.getByRole("switch", { name: "Use the operator term" }).check();
      await ends(page, "done");
      assert.equal(await digestOf(page), digest);
    });
  }));
