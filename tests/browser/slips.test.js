/** Slips of the hand, and what the page shows while something is changing. */

import assert from "node:assert/strict";
import { after, test } from "node:test";

import {
  button,
  ends,
  enter,
  hold,
  launch,
  numberField,
  readProjectFile,
  runsDuring,
  savedBy,
  stateOf,
} from "./harness.js";
import { linkTo } from "./links.js";

const site = await launch();
after(site.close);

const MODEL = "k = 1 in [0.5, 3]\ns = 0.002 in [0.001, 0.005]\ndx = -k*x dt + s dW";
const fragment = linkTo({ model: MODEL, settings: { effort: "quick" } });

test("one page, handled carelessly", (t) =>
  site.visit({ fragment }, async (page) => {
    const notes = page.getByRole("group", { name: "Notes on the sweep" });
    await ends(page, "done");

    await t.test("a double click on Stop only stops, and one on Run again only runs", async () => {
      // A script's run on the same worker keeps the page's own waiting, however fast the machine.
      const occupy = () => page.evaluate((model) => void window.eigendrift.measureIntegrator(model), MODEL);
      await occupy();
      assert.equal(await runsDuring(page, () => button(page, "Run again").dblclick({ delay: 20 })), 1);
      assert.equal(await stateOf(page), "running");
      assert.equal(await runsDuring(page, () => button(page, "Stop").dblclick({ delay: 20 })), 0);
      assert.equal(await stateOf(page), "stopped");
      await button(page, "Run again").click();
      await ends(page, "done");
    });

    await t.test("an arrow key steps a parameter by a share of its range", async () => {
      await numberField(page, "s").press("ArrowUp");
      assert.equal(await numberField(page, "s").inputValue(), "0.0021");
      await page.getByRole("slider", { name: "s", exact: true }).press("ArrowRight");
      await page.waitForFunction(() => window.eigendrift.result.settings.set.s === 0.0022);
    });

    await t.test("a decimal comma is read, and a doubtful one holds up the run", async () => {
      await enter(numberField(page, "k"), "1,500");
      await page.getByRole("alert").getByText("Give a number").waitFor();
      assert.equal(await runsDuring(page, () => button(page, "Run again").click()), 0);
      await enter(numberField(page, "k"), "1,5");
      await page.waitForFunction(() => window.eigendrift.result.settings.set.k === 1.5);
    });

    await t.test("expert settings read a comma, refuse in plain words, and forget a refusal", async () => {
      await page.getByText("Expert settings").click();
      const [step, width] = ["Time step", "Width"].map((name) => page.getByLabel(name, { exact: true }));
      await enter(step, "0,01");
      await page.waitForFunction(() => window.eigendrift.result.choices.time_step === 0.01);
      for (const leave of [
        () => button(page, "Reset the expert settings").click(),
        () =>
          page.evaluate(
            (model) => window.eigendrift.run({ model, effort: "quick" }),
            `${MODEL}\nx(0) = 0.001`,
          ),
      ]) {
        await enter(width, "wide");
        assert.equal(
          await page.getByRole("alert").textContent(),
          "Not used: wide does not fit, since this needs a whole number, such as 200.",
        );
        await leave();
        await page.getByRole("alert").waitFor({ state: "detached" });
        assert.equal(await width.inputValue(), "");
      }
      await page.getByText("Expert settings").click();
    });

    await t.test("too many nodes export nothing", async () => {
      const saved = [];
      page.on("download", (file) => saved.push(file.suggestedFilename()));
      await button(page, "Export").click();
      const csv = button(page.getByRole("region", { name: "Functions on a grid" }), "CSV");
      await page.getByLabel("Nodes a side").fill("1000");
      await csv.click();
      await page.getByRole("alert").getByText("from 2 to 501").waitFor();
      await page.getByLabel("Nodes a side").fill("7");
      assert.equal(
        String(await savedBy(csv))
          .trim()
          .split("\n").length,
        1 + 7,
      );
      assert.deepEqual(saved, ["grid.csv"]);
      await button(page, "Close").click();
    });

    await t.test("a sweep outlasts a double click on Stop sweep, and too many values", async () => {
      await button(page, "Sweep").click();
      await enter(numberField(page, "values"), "200");
      await button(page, "Start sweep").click();
      await notes.getByText(/[3-9] of 200/).waitFor();
      await button(page, "Stop sweep").dblclick({ delay: 20 });
      const stopped = await notes.getByText(/Stopped after ([2-9]|\d\d)/).textContent();
      await numberField(page, "values").fill("300");
      await button(page, "Start sweep").click();
      await page.getByRole("alert").getByText("from 1 to 200").waitFor();
      assert.equal(await numberField(page, "values").inputValue(), "300");
      assert.ok((await notes.textContent()).includes(stopped));
    });

    await t.test("while a slider moves, old values are marked and nothing is compared", async () => {
      await button(page, "Pin").click();
      await page.getByText("This is the pinned run").waitFor();
      const slider = page.getByRole("slider", { name: "k", exact: true });
      await hold(slider, 2);
      await page.getByText("once the slider is let go").waitFor();
      await button(page, "Spectrum").dispatchEvent("click");
      await page.getByText("Not yet at k = 2").waitFor();
      await slider.dispatchEvent("change");
      await ends(page, "done");
      assert.equal(await page.getByText("Not yet at").count(), 0);
    });

    await t.test("a reload keeps the pin", async () => {
      await page.reload();
      await button(page, "Compare").click();
      await page.getByText("λ₁ changed by −1.0").waitFor();
    });

    await t.test("Back straight after typing loses no key", async () => {
      await button(page, "Edit").click();
      const editor = page.getByRole("textbox", { name: "Model text" });
      await editor.press("Control+End");
      await page.keyboard.type(" + (");
      await page.evaluate(
        () => (document.execCommand("insertText", false, "late"), setTimeout(() => history.back(), 30)),
      );
      await page.waitForFunction(() => window.eigendrift.result.settings.set.k === undefined);
      await page.goForward();
      await editor.getByText("(late").waitFor();
    });
  }));

test("a time step that is far too long fails with its cause, and throws nothing", () =>
  site.visit({ reducedMotion: "no-preference" }, async (page) => {
    await page.waitForFunction(() => window.eigendrift);
    const request = { model: readProjectFile("models/coupled-sinks.sde"), choices: { time_step: 5 } };
    await page.evaluate((request) => window.eigendrift.run(request).catch(() => undefined), request);
    await ends(page, "failed");
    const message = await page.getByRole("alert").textContent();
    assert.ok(/time.step/.test(message) && !message.includes("`"), message);
  }));
