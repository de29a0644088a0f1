/** The project's ESLint configuration refuses each kind of import that runs against the layers. */

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ESLint } from "eslint";
import typescript from "typescript-eslint";

import { LAYERS } from "./layers.js";

const WWW = join(import.meta.dirname, "..");
const DIRECTION = "boundaries/dependencies";

// The files below do not exist, so TypeScript has no types for them.
const eslint = new ESLint({ cwd: join(WWW, ".."), overrideConfig: typescript.configs.disableTypeChecked });

/** The rules that `code` would break as the file `path` of www/. */
async function brokenRules(path, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath: join(WWW, path) });
  return messages.map(({ ruleId, message }) => ruleId ?? message);
}

/** An existing file of each layer. */
const FILES = {
  solver: "solver/engine.ts",
  state: "state/signals.ts",
  ui: "ui/Plot.tsx",
  features: "features/phase/PhasePanel.tsx",
  app: "app/Page.tsx",
  build: "build/engine.js",
};

test("www/ holds the layers and nothing else", () => {
  const names = readdirSync(WWW).filter((name) => !name.startsWith("."));
  assert.deepEqual(names.sort(), LAYERS.toSorted());
});

test("A layer may import itself and those before it, and no other", async () => {
  for (const [rank, from] of LAYERS.entries()) {
    const path = join(FILES[from], "..", "new.ts");
    for (const [otherRank, to] of LAYERS.entries()) {
      const code = `import "${from === "features" ? "../.." : ".."}/${FILES[to]}";`;
      assert.deepEqual(
        await brokenRules(path, code),
        otherRank > rank ? [DIRECTION] : [],
        `${path}: ${code}`,
      );
    }
  }
});

test("No feature may import another, in any form", async () => {
  const forms = [
    (path) => `import "${path}";`,
    (path) => `import type { A } from "${path}"; export type B = A;`,
    (path) => `export { a } from "${path}";`,
    (path) => `export * from "${path}";`,
    (path) => `await import("${path}");`,
    (path) => `export type A = typeof import("${path}");`,
    (path) => `new Worker(new URL("${path}", import.meta.url));`,
  ];
  for (const form of forms) {
    const [wrong, right] = [form(`../../${FILES.features}`), form(`../../${FILES.ui}`)];
    assert.deepEqual(await brokenRules("features/sweep/new.ts", wrong), [DIRECTION], wrong);
    assert.deepEqual(await brokenRules("features/sweep/new.ts", right), [], right);
  }
  assert.deepEqual(await brokenRules("features/new/deep/new.ts", 'import "../../phase/phase.css";'), [
    DIRECTION,
  ]);
});

test("An import that cannot be placed is refused, as is one with a query of Vite's", async () => {
  for (const path of ["../../tests/browser/host.js", `../${FILES.app}?worker`]) {
    const rules = await brokenRules("ui/new.ts", `import "${path}";`);
    assert.deepEqual(rules, ["boundaries/no-unknown-dependencies"], path);
  }
});

test("A file outside the layers is refused", async () => {
  for (const path of ["helpers/new.ts", "helpers/ui/new.ts", "new.ts", "features/new.ts"]) {
    assert.deepEqual(await brokenRules(path, "export {};"), ["boundaries/no-unknown-files"], path);
  }
});

test("The solver may use neither the DOM nor Preact", async () => {
  assert.deepEqual(await brokenRules("solver/new.ts", "document.close();"), ["no-restricted-globals"]);
  assert.deepEqual(await brokenRules("solver/new.ts", 'import "preact/hooks";'), ["no-restricted-imports"]);
});
