/** The particles, their trace and the plane of Q, on models whose answers are known. */

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { button, colours, ends, launch, near, numbersIn, readProjectFile, savedBy } from "./harness.js";
import { linkTo, sceneOf } from "./links.js";

const site = await launch();
after(site.close);

/** λ1 is −0.5 + 2i, and Q is x − iy. */
const SINK = `dx = (-0.5*x + 2*y) dt + sqrt(0.5) dW1
dy = (-0.5*y - 2*x) dt + sqrt(0.5) dW2
x in [-3, 3]
y in [-3, 3]
x(0) = 1
y(0) = 0`;
/** λ1 is −1, and Q is x. */
const WELL = "dx = -x dt + sqrt(2) dW1\nx in [-4, 4]\nx(0) = 1";

const solve = (page, model) =>
  page.evaluate((model) => window.eigendrift.run({ model, effort: "quick" }), model);
const surface = (page) => page.getByRole("application");

/** The time, the mean of Q and its prediction, once the plane's text alternative holds `words`. */
async function reading(page, words = /At time/) {
  await colours(page);
  return numbersIn(await page.getByRole("img", { name: words }).getAttribute("aria-label"));
}

/** Plays until time 1 or a little later. */
async function play(page) {
  await button(page, "Play").click();
  await reading(page, /At time [1-9]/);
  await button(page, "Pause").click();
  return reading(page);
}

/** Clicks at these shares of the large chart, from its lower left. */
async function releaseAt(page, across, up, action = "click") {
  const { width, height } = await surface(page).boundingBox();
  await surface(page)[action]({ position: { x: across * width, y: (1 - up) * height } });
}

/** How much of a chart's moving layer is painted. */
function painted(page, chart) {
  return page.locator(`${chart} canvas.particles`).evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return new Uint32Array(data.buffer).filter(Boolean).length;
  });
}

/** The height of the mean's line at the trace's present, as a share of the chart. The line is the only ink there. */
function meanInTrace(page) {
  return page.locator(".trace canvas.particles").evaluate((canvas) => {
    const column = canvas
      .getContext("2d")
      .getImageData(Math.round(canvas.width / 1.04) - 9, 0, 1, canvas.height).data;
    const isInk = (row) => column[4 * row + 3] > 200 && column[4 * row] + column[4 * row + 2] < 110;
    const rows = Array.from({ length: canvas.height }, (_, row) => row).filter(isInk);
    return 1 - (rows[0] + rows.at(-1) + 1) / 2 / canvas.height;
  });
}

test("the page opens on particles that move before the run has ended", () =>
  site.visit({ reducedMotion: "no-preference" }, async (page) => {
    await page.waitForFunction(() => window.eigendrift);
    await page.evaluate((model) => {
      window.eigendrift.run({ model, effort: "thorough" }).catch(() => undefined);
    }, readProjectFile("models/van-der-pol.sde"));
    await page.getByText(/^Each dot is one noisy copy, coloured by its phase\. Click/).waitFor();
    await page.waitForFunction(() => {
      const canvas = document.querySelector(".picture canvas.particles");
      const pictures = (window.pictures ??= new Set()).add(canvas.toDataURL());
      return pictures.size > 5 || document.documentElement.dataset.state !== "running";
    });
    await button(page, "Stop").click();
    await ends(page, "stopped");
  }));

test("particles on a spiral sink", (t) =>
  site.visit({ hasTouch: true }, async (page) => {
    await page.waitForFunction(() => window.eigendrift);
    await solve(page, SINK);

    await t.test("the result leads with its meaning, and folds the rest away", async () => {
      assert.equal(
        await page.locator(".meaning").textContent(),
        "Period 3.14 · forgets its phase in about one cycle",
      );
      assert.equal(await page.getByText("Forward fit").isVisible(), false);
      await page.getByText("Errors and fits").click();
      assert.ok(await page.getByText("Threads").isVisible());
    });

    await t.test("they wait under reduced motion, and start where a tap or the keys say", async () => {
      near(await reading(page), [0, 1, 0], 0.05);
      await releaseAt(page, 0.5, 0.75, "tap");
      near(await reading(page), [0, 0, -1.5], 0.08);
      for (let press = 0; press < 10; press++) await surface(page).press("ArrowLeft");
      await surface(page).press("Enter");
      near(await reading(page), [0, -1.5, -1.5], 0.08);
    });

    await t.test("their mean spirals in as the closed form says, and so does the trace's", async () => {
      const [time, ...values] = await play(page);
      const exact = (time) => {
        const [size, angle] = [1.5 * Math.SQRT2 * Math.exp(-0.5 * time), 2 * time - 0.75 * Math.PI];
        return [size * Math.cos(angle), size * Math.sin(angle)];
      };
      near(values.slice(0, 2), exact(time), 0.18);
      near(values.slice(2), exact(time), 0.08);
      assert.ok((await painted(page, ".picture")) > 3000 && (await painted(page, ".plane")) > 1000);

      // The trace shows five beats of 3, and is read 9 pixels before its present.
      const { width } = await page.locator(".trace canvas.particles").boundingBox();
      const [x, minusY] = exact(time - (8.5 * 15 * 1.04) / width);
      near(6 * (await meanInTrace(page)) - 3, x, 0.4);
      await page.getByLabel("State of the trace").selectOption("1");
      await colours(page);
      near(6 * (await meanInTrace(page)) - 3, -minusY, 0.4);
      assert.equal(sceneOf(page.url()).view.trace, 1);
    });

    await t.test("a saved figure holds them on request", async () => {
      await button(page, "Export").click();
      const figure = (format) => savedBy(button(page, format));
      assert.ok(!(await figure("SVG")).includes(`id="particles"`));
      await page.getByRole("dialog").getByRole("checkbox", { name: "Particles" }).check();
      const before = [await figure("PNG"), await figure("SVG")];
      assert.deepEqual(await figure("PNG"), before[0]);
      await button(page, "Close").click();
      await releaseAt(page, 0.6, 0.5);
      await button(page, "Export").click();
      assert.ok(!before[0].equals(await figure("PNG")) && !before[1].equals(await figure("SVG")));
      await button(page, "Close").click();
    });

    await t.test("an older link's panel of particles shows Q's phase, whatever else it names", async () => {
      const view = { panel: "particles", field: "p0", part: "modulus" };
      await page.evaluate((link) => (location.hash = link), linkTo({ ...sceneOf(page.url()), view }));
      await page.getByRole("img", { name: /^Q \(phase\) over x and y/ }).waitFor();
      await page.getByRole("img", { name: /their mean Q is/ }).waitFor();
    });

    await t.test("with one state and a real eigenvalue, the mean decays", async () => {
      await solve(page, WELL);
      await colours(page);
      await releaseAt(page, 0.75, 0.9);
      const [time, mean, predicted] = await play(page);
      near([mean, predicted], Array(2).fill(2 * Math.exp(-time)), 0.15);
    });
  }));

test("a release where Q is a guess says so, and then by how much it was wrong", () => {
  const fragment = linkTo({
    model: readProjectFile("models/predator-prey.sde"),
    settings: { effort: "quick" },
  });
  return site.visit({ fragment }, async (page) => {
    await ends(page, "done");
    await page.getByText("Beyond the dashes, Q is only a guess").waitFor();
    await colours(page);
    await releaseAt(page, (4.5 - 0.05) / 4.95, (4.1 - 0.05) / 4.45);
    await page.getByText("Few paths go to that start").waitFor();
    await button(page, "Play").click();
    await page.getByText("Q is wrong at that start: the mean has left its predicted course by").waitFor();
    await releaseAt(page, 0.4, 0.3);
    await page.getByText(/^Each dot is one noisy copy/).waitFor();
  });
});
