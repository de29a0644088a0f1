import type { Fix, ModelError } from "../../solver/types.ts";
import { editText, modelErrors } from "../../state/edits.ts";
import { text } from "../../state/signals.ts";
import { Message } from "../../ui/Message.tsx";

/** Makes the `fixes` that do not overlap. Their places count Unicode characters. */
function mend(fixes: Fix[]) {
  const characters = Array.from(text.value);
  let untouched = Infinity;
  for (const { start, end, text } of [...fixes].sort((a, b) => b.start - a.start)) {
    if (end > untouched || start === untouched) continue;
    characters.splice(start, end - start, text);
    untouched = start;
  }
  editText(characters.join(""));
}

function ErrorItem({ error, select }: { error: ModelError; select?: (error: ModelError) => void }) {
  return (
    <li>
      {error.length > 0 && (
        <button type="button" class="quiet" onClick={() => select?.(error)}>
          Line {error.line}
        </button>
      )}{" "}
      <Message text={error.message} />
      <span class="remedy">
        <Message text={error.remedy} />
      </span>
      {error.fixes.map((fix) => (
        <button key={fix.label} type="button" class="fix" onClick={() => mend([fix])}>
          Write <code>{fix.label}</code>
        </button>
      ))}
    </li>
  );
}

/** The errors of the editor's text, each with the edits that would mend it. `select` shows one in the text. */
export function ErrorList({ select }: { select?: (error: ModelError) => void }) {
  const errors = modelErrors.value;
  const plain = errors.flatMap(({ fixes }) => (fixes.length === 1 ? fixes : []));
  if (errors.length === 0) return null;
  return (
    <>
      {plain.length > 1 && (
        <button type="button" class="fix" onClick={() => mend(plain)}>
          Make all {plain.length} suggested edits
        </button>
      )}
      <ul class="model-errors" aria-label="Errors">
        {errors.map((error, index) => (
          <ErrorItem key={index} error={error} select={select} />
        ))}
      </ul>
    </>
  );
}
