import { openScene, type PartialScene, sameRun, withDefaults } from "../../../state/runs.ts";
import { piecesOf } from "../../../ui/formulas.ts";
import { Prose } from "../Prose.tsx";
import { type DraftQuestion, presentState } from "./draft.ts";

function isShown(state: PartialScene): boolean {
  const now = presentState();
  const whole = ({ model, settings = {} }: PartialScene) => ({ model, settings: withDefaults(settings) });
  const keys = ({ view = {} }: PartialScene) =>
    JSON.stringify(Object.entries(view).sort(([a], [b]) => a.localeCompare(b)));
  return sameRun(whole(state), whole(now)) && keys(state) === keys(now);
}

/** Says whether the page shows a passage's scene, and offers to make it so in either direction. */
function SceneRow({
  of,
  state,
  onUse,
}: {
  of: string;
  state: PartialScene;
  onUse: (state: PartialScene) => void;
}) {
  const isOnShow = isShown(state);
  return (
    <div class="lesson-links" role="group" aria-label={`Scene of the ${of}`}>
      <span>{isOnShow ? "Its scene is on show." : "Its scene differs."}</span>
      {!isOnShow && (
        <>
          <button type="button" class="inline" onClick={() => onUse(presentState())}>
            Use this scene
          </button>
          <button type="button" class="inline" onClick={() => openScene(state)}>
            Show it
          </button>
        </>
      )}
    </div>
  );
}

function TextField({
  label,
  hint,
  text,
  onInput,
}: {
  label: string;
  hint: string;
  text: string;
  onInput: (text: string) => void;
}) {
  return (
    <>
      <label class="lesson-field">
        {label}
        <textarea
          rows={3}
          dir="auto"
          placeholder={hint}
          value={text}
          onInput={({ currentTarget }) => onInput(currentTarget.value)}
        />
      </label>
      {piecesOf(text).some(({ tex }) => tex) && <Prose paragraphs={[text]} />}
    </>
  );
}

type Predictions = DraftQuestion["predictions"];

function Choices({
  predictions,
  onChange,
}: {
  predictions: Predictions;
  onChange: (next: Predictions) => void;
}) {
  return (
    <>
      {predictions.map(({ text, right }, index) => (
        <div key={index} class="draft-choice">
          <input
            aria-label={`Choice ${index + 1}`}
            dir="auto"
            value={text}
            onInput={({ currentTarget }) =>
              onChange(predictions.with(index, { text: currentTarget.value, right }))
            }
          />
          <label>
            <input
              type="checkbox"
              aria-label={`Choice ${index + 1} is right`}
              checked={right}
              onChange={({ currentTarget }) =>
                onChange(predictions.with(index, { text, right: currentTarget.checked }))
              }
            />
            right
          </label>
          <button
            type="button"
            class="quiet"
            aria-label={`Remove choice ${index + 1}`}
            onClick={() => onChange(predictions.filter((_, other) => other !== index))}
          >
            ×
          </button>
        </div>
      ))}
      <div class="lesson-links">
        {predictions.length === 0 && <span>Students type their answer.</span>}
        <button
          type="button"
          class="inline"
          onClick={() => onChange([...predictions, { text: "", right: false }])}
        >
          Add a choice
        </button>
      </div>
    </>
  );
}

/** One question of a draft: what is asked in which scene, and what Try it then shows. */
export function QuestionForm({
  question,
  onChange,
}: {
  question: DraftQuestion;
  onChange: (next: DraftQuestion) => void;
}) {
  const { before, predictions, after } = question;
  const change = (changes: Partial<DraftQuestion>) => onChange({ ...question, ...changes });
  return (
    <>
      <TextField
        label="Question"
        hint="Mathematics goes between dollar signs: $\lambda_1$"
        text={before.text}
        onInput={(text) => change({ before: { ...before, text } })}
      />
      <SceneRow
        of="question"
        state={before.state}
        onUse={(state) => change({ before: { ...before, state } })}
      />
      <Choices predictions={predictions} onChange={(predictions) => change({ predictions })} />
      <TextField
        label="Explanation"
        hint="Shown after Try it. Set up the page as it should then be, and use that scene."
        text={after.text}
        onInput={(text) => change({ after: { ...after, text } })}
      />
      <SceneRow
        of="answer"
        state={after.state ?? before.state}
        onUse={(state) => change({ after: { ...after, state } })}
      />
    </>
  );
}
