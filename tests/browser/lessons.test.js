/** The lessons, and a teacher's own lesson files. */

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { after, test } from "node:test";

import {
  button,
  ends,
  fileOf,
  fragmentOf,
  launch,
  openFile as openAnyFile,
  readProjectFile,
  stateOf,
} from "./harness.js";
import { linkTo, sceneOf } from "./links.js";

const site = await launch();
after(site.close);

const lessons = readdirSync(new URL("../../lessons", import.meta.url))
  .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
  .map((file) => readProjectFile(`lessons/${file}`));
const example = readProjectFile("tests/stored/lesson-1/lesson.txt");

const card = (page) => page.getByRole("region", { name: "Lesson", exact: true });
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
        assert.deepEqual(await card(page).getByRole("alert").allTextContents(), []);
      }
      await button(page, text === lessons.at(-1) ? "Leave" : "Next lesson").click();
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
    await card(page).getByText("The answer: It about doubles.", { exact: true }).waitFor();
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

test("The question that asks for λ₁ does not print it", () =>
  site.visit({}, async (page) => {
    await button(page, "Lessons").click();
    await page.getByRole("dialog").getByText("Reading λ from a decay").click();
    await page.getByRole("img", { name: /^The two decays/ }).waitFor();
    assert.equal(await page.locator(".fits").count(), 0);
    await ends(page, "done");
    assert.doesNotMatch(await page.locator("aside").innerText(), /Period 3\.14|−0\.[01]/);
    await button(page, "Try it").click();
    await page.locator(".fits").waitFor();
    assert.match(await page.locator("aside").innerText(), /Period 3\.14|−0\.[01]/);
  }));

const TWO_QUESTIONS = `eigendrift lesson 1
title: Two
model: spiral-sink
effort: quick

[question]
view.hide: parameters, gallery
view.note: The question’s own.
set.D: .2
text: First?
[answer]
text: First!

[question]
text: Second?
[answer]
text: Second!
`;

test("What a question hides or writes ends with it, and what the link's author wrote stays", () => {
  const view = { note: "The author’s.", lesson: { text: TWO_QUESTIONS } };
  return site.visit({ fragment: linkTo({ model: "dx = -x dt + dW", view }) }, async (page) => {
    const note = page.getByRole("region", { name: "From the link’s author" }).locator("blockquote");
    const shown = async () => [await note.textContent(), await page.getByRole("slider").first().isVisible()];
    await page.getByText("The question’s own.").waitFor();
    assert.deepEqual(await shown(), ["The question’s own.", false]);
    assert.deepEqual((await shownScene(page)).settings.set, { D: 0.2 });
    await button(page, "Try it").click();
    await page.reload();
    await button(page, "Next").click();
    assert.deepEqual(await shown(), ["The author’s.", true]);

    await button(page, "Try it").click();
    await button(page, "Gallery").click();
    await page.getByRole("dialog").getByText("Brusselator").click();
    await card(page).getByText("The page shows another model").waitFor();
    assert.doesNotMatch(await card(page).textContent(), /Second!/);
    await button(page, "Reset").click();
    await card(page).getByText("Second!").waitFor();

    for (let step = 0; step < 2; step++) await button(page, "Previous").click();
    await button(page, "Leave").click();
    assert.deepEqual(await shown(), ["The author’s.", true]);
  });
});

test("A lesson is known by its contents, and a line about the view that does nothing is named", () =>
  site.visit({}, async (page) => {
    await button(page, "Stop").click();
    await openAnyFile(page, "week.txt", TWO_QUESTIONS);
    await page.getByRole("textbox", { name: "Your answer" }).fill("Mine");
    const slips = "view.pannel: spectrum\nview.step: decays\nview.hide: sliders\ntext: Other?";
    await openAnyFile(page, "week.txt", TWO_QUESTIONS.replace(/view\.hide[^]*First\?/, slips));
    await card(page).getByText("Other?").waitFor();
    assert.equal(await page.getByRole("textbox", { name: "Your answer" }).inputValue(), "");
    const doubts = await card(page).getByRole("alert").allTextContents();
    const wanted = [
      /^Line 7: .*no key “pannel”/,
      /^Line 8: .*decay,.*“decays”/,
      /^Line 9: .*parameters.*“sliders”/,
    ];
    assert.equal(doubts.length, wanted.length);
    wanted.forEach((pattern, index) => assert.match(doubts[index], pattern));

    await page.goBack();
    await card(page).getByText("First?").waitFor();
    assert.equal(await page.getByRole("textbox", { name: "Your answer" }).inputValue(), "Mine");

    await openAnyFile(page, "long.txt", TWO_QUESTIONS.replace("First?", `Long? ${"word ".repeat(40_000)}`));
    await card(page).getByText("Long?").waitFor();
    await page.reload();
    await card(page).getByText("Long?").waitFor();
  }));

test("A link of release 0.1 finds the lesson that its browser kept by name", () => {
  const view = { lesson: { name: "mine.txt", own: true, question: 1, guess: 1, tried: true } };
  const fragment = linkTo({ model: readProjectFile("models/van-der-pol.sde"), view });
  return site.visit({ fragment }, async (page) => {
    await card(page).getByText("a lesson that is not here").waitFor();
    await page.evaluate((text) => localStorage.setItem("eigendrift.lesson.mine.txt", text), example);
    await page.reload();
    await card(page).getByText("Not quite. The answer: It about doubles.").waitFor();
  });
});

const SCREENS = {
  "a low laptop": { viewport: { width: 1366, height: 650 } },
  "a projector": { viewport: { width: 1366, height: 650 }, size: "projector" },
  "a phone": { viewport: { width: 360, height: 640 } },
};

for (const [name, { viewport, size }] of Object.entries(SCREENS)) {
  test(`On ${name}, the card cuts no text, and each move shows what is new`, () => {
    const view = { note: "A note of some length. ".repeat(12), lesson: { name: "phase" } };
    const prepare = (page) =>
      size && page.addInitScript((size) => localStorage.setItem("eigendrift.size", size), size);
    return site.visit(
      { fragment: linkTo({ model: "dx = -x dt + dW", view }), viewport, prepare },
      async (page) => {
        const isInView = (selector) =>
          card(page)
            .locator(selector)
            .first()
            .evaluate((element) => {
              const { x, width, top, bottom } = element.getBoundingClientRect();
              return [top + 2, bottom - 2].every((y) =>
                element.contains(document.elementFromPoint(x + width / 2, y)),
              );
            });
        assert.ok(await isInView(".predictions"));
        await button(page, "Try it").click();
        assert.ok(await isInView(".explanation"));
        await button(page, "Next").click();
        assert.ok((await isInView(".asked")) && (await isInView(".predictions")));
      },
    );
  });
}

test("A formula is set as meant, or shown as typed, and stays in its place", () => {
  const typed = [
    String.raw`$\def\a{x}\a$`,
    String.raw`$\frac{1$`,
    String.raw`$\href{https://example.org}{x}$`,
  ];
  const note = String.raw`$\overline{Q}$ $\raisebox{-90em}{x}$ \$3 ${typed.join(" ")}`;
  return site.visit({ fragment: linkTo({ model: "dx = -x dt + dW", view: { note } }) }, async (page) => {
    const formulas = page.locator("blockquote .formula");
    await formulas.locator("math").first().waitFor();
    assert.deepEqual((await formulas.allTextContents()).slice(2), typed);
    assert.match(await page.locator("blockquote").textContent(), / \$3 /);
    assert.equal(await page.locator("blockquote a, blockquote [href]").count(), 0);
    const bar = await formulas
      .locator("menclose")
      .evaluate((element) => getComputedStyle(element).borderTopWidth);
    assert.equal(bar, "1px");
    assert.ok((await formulas.nth(1).boundingBox()).height < 100);
  });
});
