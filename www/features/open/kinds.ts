/** Tells what kind a file is, from its extension or else from its contents. */

import { readText } from "../../ui/files.ts";
import { checkSize } from "../../ui/limits.ts";

/** Enough of a file to tell its kind. */
const HEAD_BYTES = 65_536;

/** How to recognise and open one kind of file. */
export interface Opener {
  /** The kind of file, as in "too large for a model". */
  kind: string;
  maxMegabytes: number;
  /** In lower case, without the dot. */
  extensions: string[];
  /** Whether its files need not be text. */
  isBinary?: boolean;
  /** Guesses from the start of its text, for a file whose extension no opener knows. */
  resembles: (head: string) => boolean;
  /** Rejects with a sentence that says what is wrong, and has then changed nothing. */
  open: (file: File) => Promise<void>;
}

/** Opens `file` with the first of `openers` that fits it. Rejects with the reason if it cannot. */
export async function openWith(openers: Opener[], file: File) {
  if (file.size === 0) throw new Error("It is empty.");
  const head = await readText(file.slice(0, HEAD_BYTES));
  const extension = /\.([^.]*)$/.exec(file.name)?.[1]?.toLowerCase() ?? "";
  const opener =
    openers.find(({ extensions }) => extensions.includes(extension)) ??
    openers.find(({ resembles }) => resembles(head));
  if (head.includes("\0") && !opener?.isBinary)
    throw new Error("It is not text. Save a spreadsheet as CSV or .xlsx first.");
  if (!opener) {
    const kinds = new Intl.ListFormat("en", { type: "disjunction" }).format(openers.map(({ kind }) => kind));
    throw new Error(`It does not look like ${kinds}.`);
  }
  checkSize(file, opener.kind, opener.maxMegabytes);
  await opener.open(file);
}
