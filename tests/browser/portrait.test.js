/** The model without its noise, and zoom and pan, against closed forms. */

import assert from "node:assert/strict";
import { after, test } from "node:test";

import {
  button,
  colours,
  ends,
  enter,
  launch,
  near,
  numberField,
  numbersIn,
  runsDuring,
  savedBy,
  setLayer,
} from "./harness.js";
import { linkTo, sceneOf } from "./links.js";

const site = await launch();
after(site.close);

/** The cycle is the unit circle, run anticlockwise in a time of π. The asymptotic phase is θ + ln r. */
const SHEARED = `s = 0.3 in [0, 1]
pull = 2*(1 - x^2 - y^2)
speed = 2*(x^2 + y^2)
dx = (pull*x - speed*y) dt + s dW1
dy = (pull*y + speed*x) dt + s dW2
x in [-2, 2]
y in [-2, 2]
x(0) = 1
y(0) = 0`;

const surface = (page) => page.getByRole("application");

/** The lines or the shapes of one colour and opacity in the exported figure, each as its points in the states. */
async function drawn(page, paint, colour, opacity) {
  await colours(page);
  await button(page, "Export").click();
  const svg = String(await savedBy(button(page, "SVG")));
  await button(page, "Close").click();
  const [left, top, side] = /<image x="(.*?)" y="(.*?)" width="(.*?)"/.exec(svg).slice(1).map(Number);
  const place = (pair) => {
    const [x, y] = pair.split(",").map(Number);
    return [(4 * (x - left)) / side - 2, 2 - (4 * (y - top)) / side];
  };
  const opacityOf = (element) => Number(/opacity="(.*?)"/.exec(element)?.[1] ?? 1);
  return (svg.match(/<path[^>]*>/g) ?? [])
    .filter((element) => element.includes(`${paint}="${colour}"`) && opacityOf(element) === opacity)
    .flatMap((element) => / d="M(.*?)Z?"/.exec(element)[1].split("M"))
    .map((piece) => piece.split("L").map(place));
}

const INK = "#1d2430";

test("a sheared circle", (t) =>
  site.visit(
    { fragment: linkTo({ model: SHEARED, settings: { effort: "quick" } }), hasTouch: true },
    async (page) => {
      await ends(page, "done");

      await t.test("has its cycle, with the direction, and its fixed point by default", async () => {
        await page
          .getByRole("img", { name: "a cycle of period 3.1416 and an unstable point at (0, 0)" })
          .waitFor();
        const cycle = (await drawn(page, "stroke", INK, 1)).flat();
        assert.ok(cycle.length > 50);
        for (const point of cycle) near(Math.hypot(...point), 1, 0.01);
        const arrows = (await drawn(page, "fill", INK, 1)).filter(({ length }) => length === 4);
        assert.ok(arrows.length > 0);
        for (const [tip, , tail] of arrows)
          assert.ok(tail[0] * tip[1] - tail[1] * tip[0] > 0, "an arrow points clockwise");
      });

      await t.test("has its nullclines and its isochrons on request", async () => {
        assert.deepEqual(await drawn(page, "stroke", INK, 0.6), []);
        await setLayer(page, "Isochrons without noise", true);
        const isochrons = (await drawn(page, "stroke", INK, 0.6))
          .flat()
          .filter((point) => Math.hypot(...point) > 0.3);
        assert.ok(isochrons.length > 300);
        // There are twelve, and the first is half a step from the start.
        for (const [x, y] of isochrons)
          near(Math.cos(6 * (Math.atan2(y, x) + Math.log(Math.hypot(x, y)))), 0, 0.1);

        await setLayer(page, "Nullclines", true);
        const ofX = (await drawn(page, "stroke", "#2b5fa8", 1)).flat();
        assert.ok(ofX.length > 50);
        for (const [x, y] of ofX) near((1 - x * x - y * y) * x - (x * x + y * y) * y, 0, 0.03);
        assert.deepEqual(sceneOf(page.url()).view, { isochrons: true, nullclines: true });
      });

      await t.test("is zoomed and panned by buttons, the wheel, a drag and the keys", async () => {
        const { x, y, width } = await surface(page).boundingBox();
        const at = (across, down) => [x + across * width, y + down * width];
        const under = async (...shares) => {
          await colours(page);
          await page.mouse.move(...at(...shares));
          return numbersIn(await page.locator(".reading").textContent());
        };
        const runs = await runsDuring(page, async () => {
          for (let press = 0; press < 2; press++) await button(page, "Zoom in").click();
          near(await under(0.75, 0.25), [0.5, 0.5], 0.02);
          await page.mouse.wheel(0, -300);
          await page.waitForFunction((link) => location.href !== link, page.url());
          near(await under(0.25, 0.25), [0, 0.5], 0.02);
          await page.mouse.down();
          await page.mouse.move(...at(0.5, 0.5), { steps: 3 });
          await page.mouse.up();
          near(await under(0.5, 0.5), [0, 0.5], 0.02);
        });
        near(sceneOf(page.url()).view.zoom, [0.5, 0.625, 4], 0.03);
        near(
          numbersIn(await page.getByRole("img", { name: /At time/ }).getAttribute("aria-label")).slice(2, 3),
          0,
          0.1,
        );
        await surface(page).press("0");
        assert.deepEqual([runs, sceneOf(page.url()).view.zoom], [0, undefined]);
      });

      await t.test("shows its portrait and its period with the noise at 0", async () => {
        await enter(numberField(page, "s"), "0");
        await page.getByText("Period 3.1416").waitFor();
        await page.getByText("The colour is the phase that each start ends up with").waitFor();
        assert.ok((await colours(page)).distinct > 100);
        assert.equal(await page.getByRole("alert").count(), 0);
        await enter(numberField(page, "s"), "0.3");
        await page.getByText("forgets its phase in").waitFor();
      });

      await t.test("gives way to a typed model that has no noise, and no window", async () => {
        await button(page, "Edit").click();
        await page.getByRole("textbox", { name: "Model text" }).press("Control+a");
        await page.keyboard.insertText("dx = y dt\ndy = (2 - x - y) dt");
        await page.getByText("It comes to rest").waitFor();
        await page.getByRole("img", { name: "a stable point at (2, 0)" }).waitFor();
        assert.equal(await page.getByRole("alert").count(), 0);
      });
    },
  ));
