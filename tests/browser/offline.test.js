/** The service worker: threads on a plain host, working offline, and updates. */

import assert from "node:assert/strict";
import { cpSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";

import { addServiceWorker } from "../../www/build/offline.js";
import { button, ends, fragmentOf, launch, smallLink } from "./harness.js";
import { DIST, readFrom, serve } from "./host.js";

const site = await launch();
after(site.close);
const { host } = site;
const { read } = host;
afterEach(() => (host.read = read));

const { fragment, digest } = await smallLink(site);
const PLAIN = { isolated: false, serviceWorkers: "allow", query: "?threads=2", fragment };
const assets = readdirSync(join(DIST, "assets"), { recursive: true }).filter((name) => /\.\w+$/.test(name));
const WORKER = assets.find((name) => name.startsWith("worker-"));

const stored = (page) => page.locator("html[data-offline]").waitFor();
const versionOf = (page) => page.locator('meta[name="version"]').getAttribute("content");
const cacheNames = async (page) =>
  (await page.evaluate(() => caches.keys())).filter((name) => name.startsWith("eigendrift "));
const statusOf = (page, path) => page.evaluate(async (path) => (await fetch(path)).status, path);
const disconnect = () => (host.read = () => Promise.reject(new Error("offline")));

async function reproduces(page, threads) {
  await ends(page, "done");
  const found = await page.evaluate(() => [window.eigendrift.threads, window.eigendrift.result.digest]);
  assert.deepEqual(found, [threads, digest]);
}

/** What happened in the tab so far: "load" for each document, and "start" where the page began in it. */
let life;
function recordLife(page) {
  life = [];
  page.on("console", (message) => message.type() === "debug" && life.push(message.text()));
  return page.addInitScript(() => {
    console.debug("load");
    Object.defineProperty(window, "eigendrift", {
      configurable: true,
      set(value) {
        console.debug("start");
        Object.defineProperty(window, "eigendrift", { value });
      },
    });
  });
}

/** A later version of the site, whose solver's worker has another name. */
async function nextVersion(t) {
  const folder = mkdtempSync(join(tmpdir(), "eigendrift-"));
  t.after(() => rmSync(folder, { recursive: true }));
  cpSync(DIST, folder, { recursive: true });
  const scripts = assets.filter((name) => /^[^/]+\.js$/.test(name));
  for (const path of ["index.html", ...scripts.map((name) => `assets/${name}`)]) {
    const text = readFileSync(join(folder, path), "utf8");
    writeFileSync(
      join(folder, path),
      scripts.reduce((text, name) => text.replaceAll(name, `next-${name}`), text),
    );
  }
  for (const name of scripts)
    renameSync(join(folder, "assets", name), join(folder, "assets", `next-${name}`));
  await addServiceWorker(folder);
  return folder;
}

/** Looks for an update, and says how its installation ended. */
function update(page) {
  return page.evaluate(async () => {
    const { installing } = await (await navigator.serviceWorker.ready).update();
    while (!["installed", "redundant"].includes(installing.state)) {
      await new Promise((changed) => (installing.onstatechange = changed));
    }
    return installing.state;
  });
}

test("the site carries its licences, and those of its crates, scripts and font", () => {
  const text = (name) => readFileSync(join(DIST, name), "utf8");
  assert.match(text("LICENSE-MIT"), /Permission is hereby granted/);
  assert.match(text("LICENSE-APACHE"), /Apache License/);
  for (const work of [/^nalgebra \d/m, /^@codemirror\/view \d/m, /SIL Open Font License/]) {
    assert.ok(work.test(text("THIRD-PARTY-NOTICES.txt")), `The notices lack ${work}.`);
  }
});

test("one visit to a plain host gives threads, downloads each file once, and then works offline", () => {
  const downloads = [];
  host.read = (name) => (downloads.push(name), name === "notes.html" ? "<p>Notes</p>" : read(name));
  return site.visit({ ...PLAIN, prepare: recordLife }, async (page) => {
    await reproduces(page, 2);
    assert.equal(life.join(" "), "load load start");
    assert.ok(page.url().endsWith(`/plain/site/?threads=2${fragment}`));
    assert.equal(await page.getByText("single thread").count(), 0);
    await stored(page);
    // The reload may cut off the first two pictures, which nothing waits for.
    for (const name of assets.filter((name) => !/^(icon|welcome)-/.test(name))) {
      assert.equal(downloads.filter((path) => path === `assets/${name}`).length, 1, name);
    }

    assert.deepEqual(
      downloads.filter((name) => /NOTICES|LICENSE/.test(name)),
      [],
    );

    const neighbour = await page.evaluate(async () => {
      const response = await fetch("notes.html");
      return [await response.text(), response.headers.get("Cross-Origin-Embedder-Policy")];
    });
    assert.deepEqual(neighbour, ["<p>Notes</p>", null]);

    // A hard reload goes around the service worker.
    const devtools = await page.context().newCDPSession(page);
    await Promise.all([page.waitForEvent("load"), devtools.send("Page.reload", { ignoreCache: true })]);
    await reproduces(page, 2);
    assert.equal(life.join(" "), "load load start load load start");

    disconnect();
    await devtools.send("Network.clearBrowserCache");
    const tab = await page.context().newPage();
    await tab.goto(`${host.origin}/plain/site/index.html?threads=2${fragment}`);
    await reproduces(tab, 2);
    for (const name of assets) assert.equal(await statusOf(tab, `assets/${name}`), 200, name);
  });
});

test("an update is taken whole or not at all, and disturbs no open tab and no other copy", async (t) => {
  const next = await nextVersion(t);
  const publish = (readNext) =>
    (host.read = (name, url) => (url.pathname.includes("/other/") ? read(name) : readNext(name)));
  await site.visit(PLAIN, async (old) => {
    await ends(old, "done");
    await stored(old);
    const first = await versionOf(old);
    const other = await old.context().newPage();
    await other.goto(`${host.origin}/plain/other/?threads=2${fragment}`);
    await stored(other);
    await other.goto("about:blank");

    for (const unfinished of [undefined, "// half a fi"]) {
      publish((name) => (name.endsWith(WORKER) ? unfinished : readFrom(next, name)));
      assert.equal(await update(old), "redundant");
    }
    await old.reload();
    await stored(old);
    assert.equal(await versionOf(old), first);
    assert.equal(await old.getByText("A new version").count(), 0);

    const downloads = [];
    publish((name) => (downloads.push(name), readFrom(next, name)));
    await old.evaluate(() => dispatchEvent(new Event("online")));
    await old.getByText("A new version is ready").waitFor();
    assert.ok(!downloads.some((name) => name.endsWith(".wasm")), "an unchanged file was downloaded again");
    disconnect();
    assert.equal(await statusOf(old, `assets/${WORKER}`), 200);

    await Promise.all([old.waitForEvent("load"), button(old, "Reload").click()]);
    await reproduces(old, 2);
    await stored(old);
    const second = await versionOf(old);
    assert.notEqual(second, first);
    assert.equal(await fragmentOf(old), fragment);
    assert.deepEqual((await cacheNames(old)).sort(), [
      `eigendrift ${host.origin}/plain/other/ ${first}`,
      `eigendrift ${host.origin}/plain/site/ ${second}`,
    ]);
    await other.goto(`${host.origin}/plain/other/?threads=2${fragment}`);
    await reproduces(other, 2);
  });
});

test("a reload during an update opens the stored version, wherever the host hangs", async (t) => {
  const next = await nextVersion(t);
  for (const hangsAt of [/^service-worker/, /^assets\/next-/, /^index\.html/]) {
    host.read = read;
    await site.visit(PLAIN, async (page) => {
      await stored(page);
      const first = await versionOf(page);
      let resume;
      const [hung, resumed] = [
        new Promise((hang) => (host.read = hanging(hang))),
        new Promise((go) => (resume = go)),
      ];
      function hanging(hang) {
        let hasHung = false;
        return async (name) => {
          if ((hasHung ||= hangsAt.test(name))) await (hang(), resumed);
          return readFrom(next, name);
        };
      }
      await page.evaluate(() => dispatchEvent(new Event("online")));
      await hung;
      await page.reload();
      await reproduces(page, 2);
      assert.equal(await versionOf(page), first);
      // The update now ends while the page loads.
      await Promise.all([page.reload(), resume()]);
      await reproduces(page, 2);
      // Chromium can lose a loading page's requests when its worker is replaced, so the update must wait.
      const state = await page.evaluate(async () => {
        const registration = await navigator.serviceWorker.ready;
        while (!registration.waiting) await new Promise((later) => setTimeout(later, 50));
        return registration.waiting.state;
      });
      assert.equal(state, "installed");
      await page.reload();
      assert.notEqual(await versionOf(page), first);
    });
  }
});

test("an isolated page of another origin can embed a copy that has been visited", async (t) => {
  const course = await serve();
  t.after(course.close);
  await site.visit({ ...PLAIN, friend: course.origin }, async (page) => {
    await stored(page);
    const frame = `<iframe src="${page.url()}" allow="cross-origin-isolated"></iframe>`;
    course.read = () => frame;
    await page.goto(`${course.origin}/isolated/course/`);
    await reproduces(page.frames()[1], 2);
  });
});

test("a host that sends the headers needs no reload, nor does a frame get one", async () => {
  await site.visit({ ...PLAIN, isolated: true, prepare: recordLife }, async (page) => {
    await stored(page);
    assert.equal(life.join(" "), "load start");

    const course = `<iframe src="../site/?threads=2${fragment}"></iframe>`;
    host.read = (name) => (name === "course.html" ? course : read(name));
    await page.goto(`${host.origin}/plain/course/course.html`);
    const frame = page.frames()[1];
    await reproduces(frame, 1);
    await frame.getByText("Errors and fits").click();
    await frame.getByText("this page is inside another").waitFor();
    // The course, and then its frame.
    assert.equal(life.slice(2).join(" "), "load load start");
  });
});

test("a service worker that comes too late causes no reload", async () => {
  let deliver;
  const delay = new Promise((resolve) => (deliver = resolve));
  host.read = async (name) => (name === "service-worker.js" && (await delay), read(name));
  await site.visit({ ...PLAIN, prepare: recordLife }, async (page) => {
    await page.getByText("Loading the solver").waitFor();
    await reproduces(page, 1);
    deliver();
    await stored(page);
    await button(page, "Run again").click();
    await page.getByText("Errors and fits").click();
    await page.getByText("A reload gives more").waitFor();
    assert.equal(life.join(" "), "load start");
  });
});

test("a service worker that is bypassed causes no loop of reloads", () => {
  async function prepare(page) {
    await recordLife(page);
    const devtools = await page.context().newCDPSession(page);
    await devtools.send("Network.enable");
    await devtools.send("Network.setBypassServiceWorker", { bypass: true });
  }
  return site.visit({ ...PLAIN, prepare }, async (page) => {
    await reproduces(page, 1);
    assert.equal(life.join(" "), "load load start");
  });
});

test("plain http on a network runs on one thread, and says why", () =>
  site.visit({ ...PLAIN, isolated: true, secure: false }, async (page) => {
    assert.deepEqual(await page.evaluate(() => [isSecureContext, "subtle" in crypto]), [false, false]);
    await reproduces(page, 1);
    await page.getByText("Errors and fits").click();
    await page.getByText("only over https").waitFor();
    await page.getByText("Expert settings").click();
    await button(page, "New seed").click();
    await ends(page, "done");
  }));
