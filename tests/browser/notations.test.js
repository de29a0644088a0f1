/** Textbook equations, reactions, LaTeX and SBML in the page. */

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { button, ends, launch, openFile, readProjectFile, SMALL_RUN } from "./harness.js";

const site = await launch();
after(site.close);

async function begin(page) {
  await page.evaluate((request) => window.eigendrift.run(request), SMALL_RUN);
  await ends(page, "done");
}

async function type(page, text) {
  await page.getByRole("textbox", { name: "Model text" }).press("Control+a");
  await page.keyboard.insertText(text);
}

/** Waits for the result of a model whose text has these `words`, and checks its λ1. */
async function assertEigenvalue(page, words, [re, im]) {
  await page.waitForFunction((part) => window.eigendrift.result?.model.includes(part), words);
  const found = await page.evaluate(() => window.eigendrift.result.lambda1);
  assert.ok(Math.hypot(found.re - re, found.im - im) < 0.03 * Math.hypot(re, im), JSON.stringify(found));
}

test("a text is mended by clicks, and is not taken for XPPAUT's", () =>
  site.visit({}, async (page) => {
    await begin(page);
    await button(page, "Edit").click();
    await type(page, "# 𝜔\nx' = -1/2x - wy + eta\ny' = w(x - 0) - 0.5y\nw = 2");
    await page.getByText("could mean").waitFor();
    assert.equal(await button(page, "Translate").count(), 0);
    await button(page, "Make all 3 suggested edits").click();
    await button(page, "Write (-1/2)*x").click();
    await assertEigenvalue(page, "x' = (-1/2)*x - w*y + xi\ny' = w*(x - 0)", [-0.5, 2]);
  }));

test("units, notes and reactions are shown", () =>
  site.visit({}, async (page) => {
    await begin(page);
    await openFile(page, "spring.sde", readProjectFile("tests/notations/spring.sde"));
    await page.getByRole("heading", { name: /Period 3\.14\sms/ }).waitFor();
    await page.getByText("is read as 2, its value for t → ∞").waitFor();
    assert.equal(await page.locator('.parameters label[title="m"]').textContent(), "mng");

    await openFile(page, "ring.txt", readProjectFile("tests/notations/ring.sde"));
    await page.getByText("stays at 1").waitFor();
    const first = page.getByRole("list", { name: "Equations" }).getByRole("listitem").first();
    assert.match(await first.textContent(), /^A→B\sat rate\sA$/);
  }));

test("the readers are fetched for the first SBML file, and rewrite LaTeX too", () => {
  const fetched = [];
  const prepare = (page) => page.on("request", (request) => fetched.push(request.url()));
  return site.visit({ prepare }, async (page) => {
    await begin(page);
    assert.ok(!fetched.some((url) => url.includes("/tools/")));
    await openFile(page, "ring.xml", readProjectFile("tests/notations/ring.xml"));
    await assertEigenvalue(page, "Three forms in a ring", [-1.5, Math.sqrt(0.75)]);
    assert.ok(fetched.some((url) => /\/tools\/.*wasm$/.test(url)));
    await page.getByRole("slider", { name: "size" }).waitFor();
    await page.getByText("the number of molecules in one unit, is set to").waitFor();

    await type(page, readProjectFile("tests/notations/spring.tex"));
    await button(page, "Rewrite").click();
    await assertEigenvalue(page, "x'' + gamma*x'", [-0.2, 2]);
  });
});

test("the offer of noise is in view on a phone, and outlasts an edit and a reload", () =>
  site.visit({ viewport: { width: 360, height: 640 } }, async (page) => {
    const assertInView = async () => {
      await page.getByRole("heading", { name: /comes to rest/ }).waitFor();
      const { y, height } = await button(page, "Add noise").boundingBox();
      assert.ok(y >= 0 && y + height <= 640, `the button is at ${y}`);
    };
    await begin(page);
    await openFile(page, "sink.ode", "par a=1,b=1,c=1,d=1\nx'=-a*x-2*y\ny'=2*x-y\ninit x=1");
    await assertInView();
    await type(page, "a = 1, b = 1, c = 1, d = 1\nx' = -a*x - 3y\ny' = 3x - y\nx(0) = 1");
    const before = await page.evaluate(() => location.hash);
    await page.waitForFunction((hash) => location.hash !== hash, before);
    await page.reload();
    await page.evaluate(() => scrollTo(0, 0));
    await assertInView();
    await button(page, "Add noise").click();
    await assertEigenvalue(page, "sigma_x", [-1, 3]);
  }));
