/** A lesson that is made, shared, done and handed in, and what a link holds beside its run. */

import assert from "node:assert/strict";
import { after, test } from "node:test";

import {
  button,
  ends,
  enter,
  launch,
  numberField,
  openFile,
  resultOf,
  savedBy,
  showFunction,
} from "./harness.js";
import { linkTo, sceneOf } from "./links.js";

const site = await launch();
after(site.close);

/** λ1 is −k + 2i. */
const SINK = `# A sink
k = 0.5 in [0.1, 2]
dx = (-k*x - 2*y) dt + dW1
dy = (2*x - k*y) dt + dW2
`;
const sink = { model: SINK, settings: { effort: "quick" } };
const MARKUP = `<img src=x onerror="alert(1)"></title><script>alert(2)</script>`;

const card = (page) => page.getByRole("region", { name: "Lesson", exact: true });
const field = (page, name) => page.getByRole("textbox", { name, exact: true });
const fragmentIn = (link) => link.slice(link.indexOf("#"));

async function setRate(page, rate) {
  await enter(numberField(page, "k"), rate);
  await ends(page, "done");
}

async function make(page) {
  await button(page, "Lessons").click();
  await button(page, "Make a lesson").click();
  await field(page, "Title of the lesson").fill(`Sinks ${MARKUP}`);
  await button(page, "Add a question").click();
  await field(page, "Question").fill("What happens to $\\mu$ if $k$ doubles? It costs $5 or $10.");
  for (const [number, text] of ["It halves.", "It doubles."].entries()) {
    await button(page, "Add a choice").click();
    await field(page, `Choice ${number + 1}`).fill(text);
  }
  await button(page, "Preview").click();
  await page.getByRole("alert").getByText("Mark the right choice of question 1").waitFor();
  await page.getByRole("checkbox", { name: "Choice 2 is right" }).check();
  await setRate(page, "1");
  await showFunction(page, "q modulus");
  await button(page.getByRole("group", { name: "Scene of the answer" }), "Use this scene").click();
  await field(page, "Explanation").fill("Here $\\mu = -k$.\n\n[answer]\n\n# That is all.");

  await button(page, "Add a question").click();
  await field(page, "Question").fill("Find a rate of your own.");
  await showFunction(page, "q phase");
  await button(page.getByRole("group", { name: "Scene of the answer" }), "Use this scene").click();
  await field(page, "Explanation").fill("Any will do.");

  await page.reload();
  await button(page, "Preview").click();
  await card(page).getByText("Question 1 of 2").waitFor();
  await button(page, "Back to editing").click();
  const file = String(await savedBy(button(page, "Save file")));
  await button(page, "Share the lesson").click();
  return { file, link: await field(page, "Link").inputValue() };
}

async function study(page) {
  assert.equal(await card(page).getByRole("heading").textContent(), `Sinks ${MARKUP}`);
  await card(page).locator("math").first().waitFor();
  assert.deepEqual(await card(page).locator("math").allTextContents(), ["μ", "k"]);
  assert.match(await card(page).textContent(), /It costs \$5 or \$10\./);
  await page.getByRole("radio", { name: "It halves." }).check();
  await button(page, "Try it").click();
  await card(page).getByText("Not quite. The answer: It doubles.").waitFor();
  await card(page).getByText("# That is all.").waitFor();
  await ends(page, "done");
  const digests = [(await resultOf(page)).digest];
  assert.deepEqual([sceneOf(page.url()).settings.set, sceneOf(page.url()).view.part], [{ k: 1 }, "modulus"]);

  await button(page, "Next").click();
  await field(page, "Your answer").fill(`I took $k = 1/4$. ${MARKUP}`);
  await setRate(page, "0.25");
  const own = (await resultOf(page)).digest;
  await button(page, "Attach this view").click();
  await page.getByRole("img", { name: "Attached: A sink: k = 0.25" }).waitFor();
  assert.ok(!JSON.stringify(sceneOf(page.url())).includes("I took"));

  await page.reload();
  assert.equal(await field(page, "Your answer").inputValue(), `I took $k = 1/4$. ${MARKUP}`);
  await button(page, "Try it").click();
  await ends(page, "done");
  digests.push((await resultOf(page)).digest, own);
  await button(page, "Finish").click();
  await card(page).getByText("You have answered every question.").waitFor();
  await field(page, "Your name").fill("Student 17");
  const file = String(await savedBy(button(page, "Hand in")));

  await button(page, "Leave").click();
  await button(page, "Lessons").click();
  await page.getByRole("list", { name: "Lessons that you have opened" }).getByText("Sinks").click();
  assert.ok(await page.getByRole("radio", { name: "It halves." }).isChecked());
  return { file, digests };
}

test("A teacher makes a lesson, a student hands it in, and its runs reproduce for a third", async () => {
  const lesson = await site.visit({ fragment: linkTo(sink) }, make);
  assert.equal(sceneOf(lesson.link).view.lesson.text, lesson.file);
  assert.match(
    lesson.file,
    /^eigendrift lesson 1\n[^]*\n\[answer\]\nset\.k: 1\n(view\.field: q\n)?view\.part: modulus\n/,
  );
  const work = await site.visit({ fragment: fragmentIn(lesson.link) }, study);

  await site.visit({}, async (page) => {
    const sheet = await page.context().newPage();
    await sheet.setContent(work.file);
    const text = await sheet.locator("body").innerText();
    for (const words of [
      `Sinks ${MARKUP}`,
      "Student 17",
      "It halves. (not right)",
      `. ${MARKUP}`,
      "k = 0.25",
    ]) {
      assert.ok(text.includes(words), words);
    }
    assert.equal(
      await sheet.locator("script, [onerror], link, [src]:not([src^='data:image/png'])").count(),
      0,
    );
    assert.deepEqual(await sheet.locator("math").allTextContents(), ["μ", "k", "k=1/4"]);
    const widths = await sheet.locator("img").evaluateAll((all) => all.map((image) => image.naturalWidth));
    assert.ok(widths.length > 0 && widths.every((width) => width > 300), String(widths));

    const links = await sheet.getByRole("link").evaluateAll((all) => all.map(({ href }) => href));
    const digests = [];
    for (const link of links) {
      await page.goto("about:blank");
      await page.goto(link);
      await page.getByText("Reproduced").waitFor();
      digests.push((await resultOf(page)).digest);
    }
    assert.deepEqual(digests, work.digests);
  });
});

test("A link holds the pinned run, and says when it has no result yet", async () => {
  const { link, verdict } = await site.visit({ fragment: linkTo(sink) }, async (page) => {
    await ends(page, "done");
    await button(page, "Pin").click();
    await setRate(page, "1");
    const shared = { link: page.url(), verdict: await page.getByText("λ₁ changed by").textContent() };
    await button(page, "Share").click();
    assert.equal(await page.getByText("The run has not finished").count(), 0);
    await page.evaluate((model) => {
      window.eigendrift.run({ model, choices: { adam_iterations: 150_000 } }).catch(() => undefined);
    }, SINK);
    await page.getByText("The run has not finished. Wait for it").waitFor();
    return shared;
  });
  // A mail program may break a link anywhere.
  const fragment = fragmentIn(link).replace(/.{60}/g, "$& ");
  await site.visit({ fragment }, async (page) => {
    assert.equal(await page.getByText("λ₁ changed by").textContent(), verdict);
    await button(page, "Unpin").click();
    assert.equal(sceneOf(page.url()).view, undefined);

    const view = (pinned) => linkTo({ ...sink, view: { panel: "compare", pinned } });
    await page.evaluate(
      (hash) => (location.hash = hash),
      view({ model: SINK, settings: { effort: "thorough" } }),
    );
    await button(page, "Compute it").waitFor();
    await page.evaluate((hash) => (location.hash = hash), view({ model: "dx = " }));
    await page.getByText("pinned run cannot be computed").waitFor();
  });
});

test("A figure of two runs has its size, one colour bar, and the way back", async () => {
  const { files, digest } = await site.visit(
    { fragment: linkTo(sink), colorScheme: "dark" },
    async (page) => {
      await ends(page, "done");
      const { digest } = await resultOf(page);
      await button(page, "Export").click();
      await button(page, "Keep as panel (a)").click();
      await button(page, "Close").click();
      await setRate(page, "1");
      await button(page, "Export").click();
      await enter(numberField(page, "Width, mm"), "12");
      await page.getByText("the width must be from 30 to 600 mm").waitFor();
      await enter(numberField(page, "Width, mm"), "127");
      await page.getByRole("checkbox", { name: "Print the parameters" }).check();
      return {
        digest,
        files: { svg: await savedBy(button(page, "SVG")), png: await savedBy(button(page, "PNG")) },
      };
    },
  );
  const svg = String(files.svg);
  assert.match(svg, /^<svg[^>]* width="127mm"/);
  assert.equal(svg.match(/id="colour-bar/g).length, 1);
  for (const text of ["(a)", "(b)", "(a) k = 0.5. (b) k = 1."])
    assert.ok(svg.includes(`>${text}</text>`), text);
  // 5 inches at 600 dots each, which is 23,622 a metre.
  assert.deepEqual(
    [files.png.readUInt32BE(16), files.png.readUInt32BE(files.png.indexOf("pHYs") + 4)],
    [3000, 23622],
  );

  for (const [format, file] of Object.entries(files)) {
    await site.visit({}, async (page) => {
      await ends(page, "done");
      await openFile(page, "other.svg", "<svg/>");
      await page.getByText("It holds no link").waitFor();
      await openFile(page, `figure.${format}`, file);
      await page.getByText("Reproduced").waitFor();
      assert.equal((await resultOf(page)).digest, digest);
    });
  }
});
