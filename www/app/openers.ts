/** Which feature opens each kind of file. Each kind's code is fetched when a file of that kind arrives. */

import { openText } from "../state/edits.ts";
import { type Language, languageOf, openTranslated } from "../state/translation.ts";
import { readText } from "../ui/files.ts";
import { LESSON_MEGABYTES, TABLE_MEGABYTES } from "../ui/limits.ts";
import { type Opener, openWith } from "../features/open/kinds.ts";

/** An equation in differentials or in derivatives, or a reaction. */
const EQUATION =
  /^\s*d[^\s=#/,;]+\s*=[^#\n]*d[tW]\d*\b|^[^#\n=,]*(\w['’]|\/dt)[^#\n=,]*=|^[^#\n]*->[^#\n]*;/m;

/** Whether rows of numbers outnumber lines with `=`. A title row, as `date = 1 May; dt = 0.1`, can pass for an equation. */
function isMostlyRows(head: string): boolean {
  const lines = head.split(/[\r\n]/).map((line) => line.replace(/#.*/, ""));
  const definitions = lines.filter((line) => line.includes("="));
  const rows = lines.filter((line) => !line.includes("=") && /\d/.test(line));
  return rows.length > definitions.length;
}

function translator(language: Language, kind: string, extensions: string[], maxMegabytes: number): Opener {
  return {
    kind,
    maxMegabytes,
    extensions,
    resembles: (head) => languageOf(head) === language && (language !== "XPPAUT" || !isMostlyRows(head)),
    open: async (file) => openTranslated(language, file.name.replace(/\.[^.]*$/, ""), await readText(file)),
  };
}

/** The first guess that fits is taken. */
const OPENERS: Opener[] = [
  {
    kind: "a saved run",
    maxMegabytes: 50,
    extensions: ["eigendrift"],
    // Any JSON object matches, so that `result.json` is refused as no saved run, and not misread as a table.
    resembles: (head) => /^\s*\{\s*"/.test(head),
    open: async (file) => (await import("../features/export/saved.ts")).openSavedFile(file),
  },
  {
    kind: "a lesson",
    maxMegabytes: LESSON_MEGABYTES,
    extensions: [],
    resembles: (head) => /^eigendrift\s+lesson\b/i.test(head.replace(/^#.*/gm, "").trimStart()),
    open: async (file) => (await import("../features/lessons/navigation.ts")).openLessonFile(file),
  },
  {
    kind: "a figure",
    maxMegabytes: 100,
    extensions: ["svg", "png"],
    isBinary: true,
    resembles: (head) => /^\s*<svg\b/.test(head),
    open: async (file) => (await import("../features/export/figure.ts")).openFigure(file),
  },
  translator("SBML", "an SBML file", ["xml", "sbml"], 16),
  translator("XPPAUT", "an XPPAUT file", ["ode", "xpp"], 1),
  {
    kind: "a model",
    maxMegabytes: 1,
    extensions: ["sde"],
    resembles: (head) => EQUATION.test(head) && !isMostlyRows(head),
    open: async (file) => openText(await readText(file)),
  },
  {
    kind: "a recording",
    maxMegabytes: TABLE_MEGABYTES,
    extensions: ["csv", "tsv", "xlsx", "xlsm", "npy"],
    isBinary: true,
    resembles: (head) => /(^[^\n\r=\d]*\d[^\n\r=]*[\n\r]+){8}/m.test(head),
    open: async (file) => (await import("../features/recording/RecordingPanel.tsx")).openRecording(file),
  },
  translator("LaTeX", "LaTeX", ["tex"], 1),
];

/** Opens `file` as what it seems to be. Rejects with the reason if it cannot. */
export function openFile(file: File) {
  return openWith(OPENERS, file);
}
