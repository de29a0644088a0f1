import assert from "node:assert/strict";
import { after, test } from "node:test";

import { button, colours, ends, fragmentOf, launch, showFunction, stateOf } from "./harness.js";

const site = await launch();
after(site.close);

const facts = (page) =>
  page.evaluate(() => ({ ...window.eigendrift.result, threads: window.eigendrift.threads }));

// One run, set up with the page's own controls, serves every test here.
const original = await site.visit(
  { query: "?threads=2", deviceScaleFactor: 2, permissions: ["clipboard-read", "clipboard-write"] },
  async (page) => {
    await button(page, "Quick").click();
    await page.getByRole("slider", { name: "omega" }).fill("3");
    await ends(page, "done");
    const pictures = new Map();
    for (const step of await page.locator(".steps button").all()) {
      await step.click();
      pictures.set(await step.textContent(), await colours(page));
    }
    await button(page, "Phase").click();
    const parts = ["phase", "modulus", "real", "imaginary"];
    for (const key of ["p0", ...["q", "p"].flatMap((field) => parts.map((part) => `${field} ${part}`))]) {
      await showFunction(page, key);
      pictures.set(key, await colours(page));
    }
    await button(page, "Share").click();
    await button(page, "Copy link").click();
    await button(page, "Copied").waitFor();
    await button(page, "Close").click();
    return {
      ...(await facts(page)),
      pictures,
      fragment: await fragmentOf(page),
      copied: await page.evaluate(() => navigator.clipboard.readText()),
      density: await page
        .locator(".picture canvas[role=img]")
        .evaluate((canvas) => canvas.width / canvas.clientWidth),
    };
  },
);

test("the controls set the run", () => {
  assert.equal(original.threads, 2);
  assert.equal(original.settings.effort, "quick");
  assert.ok(Math.abs(original.lambda1.im - 3) < 0.02, `the frequency is ${original.lambda1.im}`);
  assert.equal(new URL(original.copied).hash, original.fragment);
});

test("every step and every part of every function has its own sharp picture", () => {
  for (const [name, { distinct }] of original.pictures) assert.ok(distinct > 100, `${name} is blank`);
  assert.equal(new Set([...original.pictures.values()].map(({ checksum }) => checksum)).size, 5 + 1 + 8);
  assert.ok(Math.abs(original.density - 2) < 0.01);
});

test("a link reproduces on one thread without isolation, and a new seed does not", () =>
  site.visit({ isolated: false, fragment: original.fragment }, async (page) => {
    await ends(page, "done");
    const again = await facts(page);
    assert.deepEqual([again.threads, again.digest], [1, original.digest]);
    assert.equal(await page.getByText("the digest matches").count(), 1);
    assert.equal(await page.getByLabel("Function shown").inputValue(), "p imaginary");
    assert.equal(await fragmentOf(page), original.fragment);

    await page.getByText("Expert settings").click();
    await button(page, "New seed").click();
    await ends(page, "done");
    const other = await facts(page);
    assert.notEqual(other.seed, original.seed);
    assert.notEqual(other.digest, original.digest);
    assert.equal(await page.getByText("digest").count(), 0);
  }));

test("a damaged link gets a message and no run, and a new fragment is followed", () => {
  const damaged = original.fragment.slice(0, -9);
  return site.visit({ fragment: damaged }, async (page) => {
    await ends(page, "failed");
    assert.match(await page.getByRole("alert").textContent(), /This link cannot be opened/);
    assert.deepEqual([page.workers().length, await fragmentOf(page)], [0, damaged]);

    await page.evaluate((fragment) => (location.hash = fragment), original.fragment);
    await button(page, "Stop").waitFor();
    assert.equal(await page.getByRole("slider", { name: "omega" }).inputValue(), "3");

    await page.goBack();
    await page.getByRole("alert").waitFor();
    assert.equal(await stateOf(page), "failed");
    assert.equal(await page.evaluate(() => window.eigendrift.result), null);
  });
});

test("a link from another solver shows the eigenvalue that it recorded", () =>
  site.visit({ fragment: original.fragment }, async (page) => {
    await button(page, "Stop").click();
    await page.evaluate(async () => {
      const script = performance
        .getEntriesByType("resource")
        .find(({ name }) => name.endsWith("/eigendrift.js"));
      const { decodeLink, encodeLink } = await import(script.name);
      const link = JSON.parse(decodeLink(location.hash.slice(1)));
      link.recorded = { re: -0.25, im: 1.75, error: 0.001, digest: "0".repeat(link.recorded.digest.length) };
      location.hash = encodeLink(JSON.stringify(link));
    });
    assert.match(
      await page.getByText("The digest differs").textContent(),
      /−0\.250* \+ 1\.750*i; this run gives −0\.\d+ \+ [23]\./,
    );
  }));
