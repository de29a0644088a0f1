import { useSignal } from "@preact/signals";

import { messageOf } from "../../solver/engine.ts";
import { modelErrors } from "../../state/edits.ts";
import { outline, text } from "../../state/signals.ts";
import { type Language, languageOf, openTranslated, translation } from "../../state/translation.ts";
import { Message } from "../../ui/Message.tsx";

const WORDS = {
  XPPAUT: { kind: "an XPPAUT file", action: "Translate" },
  SBML: { kind: "an SBML file", action: "Translate" },
  LaTeX: { kind: "LaTeX", action: "Rewrite" },
};

/** The language of the editor's text, if that is not the model language. */
export function foreignLanguage() {
  return modelErrors.value.length > 0 ? languageOf(text.value) : undefined;
}

/** Offers to translate pasted text. It is keyed by the text, so that a change clears its error. */
export function TranslationOffer({ language }: { language: Language }) {
  const refusal = useSignal<string>();
  const translate = () =>
    openTranslated(language, `${language} model`, text.value).catch(
      (error: unknown) => (refusal.value = messageOf(error)),
    );
  return refusal.value === undefined ? (
    <p class="note caution offer">
      <span>This looks like {WORDS[language].kind}.</span>
      <button type="button" onClick={() => void translate()}>
        {WORDS[language].action}
      </button>
    </p>
  ) : (
    <p class="note caution refused" role="alert">
      <Message text={`It cannot be translated.\n${refusal.value}`} />
    </p>
  );
}

/** What the last translation left out or chose, while the editor holds it. The model's own notes stand elsewhere. */
export function TranslationNotes() {
  const last = translation.value;
  if (!last || ![last.text, last.with_noise].includes(text.value)) return null;
  const notes = last.notes.filter(
    (note) => !outline.value?.notes.some(({ message }) => note.endsWith(message)),
  );
  if (notes.length === 0) return null;
  return (
    <details open>
      <summary>Notes on the {last.language} file</summary>
      <ul class="remarks">
        {notes.map((note) => (
          <li key={note}>
            <Message text={note.replace(/^[a-z]/, (first) => first.toUpperCase())} />
          </li>
        ))}
      </ul>
    </details>
  );
}
