/** Opening a recording in the page. */

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, test } from "node:test";
import axe from "axe-core";

import { button, colours, ends, fragmentOf, launch, openFile, savedBy, SMALL_RUN } from "./harness.js";
import { linkTo } from "./links.js";

const site = await launch();
after(site.close);

const [ROWS, STEP, PERIOD] = [2000, 0.25, 5];

/** A rotation whose phase diffuses, as a German spreadsheet saves it. */
function table() {
  let [phase, seed] = [0, 1];
  const noise = () => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5;
  const rows = Array.from({ length: ROWS }, (_, row) => {
    phase += (2 * Math.PI * STEP) / PERIOD + 0.3 * noise();
    return [row + 1, row * STEP, Math.cos(phase).toFixed(4), Math.sin(phase).toFixed(4)].join(";");
  });
  return `Nr;Zeit (s);<b>secret</b>;y\r\n${rows.join("\r\n").replaceAll(".", ",")}`;
}

async function saved(page, name) {
  return String(await savedBy(button(page, `Save ${name}`)));
}

/** Presses Stop as it appears, before even a fast machine can finish. */
function stopAtOnce(page) {
  return page.evaluate(() =>
    new MutationObserver((_, observer) => {
      const stop = document.querySelector(".recording[data-outcome=running] .actions button");
      if (stop) observer.disconnect();
      stop?.click();
    }).observe(document.body, { childList: true, subtree: true }),
  );
}

/** Everything that could outlast the page. */
function traces(page) {
  return page.evaluate(async () => ({
    address: [location.href, document.title, history.length, history.state],
    storage: [{ ...localStorage }, { ...sessionStorage }, document.cookie],
    stores: [await indexedDB.databases(), await caches.keys()],
  }));
}

const fragment = linkTo({ model: SMALL_RUN.model, settings: { effort: "quick" }, view: {} });

test("a recording is analysed apart from the model, and leaves no trace", () => {
  return site.visit({ fragment, viewport: { width: 360, height: 740 } }, async (page) => {
    const reaches = (outcome) => page.locator(`.recording[data-outcome=${outcome}]`).waitFor();
    await ends(page, "done");
    assert.equal(await button(page, "Recording").count(), 0);
    const [before, requests] = [await traces(page), []];
    page.context().on("request", (request) => requests.push(request));

    await stopAtOnce(page);
    await openFile(page, "secret.txt", table());
    await reaches("stopped");
    await button(page, "Quick").click();
    await reaches("done");
    assert.equal(await page.locator("aside").isVisible(), false);
    assert.ok((await colours(page)).distinct > 200);
    const result = JSON.parse(await saved(page, "result.json"));
    assert.ok(Math.abs(result.period / PERIOD - 1) < 0.03, `period ${result.period}`);
    assert.deepEqual(result.recording.columns.roles, ["counter", "time", "signal", "signal"]);
    const phases = (await saved(page, "phase.csv")).trim().split("\n");
    assert.deepEqual([phases[0], phases.length], ["time,q_re,q_im,phase", ROWS + 1]);
    await page.evaluate(axe.source);
    assert.deepEqual((await page.evaluate(() => window.axe.run())).violations, []);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));

    await page.getByLabel("<b>secret</b>").last().click();
    await reaches("done");
    assert.equal(JSON.parse(await saved(page, "result.json")).recording.columns.roles[2], "unused");
    assert.deepEqual(await traces(page), before);
    const isAsset = (request) => request.method() === "GET" && !/secret|\?/.test(request.url());
    assert.ok(requests.every(isAsset));

    await openFile(page, "doubtful.csv", "t;x\n0;1,250\n1;3,500\n2;2,125");
    await button(page, "Decimal comma").click();
    await page.getByRole("alert").filter({ hasText: "Too few cycles" }).waitFor();
    await button(page, "Close").click();
    await page.locator("aside").waitFor();
    assert.equal(await button(page, "Recording").count(), 0);
  });
});

test("a recording beside the rest of the page", (t) =>
  site.visit({ fragment }, async (page) => {
    const panel = page.locator(".recording");
    const title = () => panel.getByRole("heading", { level: 2 }).textContent();
    const refusal = (name) => page.getByRole("alert").getByText(`${name} cannot be opened`).waitFor();
    await ends(page, "done");

    await t.test("a file that holds no table opens no panel", async () => {
      await openFile(page, "words.csv", "some,words\nand,more");
      await refusal("words.csv");
      assert.deepEqual([await panel.count(), await button(page, "Recording").count()], [0, 0]);
    });

    await t.test("a title row that looks like an equation does not make a model", async () => {
      const before = await fragmentOf(page);
      const rows = table().split("\r\n").slice(0, 20).join("\n");
      for (const [name, heading] of [
        ["a.csv", "duration=600 s, dt=0.01"],
        ["b.txt", "date = 2024-05-01; dt = 0.1"],
        ["c", "dV/dt = 0 at rest"],
      ]) {
        await openFile(page, name, `${heading}\n${rows}`);
        await page
          .locator(".cm-content")
          .or(panel.getByRole("heading", { name, exact: true }))
          .waitFor();
        assert.equal(await page.locator(".cm-content").count(), 0, name);
      }
      assert.equal(await fragmentOf(page), before);
    });

    await t.test("dates that can be read in two orders are asked about", async () => {
      const rows = Array.from({ length: 20 }, (_, day) => `24-01-${day + 10},${Math.sin(day)}`);
      await openFile(page, "daily.csv", `date,x\n${rows.join("\n")}`);
      await button(panel, "Year first").click();
      await panel.getByText("(days)").waitFor();
    });

    await t.test("a file that cannot be read leaves the open one in place", async () => {
      await openFile(page, "good.csv", table());
      await panel.getByRole("heading", { name: "good.csv" }).waitFor();
      await button(panel, "Quick").click();
      const result = await saved(page, "result.json");
      await openFile(page, "bad.csv", "some,words\nand,more");
      await refusal("bad.csv");
      assert.deepEqual([await title(), await saved(page, "result.json")], ["good.csv", result]);
      await button(page, "Dismiss").click();
    });

    await t.test("Export offers its figure, and Share no link to the hidden model", async () => {
      await button(page, "Export").click();
      await button(page, "PNG").waitFor();
      assert.equal(await page.locator("dialog section").count(), 1);
      await page.keyboard.press("Escape");
      await button(page, "Share").click();
      await page.getByText("no link holds it").waitFor();
      assert.equal(await page.locator("dialog :is(input, .qr)").count(), 0);
      await page.keyboard.press("Escape");
    });

    await t.test("whatever is opened comes into view, even if nothing is computed", async () => {
      const follow = (link) => page.evaluate((hash) => (location.hash = hash), link);
      for (const act of [
        () => openFile(page, "same.sde", SMALL_RUN.model),
        () => follow(linkTo({ model: SMALL_RUN.model, settings: { effort: "thorough" } })),
        () => openFile(page, "faulty.sde", "dx = $"),
        () => follow("#v1.damaged"),
      ]) {
        await button(page, "Recording").click();
        await panel.waitFor();
        await act();
        await panel.waitFor({ state: "detached" });
      }
    });
  }));

test("the rhythms of a recording", (t) =>
  site.visit({ fragment }, async (page) => {
    const panel = page.locator(".recording");
    const open = async (name) => {
      await openFile(page, name, await readFile(new URL(`../series/files/${name}`, import.meta.url)));
      await panel.getByRole("heading", { name }).waitFor();
    };
    const hasPeriod = (period) => panel.getByRole("definition").getByText(period).waitFor();
    await ends(page, "done");

    await t.test("a week of fading light has its period, and its baseline in the table", async () => {
      await open("damped-week.csv");
      await hasPeriod(/^2(4\.9|5\.0)\d* hours/);
      assert.match(await saved(page, "phase.csv"), /^time,q_re,q_im,phase,baseline\n/);
    });

    await t.test("a click on the spectrum or on the list chooses another rhythm", async () => {
      await open("day-and-week.csv");
      await hasPeriod("24 hours");
      // The axis is logarithmic from 2 to about 1,600 hours, so a week lies at two thirds.
      const { width, height } = await panel.locator(".period-picker").boundingBox();
      await panel.locator(".period-picker").click({ position: { x: 0.65 * width, y: height / 2 } });
      await hasPeriod(/^168/);
      await panel.getByRole("button", { name: /^12 hours/ }).click();
      await hasPeriod("12 hours");
      await button(panel, "Choose automatically").click();
      await hasPeriod("24 hours");
    });

    await t.test("each row of genes is analysed on its own", async () => {
      await open("time-across.csv");
      await panel.getByRole("checkbox", { name: "g03" }).click();
      await hasPeriod(/^2[34]/);
      await panel.getByLabel("Analyse each on its own").click();
      await panel.getByText("23 of 23").waitFor();
      assert.equal((await saved(page, "each.csv")).trim().split("\n").length, 24);
      assert.ok((await colours(page)).distinct > 200);
      await page.evaluate(axe.source);
      assert.deepEqual((await page.evaluate(() => window.axe.run())).violations, []);
    });

    await t.test("an array opens", async () => {
      await open("array.npy");
      await hasPeriod("66.67 samples");
    });
  }));
