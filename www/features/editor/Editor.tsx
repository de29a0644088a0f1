import { signal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";

import type { ModelError } from "../../solver/types.ts";
import { modelErrors, runDraft, setText } from "../../state/edits.ts";
import { draft, draftFailure, model, outdated, text } from "../../state/signals.ts";
import { Message } from "../../ui/Message.tsx";
import { awaitsNoise, XppautNotes } from "./xppaut/XppautNotes.tsx";

const SYNTAX_HELP = [
  ["# Title", "a comment"],
  ["k = 2 in [0, 5]", "a parameter, and its slider"],
  ["preset slow: k = 1", "named values of parameters"],
  ["f(s) = s^2/2", "a function"],
  ["dx = -k*x dt + dW", "the equation of x"],
  ["dW1, dW2", "independent noises"],
  ["x in [-3, 3]", "its window; add periodic or reflecting"],
  ["x(0) = 1", "its start"],
  ["if(x > 0, a, b)", "also sqrt, exp, ln, sin, tanh, abs, min, mod, pi…"],
  ["stratonovich", "instead of Itô’s reading"],
];

const codemirror = signal<typeof import("./codemirror.ts") | null>();

function ErrorItem({ error }: { error: ModelError }) {
  return (
    <li>
      {error.length > 0 && (
        <button type="button" class="quiet" onClick={() => codemirror.value?.select(error)}>
          Line {error.line}
        </button>
      )}{" "}
      <Message text={error.message} />
      <span class="remedy">
        <Message text={error.remedy} />
      </span>
    </li>
  );
}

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
  const loaded = codemirror.value;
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
      <XppautNotes />
      {count > 0 && (
        <ul class="model-errors" aria-label="Errors">
          {modelErrors.value.map((error, index) => (
            <ErrorItem key={index} error={error} />
          ))}
        </ul>
      )}
      {draftFailure.value !== undefined && !awaitsNoise() && (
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
        <p>Write every product with *. The text runs when you pause, or on Ctrl+Enter.</p>
      </details>
    </div>
  );
}
