/** Models in other languages, and noise for a model that has none. */

import { signal } from "@preact/signals";

import { loadTools } from "../solver/tools.ts";
import type { Translation } from "../solver/types.ts";
import { editText, openText } from "./edits.ts";
import { editing, model } from "./signals.ts";

export type Language = "XPPAUT" | "SBML" | "LaTeX";

/** The last translation. Its notes are shown for as long as the editor holds it. */
export const translation = signal<Translation & { language: Language }>();

/** The language of a text that has what only that language has. Equations with primes are the model language's too. */
export function languageOf(text: string): Language | undefined {
  if (/^\s*<(\?xml|!--|(\w+:)?sbml)/.test(text)) return "SBML";
  const code = text.replace(/#.*/g, "");
  const hasEquation = /(['’]|\/ *dt) *=/i.test(code);
  const command =
    /^[ \t]*(@|(p|par|param\w*|i|init\w*|n|num\w*|w|wiener|aux|table|global)[ \t]+\w[\w[\].]*[ \t]*([=,;]|\r?$)|done\b)/im;
  if (/\\([a-zA-Z]{2,}|\[)|[_^]\{/.test(code)) return "LaTeX";
  return hasEquation && (command.test(code) || /\[\d+\.\./.test(code)) ? "XPPAUT" : undefined;
}

/** Puts the model in the editor, and runs it. Rejects with the reasons, one a line, if the text is refused. */
export async function openTranslated(language: Language, title: string, file: string) {
  const translated = JSON.parse((await loadTools()).translate(language, title, file)) as Translation;
  translation.value = { ...translated, language };
  // A paper's equations may lack values, and until they are typed in the last good picture should stay.
  if (language === "LaTeX") {
    editText(translated.text);
    editing.value = true;
  } else {
    openText(translated.text);
  }
}

/** Edits the text of the scene's model, so that it has noise. */
export async function addNoise() {
  const [quiet = "", last] = [model.value, translation.value];
  const noisy = last?.text === quiet ? last.with_noise : (await loadTools()).withAddedNoise(quiet);
  if (!noisy) throw new Error("No noise could be chosen. Add a term such as `0.1*xi`.");
  if (model.value === quiet) editText(noisy);
}
