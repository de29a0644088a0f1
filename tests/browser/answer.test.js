/** λ1 and Q are final, and usable, before the run ends. */

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { button, ends, launch, near, numbersIn, resultOf, stateOf } from "./harness.js";
import { linkTo } from "./links.js";

const site = await launch();
after(site.close);

/** λ1 is −0.5 + 2i, and Q is x + iy. */
const SINK = `dx = (-0.5*x - 2*y) dt + sqrt(0.5) dW1
dy = (-0.5*y + 2*x) dt + sqrt(0.5) dW2
x(0) = 1
y(0) = 0`;

/** In the page: withholds what the run's worker sends after the answer, until `window.release()`. */
function holdAfterAnswer() {
  const { set } = Object.getOwnPropertyDescriptor(Worker.prototype, "onmessage");
  Object.defineProperty(Worker.prototype, "onmessage", {
    set(listener) {
      let held;
      set.call(this, (message) => {
        if (held) return void held.push(message);
        if (message.data.news?.type === "answer") {
          [held, window.early] = [[], message.data.news.report];
          window.release = () => {
            held.forEach(listener);
            held = undefined;
          };
        }
        listener(message);
      });
    },
  });
}

test("the panels work from the answer, which the end of the run does not change", () =>
  site.visit(
    {
      fragment: linkTo({ model: SINK, settings: { effort: "quick" } }),
      prepare: (page) => page.addInitScript(holdAfterAnswer),
    },
    async (page) => {
      await page.locator("html[data-answer]").waitFor();
      const early = await page.evaluate(() => window.early.lambda1);
      near([early.re, early.im], [-0.5, 2], 0.01);
      await page
        .getByText(/Period 3\.14/)
        .first()
        .waitFor();

      await button(page, "Response").click();
      await page.getByLabel("Response shown").selectOption("Kick y");
      const caption = await page.getByText("|β|").textContent();
      near(numbersIn(caption.split("|β|")[1])[0], 1, 0.03);
      assert.equal(await stateOf(page), "running");
      assert.equal(await resultOf(page), null);

      await page.evaluate(() => window.release());
      await ends(page, "done");
      assert.deepEqual((await resultOf(page)).lambda1, early);
      assert.equal(await page.locator("html[data-answer]").count(), 1);

      await button(page, "Thorough").click();
      await page.locator("html:not([data-answer])[data-state=running]").waitFor();
    },
  ));
