import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";

import { messageOf } from "../../solver/engine.ts";
import { piecesOf } from "../../ui/formulas.ts";
import { isSettled } from "../../ui/plate.ts";
import { Prose } from "./Prose.tsx";
import { isForgetful } from "./storage.ts";
import { type Attachment, imagesOf, type Notebook } from "./work.ts";

function Thumbnail({ attachment, onRemove }: { attachment: Attachment; onRemove: () => void }) {
  const address = useSignal<string>();
  useEffect(
    () => void imagesOf(attachment).then(([image]) => (address.value = image?.address)),
    [attachment, address],
  );
  return (
    <li>
      <img src={address.value} alt={`Attached: ${attachment.caption}`} title={attachment.caption} />
      <button type="button" class="quiet" aria-label="Remove this view" onClick={onRemove}>
        ×
      </button>
    </li>
  );
}

interface Props {
  notebook: Notebook;
  question: number;
  /** Whether the question offers no predictions, so that words are the answer. */
  isOpen: boolean;
}

/** The reader's own words, and the views that go with them. */
export function AnswerBox({ notebook, question, isOpen }: Props) {
  const [isAsked, isBusy, failure] = [useSignal(false), useSignal(false), useSignal<string>()];
  const { text = "", attachments = [] } = notebook.answer(question);
  const isWritten = isOpen || isAsked.value || text !== "";
  async function attach() {
    [isBusy.value, failure.value] = [true, undefined];
    await notebook
      .attach(question)
      .catch((error: unknown) => (failure.value = `Not attached: ${messageOf(error)}`));
    isBusy.value = false;
  }
  return (
    <div class="answer-box">
      {isWritten && (
        <textarea
          aria-label="Your answer"
          placeholder={isOpen ? "Your answer" : "Your reasons"}
          rows={isOpen ? 3 : 2}
          dir="auto"
          value={text}
          onFocus={() => (isAsked.value = true)}
          onInput={({ currentTarget }) => notebook.note(question, { text: currentTarget.value })}
        />
      )}
      {piecesOf(text).some(({ tex }) => tex) && <Prose paragraphs={[text]} />}
      {attachments.length > 0 && (
        <ul class="attachments">
          {attachments.map((attachment) => (
            <Thumbnail
              key={attachment.key}
              attachment={attachment}
              onRemove={() => notebook.detach(question, attachment)}
            />
          ))}
        </ul>
      )}
      <div class="lesson-links">
        {!isWritten && (
          <button type="button" class="inline" onClick={() => (isAsked.value = true)}>
            Write an answer
          </button>
        )}
        <button
          type="button"
          class="inline"
          title={
            !isSettled.value ? "Once the run has finished, so that its link can say “Reproduced”" : undefined
          }
          disabled={!isSettled.value || isBusy.value}
          onClick={() => void attach()}
        >
          Attach this view
        </button>
      </div>
      {(failure.value ?? isForgetful.value) && (
        <p class="lesson-fault" role="alert">
          {failure.value ??
            "This browser does not keep your work. Hand it in before you close or reload the page."}
        </p>
      )}
    </div>
  );
}
