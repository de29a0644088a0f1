import { signal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";

import { modelErrors, runDraft, setText } from "../../state/edits.ts";
import { draft, draftFailure, model, outdated, text } from "../../state/signals.ts";
import { Message } from "../../ui/Message.tsx";
import { ErrorList } from "./ErrorList.tsx";
import { foreignLanguage, TranslationNotes, TranslationOffer } from "./Translations.tsx";

const SYNTAX_HELP = [
  ["# Title", "a comment"],
  ["a = 1, k = 2 in [0, 5]", "parameters, one with a slider"],
  ["dx/dt = -k*x + xi", "an equation with white noise"],
  ["x'' + x = cos(2t) + xi", "second order, and periodic forcing"],
  ["dx = -k*x dt + dW", "the same in differentials"],
  ["xi1, xi2, dW1, dW2", "independent noises"],
  ["2 X + Y -> 3 X; X^2*Y", "a reaction and its rate; size = 100 counts the molecules"],
  ["f(s) = s^2/2", "a function"],
  ["x in [-3, 3]", "a window; add periodic or reflecting"],
  ["x(0) = 1 : mV", "a start, and a unit"],
  ["preset slow: k = 1", "named values of parameters"],
  ["if(x > 0, a, b)", "also sqrt, exp, ln, sin, tanh, abs, min, mod, pi…"],
  ["ito, stratonovich", "how to read noise that depends on a state"],
];

const codemirror = signal<typeof import("./codemirror.ts") | null>();

function TextBox({ takesFocus }: { takesFocus: boolean }) {
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    import("./codemirror.ts").then(
      (loaded) => {
        codemirror.value = loaded;
        box.current?.append(loaded.host);
        if (takesFocus) loaded.focus();
      },
      () => (codemirror.value = null),
    );
  }, [takesFocus]);
  if (codemirror.value !== null) return <div class="text-box" ref={box} />;
  // The connection failed before the editor arrived.
  return (
    <textarea
      class="text-box"
      aria-label="Model text"
      rows={12}
      spellcheck={false}
      value={text.value}
      onInput={({ currentTarget }) => setText(currentTarget.value)}
    />
  );
}

/** The model's text, with what is wrong with it. */
export function Editor({ takesFocus }: { takesFocus: boolean }) {
  const count = modelErrors.value.length;
  const [loaded, language] = [codemirror.value, foreignLanguage()];
  return (
    <div class="editor hideable-editor">
      <TextBox takesFocus={takesFocus} />
      <div class="actions">
        <button type="button" class="quiet" disabled={!loaded} onClick={loaded?.undoEdit}>
          Undo
        </button>
        <button type="button" class="quiet" disabled={!loaded} onClick={loaded?.redoEdit}>
          Redo
        </button>
        {outdated.value && (
          <button type="button" class="quiet" onClick={() => setText(model.value ?? "")}>
            Revert
          </button>
        )}
        <p aria-live="polite">{count > 0 && (count === 1 ? "1 error" : `${count} errors`)}</p>
        <button
          type="button"
          class="quiet"
          title="Ctrl+Enter"
          disabled={count > 0 || draft.value === undefined}
          onClick={runDraft}
        >
          Run text
        </button>
      </div>
      {language ? (
        <TranslationOffer key={text.value} language={language} />
      ) : (
        <ErrorList select={loaded?.select} />
      )}
      <TranslationNotes />
      {draftFailure.value !== undefined && (
        <p class="model-errors" role="alert">
          This text could not be run: <Message text={draftFailure.value} />
        </p>
      )}
      <details>
        <summary>How to write a model</summary>
        <dl class="syntax-help">
          {SYNTAX_HELP.flatMap(([example, meaning]) => [
            <dt key={example}>
              <code>{example}</code>
            </dt>,
            <dd key={meaning}>{meaning}</dd>,
          ])}
        </dl>
        <p>You can also paste LaTeX, XPPAUT or SBML. The text runs when you pause, or on Ctrl+Enter.</p>
      </details>
    </div>
  );
}
