/** Opening files, saving a run and its tables, and following Q along a trajectory. */

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { after, test } from "node:test";

import {
  button,
  colours,
  ends,
  fileOf,
  fragmentOf,
  launch,
  readProjectFile,
  resultOf,
  savedBy,
  SMALL_RUN,
  stateOf,
} from "./harness.js";
import { linkTo, sceneOf } from "./links.js";

/** A spiral sink from the command line: λ1 = −0.25 + 3i and Q = (x + iy)/√2. */
const STORED = readProjectFile("tests/stored/saved-1/run.eigendrift");
const { report: STORED_REPORT } = JSON.parse(STORED).run;

const site = await launch();
after(() => site.close());

async function choose(page, label, name, text) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, label).click()]);
  await chooser.setFiles(fileOf(name, text));
}

async function openSaved(page, text) {
  await choose(page, "Open", "run.eigendrift", text);
  await page.getByText("Loaded from a file").waitFor();
}

/** The stored run, after `change` and with a new checksum. */
function altered(change) {
  const { run } = JSON.parse(STORED);
  change(run);
  const sha256 = createHash("sha256").update(JSON.stringify(run)).digest("hex");
  return JSON.stringify({ eigendrift_run: 1, sha256, run });
}

/** The text of the file that a button of the Export dialog gives. */
async function saved(page, offer, label) {
  return (await savedBy(button(page.getByRole("region", { name: offer }), label))).toString("latin1");
}

function rowsOf(csv) {
  const [names, ...rows] = csv
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(names.map((name, column) => [name, Number(row[column])])));
}

test("a saved run opens without computing, and gives its tables and trajectories", () =>
  site.visit({}, async (page) => {
    await openSaved(page, STORED);
    await page.evaluate(() => window.eigendrift.subscribe(({ type }) => (window.heard = type)));
    await ends(page, "done");
    assert.equal(JSON.stringify(await resultOf(page)), JSON.stringify(STORED_REPORT));
    const [{ phase }] = await page.evaluate(() => window.eigendrift.evaluate([[0, 1]]));
    assert.ok(Math.abs(phase - Math.PI / 2) < 0.03);
    for (const step of await page.locator(".steps button").all()) {
      await step.click();
      assert.ok((await colours(page)).distinct > 20, await step.textContent());
    }

    await button(page, "Spectrum").click();
    await button(page, "Power along a path").click();
    const share = /(\d+)% of the power/.exec(await page.getByText("of the power").textContent());
    assert.ok(Math.abs(share[1] - 50) < 5, share[0]);
    await choose(page, "Use your own…", "wrong.csv", "t,u\n0,1\n1,3\n2,2\n");
    assert.match(await page.getByRole("alert").textContent(), /wrong\.csv: there is no column x/);
    await choose(page, "Use your own…", "timeless.csv", "x,y\n0.5,1\n0.1,3\n0.7,2\n");
    await page
      .getByRole("alert")
      .getByText(/no column holds time.*in the model's unit\.$/)
      .waitFor();
    const wide = Array.from({ length: 200 }, (_, t) => [
      t / 10,
      9 * Math.cos(0.3 * t),
      9 * Math.sin(0.3 * t),
    ]);
    await choose(page, "Use your own…", "wide.csv", ["t,V,w", ...wide].join("\n"));
    await page.getByLabel("x is").selectOption("V");
    await page.getByLabel("y is").selectOption("w");
    await page.getByText("leaves the region where Q is trained").waitFor();

    await button(page, "Export").click();
    await page.getByLabel("Nodes a side").fill("5");
    const grid = rowsOf(await saved(page, "Functions on a grid", "CSV"));
    assert.equal(grid.length, 25);
    assert.ok(Math.abs(grid[13].q_re - grid[13].x / Math.SQRT2) < 0.1);
    await choose(page, "Choose a table…", "points.csv", "y;x\nmV;mV\n1,5;0\n");
    assert.ok(Math.abs(rowsOf(await saved(page, "Functions at your points", "CSV"))[0].q_im - 1.06) < 0.05);
    assert.match(await saved(page, "Decay curves", ".npz"), /^PK.*backward_fit_re\.npy/s);
    assert.equal(rowsOf(await saved(page, "Phase over time", "CSV")).length, wide.length);
    assert.equal(await page.evaluate(() => window.heard), undefined);
  }));

test("a dropped model runs, its run is saved and opened, and a bad file loses nothing", () =>
  site.visit({}, async (page) => {
    await page.evaluate((request) => window.eigendrift.run(request), SMALL_RUN);
    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(["dphase = -2*phase dt + dW"], "model.txt"));
      return transfer;
    });
    await page.dispatchEvent("main", "drop", { dataTransfer });
    await page.locator(".cm-content").waitFor();
    await ends(page, "done");
    const [computed, fragment] = [await resultOf(page), await fragmentOf(page)];
    const [row] = await page.evaluate(() => window.eigendrift.evaluate([[0.25]]));
    assert.ok(row.phase_ === 0.25 && row.phase !== 0.25);
    await button(page, "Export").click();
    const text = await saved(page, "The whole run", "Save the run");
    await button(page, "Close").click();

    for (const [name, contents, reason] of [
      ["cut.eigendrift", text.slice(0, -9), /cut short/],
      ["new.eigendrift", '{"eigendrift_run":3}', /format 3/],
      ["result.json", JSON.stringify(computed), /not a run as eigendrift saves it/],
      ["book.xlsx", `PK\x03\x04${"\0".repeat(26)}`, /no \.xlsx workbook/],
      ["empty.sde", "", /empty/],
      ["huge.sde", "#".repeat(1e6 + 1), /too large for a model/],
    ]) {
      await choose(page, "Open", name, contents);
      assert.match(await page.getByRole("alert").filter({ hasText: name }).textContent(), reason);
    }
    assert.deepEqual([await resultOf(page), await fragmentOf(page)], [computed, fragment]);

    await openSaved(page, Buffer.from(text, "latin1"));
    assert.deepEqual([await resultOf(page), await fragmentOf(page)], [computed, fragment]);
  }));

test("someone else's long run, saved without the record of its steps", (t) =>
  site.visit({}, async (page) => {
    const text = altered((run) => {
      run.report.settings.effort = "thorough";
      delete run.history;
    });
    await openSaved(page, text);
    const scene = sceneOf(await fragmentOf(page));
    const follow = (view) => page.evaluate((hash) => (location.hash = hash), linkTo({ ...scene, view }));

    await t.test("does not count as a reproduction of its link", async () => {
      await follow({ part: "modulus" });
      assert.match(
        await page.locator(".result").getByText("digest").textContent(),
        /^The opened file has the/,
      );
    });

    await t.test("has particles, and its steps say what is missing", async () => {
      await follow({ panel: "particles" });
      await page.getByRole("img", { name: /their mean Q is/ }).waitFor();
      for (const [index, step] of ["points", "simulate", "decay", "least-squares", "train"].entries()) {
        await follow({ step });
        await page.locator(".steps button").nth(index).and(page.locator("[aria-pressed=true]")).waitFor();
        assert.match(await page.locator(".picture .notice").textContent(), /no record of this step/);
      }
    });

    await t.test("waits for a click after a reload", async () => {
      await page.reload();
      await page.getByText(/^(Not started|Step \d of|Done in)/).waitFor();
      assert.equal(await stateOf(page), "stopped");
    });
  }));

test("a trajectory that is chosen before a run has finished is the one that is followed", () =>
  site.visit({}, async (page) => {
    await page.evaluate((request) => {
      const unsubscribe = window.eigendrift.subscribe(
        ({ type }) => type === "progress" && window.eigendrift.stop(),
      );
      return window.eigendrift.run(request).catch(unsubscribe);
    }, SMALL_RUN);
    await ends(page, "stopped");
    await button(page, "Spectrum").click();
    await button(page, "Power along a path").click();
    const rows = Array.from({ length: 200 }, (_, t) => [t / 10, Math.cos(t)]);
    await choose(page, "Use your own…", "mine.csv", ["t,x", ...rows].join("\n"));
    await page.getByText("Q along mine.csv").waitFor();
    await button(page, "Run again").click();
    await ends(page, "done");
    assert.match(await page.locator(".caption").textContent(), /Q along mine\.csv/);
  }));
