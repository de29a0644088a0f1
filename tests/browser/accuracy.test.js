/** The opening demo at standard effort against finite differences. SEEDS=1,2,3 picks the seeds. */

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { launch, readProjectFile } from "./harness.js";

const model = readProjectFile("models/stuart-landau.sde");
const { lambda1 } = JSON.parse(readProjectFile("tests/reference/stuart-landau.json"));
const [header, ...lines] = readProjectFile("tests/reference/stuart-landau.csv").trim().split(/\r?\n/);
const reference = lines.map((line) => {
  const cells = line.split(",").map((cell, column) => (column === 0 ? cell : Number(cell)));
  return Object.fromEntries(header.split(",").map((name, column) => [name, cells[column]]));
});

const site = await launch();
after(site.close);

function eigenvalueError({ re, im }) {
  return Math.hypot(re - lambda1.re, im - lambda1.im) / Math.abs(lambda1.re);
}

/** Relative L2 error at the points of one kind. No scale is fitted, so the normalisation is tested too. */
function functionError(rows, where, columns) {
  const pairs = reference.flatMap((truth, index) =>
    truth.where === where ? columns.map((column) => [rows[index][column], truth[column]]) : [],
  );
  return (
    Math.hypot(...pairs.map(([found, truth]) => found - truth)) /
    Math.hypot(...pairs.map(([, truth]) => truth))
  );
}

for (const seed of (process.env.SEEDS ?? "1").split(",").map(Number)) {
  test(`Stuart–Landau matches the reference with seed ${seed}`, (t) =>
    site.visit({}, async (page) => {
      const result = await page.evaluate((request) => window.eigendrift.run(request), { model, seed });
      const points = reference.map(({ x, y }) => [x, y]);
      const rows = await page.evaluate((points) => window.eigendrift.evaluate(points), points);
      assert.deepEqual([result.seed, result.settings.effort, result.warnings], [seed, "standard", []]);
      assert.deepEqual(Object.keys(rows[0]), ["x", "y", "q_re", "q_im", "phase", "p0", "p_re", "p_im"]);

      const table = [
        ["λ1", eigenvalueError(result.lambda1), 0.01],
        ["forward fit", eigenvalueError(result.fits.forward), 0.05],
        ["backward fit", eigenvalueError(result.fits.backward), 0.05],
        ["Q", functionError(rows, "stationary", ["q_re", "q_im"]), 0.01],
        ["Q across the window", functionError(rows, "window", ["q_re", "q_im"]), 0.03],
        ["P0", functionError(rows, "stationary", ["p0"]), 0.02],
        ["P", functionError(rows, "stationary", ["p_re", "p_im"]), 0.02],
      ];
      t.diagnostic(table.map(([name, error]) => `${name} ${(100 * error).toFixed(2)}%`).join(", "));
      for (const [name, error, limit] of table) assert.ok(error <= limit, `${name} is off by ${error}`);
    }));
}
