/** Kicks, the Response tab, the sliders' effects and the isostable, on a model whose answers are known. */

import assert from "node:assert/strict";
import { after, test } from "node:test";

import {
  button,
  colours,
  ends,
  launch,
  near,
  numbersIn,
  resultOf,
  savedBy,
  showFunction,
} from "./harness.js";
import { linkTo, sceneOf } from "./links.js";

const site = await launch();
after(site.close);

/** λ1 is −k + wi, Q is x + iy, and Σ is x² + y² − 1, with the rate −2k. */
const SINK = `k = 0.5 in [0.1, 1]
w = 2 in [1, 4]
dx = (-k*x - w*y) dt + sqrt(0.5) dW1
dy = (-k*y + w*x) dt + sqrt(0.5) dW2
x in [-3, 3]
y in [-3, 3]
x(0) = 1
y(0) = 0`;
const linkWith = (view, settings) =>
  linkTo({ model: SINK, settings: { effort: "quick", ...settings }, view });
const surface = (page) => page.getByRole("application");

/** The place on the screen of a point of the plane. */
async function placeOf(page, [x, y]) {
  const box = await surface(page).boundingBox();
  return { x: box.x + (box.width * (x + 3)) / 6, y: box.y + (box.height * (3 - y)) / 6 };
}

/** Asserts that the next kick to be measured moves the phase by so many `cycles`, and that Q says so too. */
async function assertShift(page, state, cycles) {
  const words = cycles > 0 ? "advanced" : "delayed";
  const caption = page.getByText(new RegExp(`to ${state}: ${words} by .* Q predicts ${words} by`));
  const [, measured, predicted] = numbersIn(await caption.textContent());
  near(measured, Math.abs(cycles), 0.02);
  near(predicted, Math.abs(cycles), 0.012);
}

test("a kick moves the phase by the angle that it turns through", (t) =>
  site.visit({ fragment: linkWith({}), hasTouch: true }, async (page) => {
    await ends(page, "done");
    await colours(page);

    await t.test("by mouse, along the nearest axis", async () => {
      const [from, to] = [await placeOf(page, [1.5, 0]), await placeOf(page, [1.7, 1.5])];
      await page.mouse.move(from.x, from.y);
      await page.mouse.down();
      await page.mouse.move(to.x, to.y, { steps: 4 });
      await page.getByText("Kick +1.5 to y").waitFor();
      await page.mouse.up();
      await assertShift(page, "y", 1 / 8);
      await page.getByRole("img", { name: "The response curve of y. Dots for your kicks: 1." }).waitFor();
    });

    await t.test("by touch", async () => {
      await button(page, "Kick").tap();
      const [from, to] = [await placeOf(page, [0, 1.5]), await placeOf(page, [1.5, 1.5])];
      const screen = await page.context().newCDPSession(page);
      const touch = (type, ...touchPoints) => screen.send("Input.dispatchTouchEvent", { type, touchPoints });
      await touch("touchStart", from);
      for (const share of [0.3, 0.6, 1])
        await touch("touchMove", { ...from, x: from.x + share * (to.x - from.x) });
      await touch("touchEnd");
      await assertShift(page, "x", -1 / 8);
    });

    await t.test("by keyboard", async () => {
      const press = async (key, times = 1) => {
        for (let count = 0; count < times; count++) await surface(page).press(key);
      };
      await press("Escape");
      await press("ArrowRight", 10);
      await press("k");
      await press("ArrowDown", 10);
      await press("Enter");
      await assertShift(page, "y", -1 / 8);
      await page.getByRole("img", { name: "The response curve of y. Dots for your kicks: 2." }).waitFor();
    });

    await t.test("the Response tab has the dots and β, and keeps its choices in the link", async () => {
      await button(page, "Response").click();
      await page.getByLabel("Response shown").selectOption("Kick y");
      const caption = await page.getByText("Your kicks are the dots (2).").textContent();
      near(numbersIn(caption.split("|β|")[1])[0], 1, 0.03);
      const before = await colours(page);
      await page.getByLabel("Zero of phase").selectOption("Phase 0 at the peak of y");
      await page.getByText("Your kicks are the dots (2).").waitFor();
      assert.notEqual((await colours(page)).checksum, before.checksum);
      assert.deepEqual(sceneOf(page.url()).view, { panel: "response", kicked: 1, peak: 1 });
    });

    await t.test("the exported curve is −√π sin ψ, counted from that peak", async () => {
      await button(page, "Export").click();
      const item = page.getByRole("region", { name: "Response curves" });
      const [header, ...rows] = String(await savedBy(item.getByRole("button", { name: "CSV" })))
        .trim()
        .split(/\r?\n/)
        .map((line) => line.split(","));
      assert.equal(rows.length, 128);
      for (const row of rows)
        near(Number(row[header.indexOf("prc_y")]), -Math.sqrt(Math.PI) * Math.sin(row[0]), 0.12);
    });
  }));

test("each slider says what it does to the period and the memory", () =>
  site.visit({ fragment: linkWith({}) }, async (page) => {
    await ends(page, "done");
    await button(page, "What each one does").click();
    const [damping, turning] = [/^\+0\.05: period/, /^\+0\.2: period/].map((text) => page.getByText(text));
    near(numbersIn(await damping.textContent()).at(-1), -10, 0.5);
    near(numbersIn(await turning.textContent())[1], -10, 0.5);
    assert.equal(sceneOf(page.url()).view.effects, true);
  }));

test("choosing the isostable computes it, and its link does so again", async () => {
  const [fragment, digest] = await site.visit({ fragment: linkWith({}) }, async (page) => {
    await ends(page, "done");
    await showFunction(page, "isostable");
    await page.waitForFunction(() => window.eigendrift.result.isostable);
    const { isostable, digest } = await resultOf(page);
    near(isostable.rate, -1, 0.03);
    const values = await page.evaluate(() =>
      window.eigendrift.evaluate([
        [0, 0],
        [0, -1],
        [1, 1],
      ]),
    );
    near(
      values.map(({ isostable }) => isostable),
      [-1, 0, 1],
      0.1,
    );
    await page.getByRole("img", { name: /^Σ/ }).waitFor();
    return [new URL(page.url()).hash, digest];
  });
  await site.visit({ fragment }, async (page) => {
    await ends(page, "done");
    assert.equal((await resultOf(page)).digest, digest);
    await page.getByRole("img", { name: /^Σ/ }).waitFor();
  });
});
