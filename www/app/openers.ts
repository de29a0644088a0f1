/** Which feature opens each kind of file. Each kind's code is fetched when a file of that kind arrives. */

import { openText } from "../state/edits.ts";
import { readText } from "../ui/files.ts";
import { TABLE_MEGABYTES } from "../ui/limits.ts";
import { looksLikeXppaut } from "../features/editor/xppaut/recognise.ts";
import { openXppaut } from "../features/editor/xppaut/translate.ts";
import { type Opener, openWith } from "../features/open/kinds.ts";

/** Whether rows of numbers outnumber lines with `=`. A title row, as `date = 1 May; dt = 0.1`, can pass for an equation. */
function isMostlyRows(head: string): boolean {
  const lines = head.split(/[\r\n]/).map((line) => line.replace(/#.*/, ""));
  const definitions = lines.filter((line) => line.includes("="));
  const rows = lines.filter((line) => !line.includes("=") && /\d/.test(line));
  return rows.length > definitions.length;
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
    kind: "an XPPAUT file",
    maxMegabytes: 1,
    extensions: ["ode", "xpp"],
    resembles: (head) => looksLikeXppaut(head) && !isMostlyRows(head),
    open: async (file) => openXppaut(file.name.replace(/\.[^.]*$/, ""), await readText(file)),
  },
  {
    kind: "a model",
    maxMegabytes: 1,
    extensions: ["sde"],
    resembles: (head) => /^\s*d[^\s=#/,;]+\s*=[^#\n]*d[tW]\d*\b/m.test(head) && !isMostlyRows(head),
    open: async (file) => openText(await readText(file)),
  },
  {
    kind: "a recording",
    maxMegabytes: TABLE_MEGABYTES,
    extensions: ["csv", "tsv"],
    resembles: (head) => /(^[^\n\r=\d]*\d[^\n\r=]*[\n\r]+){8}/m.test(head),
    open: async (file) => (await import("../features/recording/RecordingPanel.tsx")).openRecording(file),
  },
];

/** Opens `file` as what it seems to be. Rejects with the reason if it cannot. */
export function openFile(file: File) {
  return openWith(OPENERS, file);
}
