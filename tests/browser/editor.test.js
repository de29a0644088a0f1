/** The equations, the editor, the history and the comparison, on one page and a model with a known answer. */

import assert from "node:assert/strict";
import { after, test } from "node:test";

import {
  button,
  colours,
  ends,
  enter,
  fragmentOf,
  launch,
  openFile,
  resultOf,
  runsDuring,
  savedBy,
  showFunction,
  stateOf,
} from "./harness.js";

const site = await launch();
after(site.close);

/** An Ornstein–Uhlenbeck process, whose λ1 is −k. */
const relaxation = (k) => `# Relaxation\nk = ${k}\nsigma_0 = 1\ndx = -k*x dt + sqrt(sigma_0/2) dW`;

const editor = (page) => page.getByRole("textbox", { name: "Model text" });
const textOf = async (page) => (await editor(page).locator(".cm-line").allTextContents()).join("\n");
const number = (page, name) => page.getByRole("spinbutton", { name });
const entries = (page) => page.evaluate(() => history.length);
const earlier = (page) => page.locator(".picture").getByText("earlier text");

async function write(page, text) {
  await editor(page).press("Control+a");
  await page.keyboard.insertText(text);
}

async function runText(page, text, state = "done") {
  await write(page, text);
  await page.keyboard.press("Control+Enter");
  await ends(page, state);
}

async function assertRate(page, k) {
  await ends(page, "done");
  const shown = await page.locator(".eigenvalue").first().textContent();
  assert.ok(Math.abs(parseFloat(shown.replace("−", "-")) + k) < 0.1 * k, `${shown} is not −${k}`);
}

test("changing a model", (t) =>
  site.visit({ query: "?threads=2" }, async (page) => {
    await t.test("the equations are typeset, and the editor loads only when asked for", async () => {
      await button(page, "Quick").click();
      const equations = page.getByRole("list", { name: "Equations" });
      assert.match(await equations.textContent(), /ω/);
      assert.deepEqual(
        [await equations.locator("msqrt").count(), await equations.locator("msup").count()],
        [2, 2],
      );
      const loaded = await page.evaluate(() =>
        performance.getEntriesByType("resource").map(({ name }) => name),
      );
      assert.ok(!loaded.some((name) => name.includes("codemirror")));
      await button(page, "Edit").click();
      await runText(page, relaxation(1));
      await assertRate(page, 1);
      assert.equal(await equations.locator("msqrt mfrac msub").textContent(), "σ0");
      await page.keyboard.press("Tab");
      assert.equal(await page.evaluate(() => document.activeElement.textContent), "Undo");
    });

    await t.test("a comment reaches the link without a run or an entry", async () => {
      const [fragment, length] = [await fragmentOf(page), await entries(page)];
      const runs = await runsDuring(page, async () => {
        await write(page, `${relaxation(1)}  # a remark`);
        await page.waitForFunction((old) => location.hash !== old, fragment);
      });
      assert.deepEqual([runs, await entries(page)], [0, length]);
    });

    await t.test("a comment that came after the run is saved with it", async () => {
      await button(page, "Export").click();
      const { run } = JSON.parse(await savedBy(button(page, "Save the run")));
      await button(page, "Close").click();
      assert.equal(run.report.model, `${relaxation(1)}  # a remark`);
    });

    await t.test("a view makes no entry, and going to another view makes no run", async () => {
      const [fragment, length] = [await fragmentOf(page), await entries(page)];
      const chosen = page.getByRole("img", { name: "Q (modulus)" });
      await showFunction(page, "q modulus");
      assert.equal(await entries(page), length);
      const runs = await runsDuring(page, async () => {
        await page.evaluate((fragment) => (location.hash = fragment), fragment);
        await chosen.waitFor({ state: "detached" });
        await page.goBack();
        await chosen.waitFor();
      });
      assert.equal(runs, 0);
    });

    await t.test("the text wins over an older slider, and Back and Forward retrace both", async () => {
      await enter(number(page, /^k$/), "2");
      await enter(number(page, /σ/), "3");
      await write(page, relaxation(4));
      await page.waitForFunction(() => window.eigendrift.result.model.includes("k = 4"));
      assert.deepEqual((await resultOf(page)).settings.set, { sigma_0: 3 });
      await page.goBack();
      await assertRate(page, 2);
      assert.match(await textOf(page), /k = 1/);
      await page.goForward();
      await assertRate(page, 4);
      await runText(page, "k = 4\ndx = -k*x dt + dW");
      assert.deepEqual((await resultOf(page)).settings.set, {});
    });

    const faulty = "𝜔 = 1\ndx = -𝜔*𝜔*ω*rate*x dt + dW\ny = 2 $";
    await t.test("every error is underlined in its place, and a reload loses nothing", async () => {
      const [picture, fragment] = [await colours(page), await fragmentOf(page)];
      await write(page, faulty.slice(0, -2));
      await page.keyboard.type(" $");
      for (const reloaded of [false, true]) {
        if (reloaded) await page.reload();
        await earlier(page).waitFor();
        await editor(page).waitFor();
        await ends(page, "done");
        assert.equal(await textOf(page), faulty);
        assert.deepEqual(await page.locator(".cm-lintRange-error").allTextContents(), ["rate", "$"]);
        assert.match(
          await page.getByRole("list", { name: "Errors" }).textContent(),
          /Line 2.*rate = 1.*Line 3/,
        );
        assert.deepEqual([await colours(page), await fragmentOf(page)], [picture, fragment]);
      }
    });

    await t.test("the same link in another tab shows no draft", async () => {
      const other = await page.context().newPage();
      await other.goto(page.url());
      await button(other, "Edit").click();
      await editor(other).waitFor();
      assert.equal(await textOf(other), "k = 4\ndx = -k*x dt + dW");
      await other.close();
    });

    const runaway = "dx = x dt + dW";
    await t.test("a text whose run fails keeps the last good picture, also without storage", async () => {
      const picture = await colours(page);
      await page.addInitScript(() => {
        Object.defineProperty(window, "sessionStorage", { value: undefined });
      });
      await runText(page, runaway, "failed");
      for (const reloaded of [false, true]) {
        if (reloaded) await page.reload().then(() => ends(page, "done"));
        assert.match(await page.getByRole("alert").textContent(), /could not be run/);
        await editor(page).waitFor();
        assert.deepEqual([await textOf(page), await colours(page)], [runaway, picture]);
        assert.equal(await earlier(page).count(), 1);
        assert.match(await page.getByRole("region", { name: "Result" }).textContent(), /earlier text/);
      }
    });

    await t.test("Undo reaches across another model and a closed editor", async () => {
      await button(page, "Done").click();
      await page.evaluate((model) => window.eigendrift.run({ model, effort: "quick" }), relaxation(2));
      await button(page, "Edit").click();
      await editor(page).press("Control+z");
      assert.equal(await textOf(page), runaway);
      await button(page, "Revert").click();
      assert.deepEqual([await textOf(page), await earlier(page).count()], [relaxation(2), 0]);
    });

    await t.test("a pinned run is compared with the next", async () => {
      await button(page, "Pin").click();
      const { digest } = await resultOf(page);
      await enter(number(page, /^k$/), "3");
      const verdict = await page.getByText("more than the errors explain").textContent();
      assert.ok(Math.abs(Number(/by −([\d.]+)/.exec(verdict)[1]) - 1) < 0.2, verdict);
      assert.deepEqual(await page.locator(".differences tbody tr > *").allTextContents(), ["k", "2", "3"]);
      await button(page, "Export").click();
      const figures = [];
      for (const side of ["Pinned", "Current"]) {
        await button(page.getByRole("group", { name: "Figure to save" }), side).click();
        figures.push(await savedBy(button(page, "PNG")));
      }
      assert.ok(!figures[0].equals(figures[1]));
      await button(page, "Close").click();
      await button(page, "Back to pinned").click();
      await ends(page, "done");
      assert.equal((await resultOf(page)).digest, digest);
      await button(page, "Unpin").click();
      assert.deepEqual(await page.locator(".tabs button").allTextContents(), [
        "Phase",
        "Response",
        "Spectrum",
        "Sweep",
      ]);
    });

    await t.test("expert settings show the run's values, refuse bad ones, and reset", async () => {
      const field = page.getByLabel("Training points", { exact: true });
      assert.equal(await field.isVisible(), false);
      await page.getByText("Expert settings").click();
      const { choices, digest } = await resultOf(page);
      assert.equal(await field.getAttribute("placeholder"), String(choices.training_points));
      await enter(field, "many");
      assert.match(await page.getByRole("alert").textContent(), /Not used.*many/);
      assert.equal(await stateOf(page), "done");
      await enter(field, "300");
      await ends(page, "done");
      assert.equal((await resultOf(page)).choices.training_points, 300);
      await button(page, "Reset the expert settings").click();
      await ends(page, "done");
      assert.equal((await resultOf(page)).digest, digest);
      await page.getByRole("status").getByText("Finished. The eigenvalue is −").waitFor();
    });

    await t.test(
      "an opened file inherits no setting but effort and seed, and Back finds the draft",
      async () => {
        const settings = { effort: "quick", seed: 4, set: { k: 3 }, choices: { training_points: 300 } };
        await page.evaluate((request) => window.eigendrift.run(request), {
          model: relaxation(2),
          ...settings,
        });
        await write(page, faulty);
        await openFile(page, "same.sde", relaxation(2));
        await page.getByRole("list", { name: "Errors" }).waitFor({ state: "detached" });
        await assertRate(page, 2);
        const { effort, seed, set, choices } = (await resultOf(page)).settings;
        assert.deepEqual({ effort, seed, set, choices }, { ...settings, set: {}, choices: {} });
        await page.goBack();
        await earlier(page).waitFor();
        assert.equal(await textOf(page), faulty);
      },
    );

    await t.test("a link to a model with errors opens the editor", async () => {
      const model = "\ufeffq = $\r\n\r\ndx = -rate*x dt + dW";
      await page.evaluate((model) => window.eigendrift.run({ model }).catch(() => undefined), model);
      await site.visit({ fragment: await fragmentOf(page) }, async (other) => {
        await editor(other).waitFor();
        assert.deepEqual(await other.locator(".cm-lintRange-error").allTextContents(), ["$", "rate"]);
      });
    });
  }));
