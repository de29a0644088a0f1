/**
 * Runs at standard effort against their references. SEEDS=1,2,3 picks the seeds, and MODELS=warped-6,lorenz the
 * models whose densities are checked.
 */

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { launch, readProjectFile } from "./harness.js";

const model = readProjectFile("models/stuart-landau.sde");
const { lambda1 } = JSON.parse(readProjectFile("tests/reference/stuart-landau.json"));
const reference = tableOf("stuart-landau");

/** The limits of P0 and P, and of h. */
const DENSITIES = {
  "morris-lecar-pair": [0.03, 0.03],
  "warped-6": [0.03, 0.03],
  "warped-12": [0.15, 0.03],
  lorenz: [0.03],
};

const site = await launch();
after(site.close);

function tableOf(name) {
  const [header, ...lines] = readProjectFile(`tests/reference/${name}.csv`).trim().split(/\r?\n/);
  const entry = (column, cell) => [column, column === "where" ? cell : Number(cell)];
  return lines.map((line) =>
    Object.fromEntries(header.split(",").map((column, index) => entry(column, line.split(",")[index]))),
  );
}

function eigenvalueError({ re, im }) {
  return Math.hypot(re - lambda1.re, im - lambda1.im) / Math.abs(lambda1.re);
}

/** Relative L2 error at the points of one kind. No scale is fitted, so the normalisation is tested too. */
function functionError(rows, where, columns, truths = reference) {
  const pairs = truths.flatMap((truth, index) =>
    truth.where === where ? columns.map((column) => [rows[index][column], truth[column]]) : [],
  );
  return (
    Math.hypot(...pairs.map(([found, truth]) => found - truth)) /
    Math.hypot(...pairs.map(([, truth]) => truth))
  );
}

/** The same for a complex function, after the best complex scale. */
function shapeError(rows, letter, truths) {
  const [own, other, re, im] = truths.reduce(
    (sums, truth, index) => {
      const [[a, b], [c, d]] = [rows[index], truth].map((row) => [row[`${letter}_re`], row[`${letter}_im`]]);
      return [a * a + b * b, c * c + d * d, a * c + b * d, a * d - b * c].map(
        (term, which) => sums[which] + term,
      );
    },
    [0, 0, 0, 0],
  );
  return Math.sqrt(1 - (re * re + im * im) / (own * other));
}

/** The integrals of P0 and P over boxes, by the midpoint rule with so many `nodes` along each side. */
function integrals(page, boxes, nodes) {
  const integrate = async ({ boxes, nodes }) => {
    const results = [];
    for (const box of boxes) {
      const along = ([low, high]) =>
        Array.from({ length: nodes }, (_, node) => low + ((high - low) * (node + 0.5)) / nodes);
      const points = box.reduce(
        (points, side) => points.flatMap((point) => along(side).map((value) => [...point, value])),
        [[]],
      );
      const rows = await window.eigendrift.evaluate(points);
      const cell = box.reduce((volume, [low, high]) => volume * (high - low), 1) / points.length;
      const sum = (column) => [column, cell * rows.reduce((sum, row) => sum + row[column], 0)];
      results.push(Object.fromEntries(["p0", "p_re", "p_im"].map(sum)));
    }
    return results;
  };
  return page.evaluate(integrate, { boxes, nodes });
}

/** The errors of P0 and P, and of h where the reference has points. */
async function densityErrors(page, name, states) {
  if (name === "lorenz") {
    const cubes = tableOf("lorenz-boxes");
    const rows = await integrals(
      page,
      cubes.map((cube) => states.map(({ name }) => [cube[name], cube[name] + cube.side])),
      8,
    );
    return { p0: functionError(rows, undefined, ["p0"], cubes), p: shapeError(rows, "p", cubes) };
  }
  const truths = tableOf(name)
    .filter(({ where }) => where === "stationary")
    .map((row) => ({ ...row, h_re: row.p_re / row.p0, h_im: row.p_im / row.p0 }));
  const points = truths.map((truth) => states.map((state) => truth[state.name]));
  const rows = await page.evaluate((points) => window.eigendrift.evaluate(points), points);
  return {
    p0: functionError(rows, "stationary", ["p0"], truths),
    p: shapeError(rows, "p", truths),
    h: shapeError(rows, "h", truths),
  };
}

for (const seed of (process.env.SEEDS ?? "1").split(",").map(Number)) {
  test(`Stuart–Landau matches the reference with seed ${seed}`, (t) =>
    site.visit({}, async (page) => {
      const result = await page.evaluate((request) => window.eigendrift.run(request), { model, seed });
      const points = reference.map(({ x, y }) => [x, y]);
      const rows = await page.evaluate((points) => window.eigendrift.evaluate(points), points);
      assert.deepEqual([result.seed, result.settings.effort, result.warnings], [seed, "standard", []]);
      assert.deepEqual(Object.keys(rows[0]), [
        "x",
        "y",
        "q_re",
        "q_im",
        "phase",
        "p0",
        "p_re",
        "p_im",
        "h_re",
        "h_im",
      ]);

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

  for (const name of (process.env.MODELS ?? "morris-lecar-pair").split(",")) {
    test(`the densities of ${name} match the reference with seed ${seed}`, (t) =>
      site.visit({}, async (page) => {
        const model = readProjectFile(
          `${name.startsWith("warped") ? "tests/reference" : "models"}/${name}.sde`,
        );
        const { errors, states, work } = await page.evaluate((request) => window.eigendrift.run(request), {
          model,
          seed,
        });
        const found = Object.entries(await densityErrors(page, name, states));
        const percents = found.map(
          ([key, error]) => `${key} ${(100 * error).toFixed(2)}% (${(100 * errors[key]).toFixed(2)}%)`,
        );
        t.diagnostic(`${percents.join(", ")}, in ${work.seconds.total.toFixed(0)} s`);
        for (const [key, error] of found)
          assert.ok(error < DENSITIES[name][Number(key === "h")], `${key}: ${error}`);
        if (name !== "morris-lecar-pair") return;
        const [stray] = await integrals(
          page,
          [
            [
              [-90, 90],
              [0.72, 1],
              [-90, 90],
              [0, 1],
            ],
          ],
          16,
        );
        assert.ok(stray.p0 < 0.002, `${stray.p0} of the mass is where no path goes`);
      }));
  }
}
