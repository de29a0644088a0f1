/** Themes, projector mode, small screens, the keyboard, and axe-core on every part of the page. */

import assert from "node:assert/strict";
import { after, test } from "node:test";
import axe from "axe-core";

import { button, colours, ends, launch, readProjectFile } from "./harness.js";
import { linkTo } from "./links.js";

const site = await launch();
after(site.close);

const fragment = linkTo({
  model: readProjectFile("models/stuart-landau.sde"),
  settings: { effort: "quick" },
  view: { title: "A title", note: "A note", sweepOver: "D", sweepRange: [0, 0.1], sweepCount: 2 },
});

/** The way to each panel that has no standing tab, or that opens without results. */
const FURTHER = {
  async Layers(page) {
    await button(page, "Layers").press("Enter");
    await page.getByRole("checkbox", { name: "Nullclines" }).press("Space");
  },
  async Check(page) {
    await button(page, "Check").press("Enter");
    await page.getByRole("group", { name: "Relative differences" }).waitFor();
  },
  async Compare(page) {
    await button(page, "Pin").press("Enter");
    await page.getByRole("slider", { name: "omega" }).press("ArrowRight");
    await page.getByText("λ₁ changed by").waitFor();
  },
  async Trajectory(page) {
    await button(page, "Spectrum").press("Enter");
    await button(page, "Power along a path").press("Enter");
    await page.getByText("of the power").waitFor();
  },
  // Its first value fails, and the second does not.
  async "A finished sweep"(page) {
    await button(page, "Sweep").press("Enter");
    await button(page, "Start sweep").press("Enter");
    await page.getByText("All 2 done").waitFor();
  },
};

/** Opens each tab, step and dialog in turn, by keyboard, and calls `inspect` with its name. */
async function tour(page, inspect) {
  const tabs = await page.locator(".tabs button, .steps button").all();
  assert.equal(tabs.length, 4 + 5);
  for (const tab of tabs) {
    await tab.press("Enter");
    assert.equal(await tab.getAttribute("aria-pressed"), "true");
    await page.locator(".picture canvas").first().waitFor();
    await inspect(await tab.innerText());
  }
  await tabs[0].press("Enter");
  await page.getByText("Errors and fits").press("Enter");
  for (const [name, open] of Object.entries(FURTHER)) {
    await open(page);
    await inspect(name);
  }
  await tabs[0].press("Enter");
  await button(page, "Edit").press("Enter");
  await page.locator(".cm-content").pressSequentially("q = $\n");
  await page.getByRole("list", { name: "Errors" }).waitFor();
  await page.getByText("Expert settings").press("Enter");
  await inspect("editor with an error, and settings");
  for (const opener of await page.locator("button[aria-haspopup=dialog]").all()) {
    await opener.press("Enter");
    await page.locator("dialog[open] :is(li, input)").first().waitFor();
    await inspect(await opener.innerText());
    await page.keyboard.press("Escape");
  }
  await button(page, "Lessons").press("Enter");
  await page.locator("dialog[open] li button").first().press("Enter");
  await page.getByRole("region", { name: "Lesson" }).waitFor();
  await inspect("a lesson");
}

const SCREENS = {
  "light theme on a 360 px phone": { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true },
  "dark theme on a laptop": { viewport: { width: 1366, height: 768 }, colorScheme: "dark" },
};

for (const [name, screen] of Object.entries(SCREENS)) {
  test(`In the ${name}, everything fits and axe-core finds nothing serious`, () =>
    site.visit({ fragment, ...screen }, async (page) => {
      await ends(page, "done");
      await page.evaluate(axe.source);
      const findings = [];
      await tour(page, async (place) => {
        const { violations } = await page.evaluate(() =>
          // Preloading style sheets would break the content security policy.
          window.axe.run({ preload: false, resultTypes: ["violations"] }),
        );
        for (const { id, impact, nodes } of violations) {
          if (["serious", "critical"].includes(impact)) findings.push(`${place}: ${id} at ${nodes[0].html}`);
        }
        if ((await page.locator("body").innerText()).includes("`")) findings.push(`${place}: a raw backtick`);
        const width = await page.evaluate(() => document.documentElement.scrollWidth);
        if (width > screen.viewport.width) findings.push(`${place}: ${width} px wide`);
      });
      assert.deepEqual(findings, []);
    }));
}

test("The theme and projector mode redraw the picture, and outlast a reload", () =>
  site.visit({ fragment, viewport: { width: 1920, height: 1080 } }, async (page) => {
    const look = () =>
      page.evaluate(() => {
        const { fontSize, backgroundColor } = getComputedStyle(document.body);
        return { size: parseFloat(fontSize), brightness: Number(/\d+/.exec(backgroundColor)) };
      });
    await ends(page, "done");
    const [before, picture] = [await look(), await colours(page)];
    await button(page, "Dark theme").click();
    assert.notEqual((await colours(page)).checksum, picture.checksum);
    await button(page, "Projector mode").click();
    await page.reload();
    await button(page, "Dark theme").waitFor();
    const { size, brightness } = await look();
    assert.ok(size > 1.5 * before.size, `the type grew from ${before.size} to ${size} px`);
    assert.ok(before.brightness > 200 && brightness < 50);
  }));

test("On a small projector, the eigenvalue and a lesson's buttons stay in view", () =>
  site.visit({ fragment, viewport: { width: 1280, height: 720 } }, async (page) => {
    const isInView = (locator) =>
      locator.evaluate((element) => {
        const { x, width, bottom } = element.getBoundingClientRect();
        return element.contains(document.elementFromPoint(x + width / 2, bottom - 2));
      });
    await button(page, "Dismiss").click();
    await button(page, "Projector mode").click();
    await button(page, "Edit").click();
    await page.locator(".cm-content").waitFor();
    assert.ok(await isInView(page.locator(".eigenvalue")));
    await button(page, "Lessons").click();
    await page.locator("dialog li button").first().click();
    await button(page, "Try it").click();
    assert.ok(await isInView(button(page, "Next")));
  }));
