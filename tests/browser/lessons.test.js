/** The lessons, and a teacher's own lesson files. */

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { after, test } from "node:test";

import { button, fileOf, fragmentOf, launch, readProjectFile, stateOf } from "./harness.js";
import { linkTo, sceneOf } from "./links.js";

const site = await launch();
after(site.close);

const lessons = readdirSync(new URL("../../lessons", import.meta.url))
  .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
  .map((file) => readProjectFile(`lessons/${file}`));
const example = readProjectFile("tests/stored/lesson-1/lesson.txt");

const card = (page) => page.getByRole("region", { name: "Lesson" });
const shownScene = async (page) => sceneOf(await fragmentOf(page));

async function openFile(page, buffer, name = "mine.txt") {
  if (!(await page.getByRole("dialog").isVisible())) await button(page, "Lessons").click();
  await page.locator("dialog input[type=file]").setInputFiles(fileOf(name, buffer));
}

test("Every state of every lesson is a scene that the solver starts on", () =>
  site.visit({ query: "?threads=1" }, async (page) => {
    const fetched = () =>
      page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
    await button(page, "Stop").click();
    assert.ok(!(await fetched()).some((name) => /Lesson/.test(name)));
    await page.evaluate(() =>
      window.eigendrift.subscribe(({ type }) => {
        // A run that has chosen its points has accepted its model, parameters and choices.
        if (type === "requested" || type === "points") window.accepted = type === "points";
      }),
    );
    await button(page, "Lessons").click();
    await page.getByRole("dialog").getByRole("listitem").first().click();
    assert.ok((await fetched()).some((name) => /Lesson/.test(name)));

    for (const text of lessons) {
      await card(page)
        .getByRole("heading", { name: /^title: (.*)/m.exec(text)[1] })
        .waitFor();
      const count = text.match(/^\[question\]/gm).length;
      for (let state = 0; state < 2 * count; state++) {
        await card(page)
          .getByText(`Question ${Math.floor(state / 2) + 1} of ${count}`)
          .waitFor();
        await page.waitForFunction(
          () => window.accepted || document.documentElement.dataset.state === "failed",
        );
        assert.notEqual(await stateOf(page), "failed", `state ${state} of ${text.slice(0, 80)}`);
        await card(page)
          .getByRole("button", { name: state % 2 ? /^(Next|Finish)/ : "Try it" })
          .click();
      }
    }
    await card(page).waitFor({ state: "detached" });
  }));

test("A prediction comes before the explanation, and the place survives a reload and Back", () =>
  site.visit({ query: "?threads=1" }, async (page) => {
    await openFile(page, Buffer.from(example));
    await page.getByRole("radio", { name: "It stays the same." }).check();
    assert.match(await card(page).textContent(), /from the file mine\.txt/);
    assert.doesNotMatch(await card(page).textContent(), /out of step/);
    assert.deepEqual((await shownScene(page)).settings.set ?? {}, {});

    await button(page, "Try it").click();
    await page.reload();
    await card(page).getByText("Not quite. The answer: It about doubles.").waitFor();
    assert.match(await card(page).textContent(), /out of step/);
    const { settings, view } = await shownScene(page);
    assert.deepEqual([settings.set, settings.effort, view.step], [{ D: 0.2 }, "quick", "decay"]);

    await page.goBack();
    assert.ok(await page.getByRole("radio", { name: "It stays the same." }).isChecked());
    assert.deepEqual((await shownScene(page)).settings.set ?? {}, {});
    await page.getByRole("radio", { name: "It about doubles." }).check();
    await button(page, "Try it").click();
    await card(page).getByText("You were right").waitFor();

    await page.evaluate(() => localStorage.clear());
    await page.reload();
    await card(page).getByText("a lesson that is not here").waitFor();
  }));

test("A lesson file may be saved in any usual way, and a bad one is told its line", () =>
  site.visit({}, async (page) => {
    await button(page, "Stop").click();
    const faults = [
      ["dx = -x dt + dW", /starts with “eigendrift lesson 1”/],
      [example.replace("lesson 1", "lesson 2"), /format 2/],
      [example.replace("van-der-pol", "vanderpol"), /Line 4: .*no “vanderpol”.*van-der-pol/],
      [example.replace("set.D", "set.d"), /Line 14: .*no parameter “d”. It has mu, D/],
      [example.replace("0.2", "0,2"), /Line 14: .*0,2/],
      [example.replace("quick", "fast"), /Line 5: .*fast/],
      [example.replace("wrong:", "worng:"), /Line 10: “worng” is not a key/],
      [example.replace("right:", "wrong:"), /Line 7: .*no “right”/],
      [example.replace("[answer]", "[question]"), /Line 13: .*needs its \[answer\]/],
      [example.replace("van-der-pol", "\n  dx = 1/2x dt"), /Line 4: in “model”/],
    ];
    for (const [text, message] of faults) {
      await openFile(page, Buffer.from(text));
      await page.getByRole("dialog").getByRole("alert").filter({ hasText: message }).waitFor();
    }
    assert.equal(await stateOf(page), "stopped");

    const title = "Rössler <img src=x> & “co”";
    const link = linkTo({ model: "dx = -x dt + dW\ndy = -y dt + dW2", settings: { seed: 9 } });
    const text = example
      .replace(/title: .*/, `title: ${title}`)
      .replace("model: van-der-pol", `link: https://example.org/${link}`)
      .replace(/set\.D.*\n/, "");
    const saved = {
      "bom.txt": Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
      "stray-byte.txt": Buffer.concat([Buffer.from(`${text}# `), Buffer.of(0xe9)]),
      "utf-16le.txt": Buffer.from(`\ufeff${text}`, "utf16le"),
      "utf-16be.txt": Buffer.from(text, "utf16le").swap16(),
      "windows-1252.txt": Buffer.from(text.replace("“", "\x93").replace("”", "\x94"), "latin1"),
    };
    for (const [name, buffer] of Object.entries(saved)) {
      await openFile(page, buffer, name);
      await card(page).getByText(name).waitFor();
      assert.equal(await card(page).getByRole("heading").textContent(), title);
    }
    assert.equal((await shownScene(page)).settings.seed, 9);
  }));

test("The question that asks for λ₁ does not print it over the plot", () =>
  site.visit({}, async (page) => {
    await button(page, "Lessons").click();
    await page.getByRole("dialog").getByText("Reading λ from a decay").click();
    await page.getByRole("img", { name: /^The two decays/ }).waitFor();
    assert.equal(await page.locator(".fits").count(), 0);
    await button(page, "Try it").click();
    await page.locator(".fits").waitFor();
  }));
