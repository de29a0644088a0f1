/** How the current run differs from the pinned one. */

import { writeChoice } from "../../solver/settings.ts";
import type { Eigenvalue } from "../../solver/types.ts";
import { outlineOf, sameMeaning, type Scene } from "../../state/signals.ts";
import { significant, symbol } from "../../ui/format.ts";

/** Two eigenvalues differ if they are further apart than this many of their combined errors. */
const CLEAR_DIFFERENCE = 2;

/** The change from one eigenvalue to another, and whether their errors could explain it. */
export function change(from: Eigenvalue, to: Eigenvalue) {
  const [re, im] = [to.re - from.re, to.im - from.im];
  const error = Math.hypot(from.error, to.error);
  return { re, im, error, isClear: Math.hypot(re, im) > CLEAR_DIFFERENCE * error };
}

/** Every parameter in force and every setting, in words, by its name. */
function factsOf({ model, settings }: Scene) {
  const { set, choices, ...plain } = settings;
  const parameters = outlineOf(model, JSON.stringify(set))?.parameters ?? [];
  return {
    parameters: new Map(parameters.map(({ name, value }) => [symbol(name), significant(value, 12)])),
    settings: new Map(
      Object.entries({ ...plain, ...choices }).map(([name, value]) => [
        name.replaceAll("_", " "),
        writeChoice(value),
      ]),
    ),
  };
}

/** The lines of a model, without its comments and its parameters. */
function linesOf(model: string): string[] {
  const parameters = outlineOf(model)?.parameters.map(({ name }) => name) ?? [];
  return model
    .split(/[\r\n]/)
    .map((line) => line.replace(/#.*/s, "").trim())
    .filter((line) => line && !parameters.includes(line.split("=")[0]?.trim().normalize("NFKC") ?? ""));
}

interface Difference {
  name: string;
  before: string;
  after: string;
}

function differing(before: Map<string, string>, after: Map<string, string>, absent: string): Difference[] {
  return [...new Set([...before.keys(), ...after.keys()])]
    .map((name) => ({ name, before: before.get(name) ?? absent, after: after.get(name) ?? absent }))
    .filter((row) => row.before !== row.after);
}

/** Those of `lines` that `others` lacks, whatever their spacing. */
function only(lines: string[], others: string[]): string {
  const bare = (line: string) => line.replace(/\s/g, "");
  const known = new Set(others.map(bare));
  return lines.filter((line) => !known.has(bare(line))).join("\n");
}

export function differences(before: Scene, after: Scene): Difference[] {
  const [old, now] = [factsOf(before), factsOf(after)];
  const [oldLines, newLines] = [linesOf(before.model), linesOf(after.model)];
  const text = { name: "text", before: only(oldLines, newLines), after: only(newLines, oldLines) };
  const isReordered = !text.before && !text.after && !sameMeaning(oldLines.join("\n"), newLines.join("\n"));
  return [
    ...differing(old.parameters, now.parameters, "–"),
    ...differing(old.settings, now.settings, "automatic"),
    ...(text.before || text.after ? [text] : []),
    ...(isReordered ? [{ name: "text", before: "", after: "the same lines in another order" }] : []),
  ];
}
