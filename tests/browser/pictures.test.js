/** The functions, the spectrum and the check, against closed forms. */

import assert from "node:assert/strict";
import { after, test } from "node:test";

import {
  button,
  colours,
  ends,
  fragmentOf,
  launch,
  near,
  numbersIn,
  setLayer,
  showFunction,
} from "./harness.js";
import { linkTo, sceneOf } from "./links.js";

const site = await launch();
after(() => site.close());

/** Exactly, λ1 = −0.5 + 2i, Q = x + iy up to its size, and x and y have variance 1/4. */
const SINK = `
  dx = (-0.5*x - 2*y) dt + 0.5 dW1
  dy = (2*x - 0.5*y) dt + 0.5 dW2
  x in [-3, 3]
  y in [-3, 3]
  x(0) = 0.5
  y(0) = 0`;
/** The same beside a quick third state, which stays near 5 though it starts at 8. */
const THREE = `${SINK}
  dz = -3*(z - 5) dt + 0.5 dW3
  z in [1, 9]
  z(0) = 8`;

async function run(page, model, settings = {}) {
  await page.waitForFunction(() => window.eigendrift);
  await page.evaluate((request) => window.eigendrift.run(request), { model, effort: "quick", ...settings });
  await ends(page, "done");
  await colours(page);
}

async function reading(page) {
  await colours(page);
  return numbersIn(await page.locator(".reading").textContent());
}

/** The opacity of the picture under the probe's mark. */
async function opacity(page) {
  await colours(page);
  return page.locator(".surface .mark").evaluate((mark) => {
    const canvas = mark.closest(".plot").querySelector("canvas");
    const [box, dot] = [canvas, mark].map((element) => element.getBoundingClientRect());
    const { data } = canvas
      .getContext("2d")
      .getImageData(dot.x + dot.width / 2 - box.x, dot.y + dot.height / 2 - box.y, 1, 1);
    return data[3] / 255;
  });
}

async function press(page, key, times) {
  for (let time = 0; time < times; time++) await page.keyboard.press(key);
}

const cells = (page, name) => page.getByRole("row", { name }).getByRole("cell").allTextContents();

test("two states", (t) =>
  site.visit({ hasTouch: true }, async (page) => {
    await run(page, SINK, { modes: 2 });
    const probe = page.getByRole("application", { name: "Read off values" });

    await t.test("the mouse and a finger read off the phase and the modulus", async () => {
      const { width, height } = await probe.boundingBox();
      for (const [action, side] of [
        ["hover", 1],
        ["tap", -1],
      ]) {
        await probe[action]({ position: { x: width / 2 + 30 * side, y: height / 2 - 40 * side } });
        const [x, y, phase, modulus] = await reading(page);
        assert.deepEqual([Math.sign(x), Math.sign(y)], [side, side]);
        near(phase, Math.atan2(y, x), 0.1);
        near(modulus, Math.SQRT2 * Math.hypot(x, y), 0.15);
      }
    });

    await t.test("the arrow keys move the mark, and the picture fades where no path goes", async () => {
      await probe.focus();
      await page.keyboard.press("Escape");
      await press(page, "ArrowRight", 3);
      assert.deepEqual((await reading(page)).slice(0, 2), [0.45, 0]);
      assert.ok((await opacity(page)) > 0.95);
      await press(page, "ArrowRight", 14);
      await press(page, "ArrowUp", 3);
      assert.ok((await opacity(page)) < 0.5);
    });

    await t.test("a higher mode is read off as it is evaluated", async () => {
      await page.getByRole("combobox", { name: "Mode", exact: true }).selectOption("2");
      await showFunction(page, "q real");
      await probe.focus();
      await press(page, "ArrowUp", 5);
      const [x, y, re] = await reading(page);
      const [row] = await page.evaluate((point) => window.eigendrift.evaluate([point], 2), [x, y]);
      // The reading has three digits.
      near(re, row.q_re, 0.01 * Math.max(1, Math.abs(row.q_re) / 2));
      await page.getByRole("combobox", { name: "Mode", exact: true }).selectOption("1");
    });

    await t.test("the check finds the exact eigenvalue, and states its margin", async () => {
      await button(page, "Check").click();
      await page.locator(".agreement").waitFor();
      const [re, im] = numbersIn((await cells(page, /^The grid/))[0]);
      near(Math.hypot(re + 0.5, im - 2), 0, 1e-3);
      const [difference, error, uncertainty, margin] = (await cells(page, /^Q/)).map(
        (cell) => numbersIn(cell)[0],
      );
      assert.ok(difference < 10);
      near(margin / (3 * error + uncertainty), 1, 0.1);
      assert.match(
        await page.locator(".agreement").textContent(),
        /margin is 3 times the run’s error, plus the grid’s/,
      );
      assert.ok((await colours(page)).distinct > 100);
    });

    await t.test("the spectrum lists the modes, and reruns with another number of them", async () => {
      await button(page, "Spectrum").click();
      assert.ok((await colours(page)).distinct > 100);
      near(numbersIn((await cells(page, /^Mode 2/))[0])[0], -1, 0.15);
      await page.getByRole("group", { name: "Modes to compute" }).getByRole("button", { name: "1" }).click();
      await page.waitForFunction(() => window.eigendrift.result.modes.length === 1);
      assert.deepEqual(await cells(page, /^Mode 2/), []);
    });
  }));

test("three states", (t) =>
  site.visit({}, async (page) => {
    await run(page, THREE);

    await t.test("the cloud turns by keys and by dragging, and the link follows", async () => {
      const [before, link] = [await colours(page), await fragmentOf(page)];
      const turntable = page.getByRole("application", { name: "Turn the cloud" });
      await turntable.press("ArrowLeft");
      assert.notEqual((await colours(page)).checksum, before.checksum);
      await page.waitForFunction((old) => location.hash !== old, link);
      const { x, y, width } = await turntable.boundingBox();
      await page.mouse.move(x + 100, y + 100);
      await page.mouse.down();
      // A key turns it by 5°, and a drag across it by 240°.
      await page.mouse.move(x + 100 + (width * 5) / 240, y + 100);
      await page.mouse.up();
      assert.equal((await colours(page)).checksum, before.checksum);
      await page.getByRole("slider", { name: "Hide below" }).press("End");
      assert.ok((await colours(page)).distinct < before.distinct / 2);
    });

    await t.test("the cloud is drawn again after a trap", async () => {
      const turntable = page.getByRole("application", { name: "Turn the cloud" });
      const notices = () => page.locator(".picture .notice").allTextContents();
      await page.locator(".picture canvas[role=img]").evaluate((canvas) => {
        const context = canvas.getContext("2d");
        context.beginPath = () => {
          delete context.beginPath;
          throw new WebAssembly.RuntimeError("unreachable");
        };
      });
      await turntable.focus();
      await page.keyboard.down("ArrowLeft");
      await colours(page);
      assert.match((await notices()).join(), /ran out of memory or met a fault/);
      await page.keyboard.up("ArrowLeft");
      await turntable.press("ArrowRight");
      await colours(page);
      assert.deepEqual(await notices(), []);
    });

    await t.test("a slice begins where the system goes, and fades away from there", async () => {
      await button(page, "Slice").click();
      await setLayer(page, "Particles", false);
      const [slider, probe] = [
        page.getByRole("slider", { name: "z", exact: true }),
        page.locator(".surface"),
      ];
      near(Number(await slider.inputValue()), 5, 0.4);
      async function besideGridLines() {
        for (const key of ["ArrowRight", "ArrowUp"]) await probe.press(key);
        return opacity(page);
      }
      assert.ok((await besideGridLines()) > 0.95);
      await slider.press("End");
      assert.ok((await besideGridLines()) < 0.7);
      await page.getByRole("combobox", { name: "Up", exact: true }).selectOption("2");
      // The probe moves within the chart as it was last drawn.
      await colours(page);
      await probe.press("Escape");
      await probe.press("ArrowUp");
      assert.match(await page.locator(".reading").textContent(), /^x = 0 z = 5.2 /);
    });

    await t.test("the check says why there is none", async () => {
      assert.equal(await button(page, "Check").count(), 0);
      const link = linkTo({ ...sceneOf(page.url()), view: { panel: "check" } });
      await page.evaluate((link) => (location.hash = link), link);
      await page.getByText("needs a model with one or two states, and this one has 3").waitFor();
    });
  }));

test("four states", (t) =>
  site.visit({}, async (page) => {
    const model = `${THREE}\n  dw = -3*w dt + 0.5 dW4`;
    const isPressed = async (name) => (await button(page, name).getAttribute("aria-pressed")) === "true";
    await run(page, model);

    await t.test("Q begins as a projection, and P0 as a marginal along any two states", async () => {
      assert.ok(await isPressed("Projection"));
      assert.ok((await colours(page)).distinct > 100);
      await showFunction(page, "p0");
      assert.ok(await isPressed("Marginal"));
      await page.getByText("summed over the other states").waitFor();
      const before = await colours(page);
      await page.getByRole("combobox", { name: "Up", exact: true }).selectOption("2");
      assert.notEqual((await colours(page)).checksum, before.checksum);
    });

    await t.test("a link keeps that view, and one that names none shows a slice", async () => {
      const scene = sceneOf(page.url());
      assert.equal(scene.view.space, "marginal");
      await page.evaluate((link) => (location.hash = link), linkTo({ ...scene, view: {}, recorded: null }));
      await page.getByRole("slider", { name: "w", exact: true }).waitFor();
      assert.ok(await isPressed("Slice"));
    });
  }));

test("without a density, the marginals are drawn and the page says why", () =>
  site.visit({}, async (page) => {
    await run(page, `${SINK}\n  dz = -3*z dt`);
    await showFunction(page, "p phase");
    await page.locator(".stage").getByText("have no density").waitFor();
    assert.ok(await button(page, "Slice").isDisabled());
    assert.ok((await colours(page)).distinct > 100);
    const [{ p0, h_re, h_im }] = await page.evaluate(() => window.eigendrift.evaluate([[0.5, 0.5, 0]]));
    assert.equal(p0, null);
    near(Math.hypot(h_re - Math.SQRT1_2, h_im + Math.SQRT1_2), 0, 0.1);
  }));

test("a warning stands by the results that it concerns, and by no other", () =>
  site.visit({}, async (page) => {
    await run(page, "dx = -x dt + dW");
    const counts = () =>
      Promise.all(
        [".stage", ".result"].map((part) => page.locator(part).getByText("No oscillating mode").count()),
      );
    assert.deepEqual(await counts(), [1, 1]);
    await showFunction(page, "p0");
    await page.locator(".surface").press("ArrowRight");
    assert.deepEqual(await counts(), [0, 1]);
    const [x, density] = await reading(page);
    near(density, Math.exp(-x * x) / Math.sqrt(Math.PI), 0.05);
  }));
