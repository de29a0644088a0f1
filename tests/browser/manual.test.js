import assert from "node:assert/strict";
import { after, test } from "node:test";

import { ends, launch, near, openFile, readProjectFile, resultOf, smallLink } from "./harness.js";
import { DIST, readFrom } from "./host.js";

const site = await launch();
after(() => site.close());
const { fragment } = await smallLink(site);

function block(page, marks) {
  return readProjectFile(`docs/${page}`).split(`\`\`\`${marks}\n`)[1].split("```")[0];
}

async function follow(page, link) {
  const [opened] = await Promise.all([page.context().waitForEvent("page"), link.click()]);
  await opened.waitForLoadState();
  return opened;
}

test("the page leads to the manual, and loads none of it", async (t) => {
  const asked = [];
  site.host.read = (name) => (asked.push(name), readFrom(DIST, name));
  await site.visit({ fragment, serviceWorkers: "allow" }, async (page) => {
    await ends(page, "done");
    await page.locator("html[data-offline]").waitFor();
    assert.ok(asked.length > 0 && !asked.some((name) => name.startsWith("manual/")));

    await t.test("a warning leads to its entry", async () => {
      const entry = await follow(page, page.getByRole("link", { name: "Explain" }).first());
      assert.equal(await entry.locator("h3:target").textContent(), "no-oscillation");
    });

    await t.test("the manual has a search, and formulas in a font of its own", async () => {
      const manual = await follow(page, page.getByRole("link", { name: "Manual" }));
      await manual.getByRole("button", { name: /search/i }).click();
      await manual.getByRole("searchbox").pressSequentially("perfect spiral");
      await manual.locator("#mdbook-searchresults a[href*=primer]").first().click();
      await manual.locator("math[display=block]").first().waitFor();
      const fonts = await manual.evaluate(() =>
        document.fonts.load('1em "Latin Modern Math"').then((all) => all.length),
      );
      assert.equal(fonts, 1);
      assert.doesNotMatch(await manual.locator("main").innerText(), /\$|\\lambda/);
    });

    await t.test("its script runs in the page", async () => {
      const script = block("reference/javascript.md", "js");
      near(
        await page.evaluate(`(async () => { ${script}; return [lambda1.re, lambda1.im]; })()`),
        [-0.2, 2],
        0.01,
      );
      assert.equal((await resultOf(page)).seed, 7);
    });

    await t.test("a refusal leads to what to try", async () => {
      await page.evaluate(() =>
        window.eigendrift.run({ model: "dx = x^3 dt + dW", effort: "quick" }).catch(() => {}),
      );
      const advice = await follow(page, page.getByRole("link", { name: "What to try" }));
      assert.equal(await advice.locator("main h1").textContent(), "When a model is refused");
    });

    await t.test("its lesson opens", async () => {
      await openFile(page, "lesson.txt", block("how-to/homework.md", "text lesson"));
      await page.getByText("It about doubles.").waitFor();
    });
  });
});
