import { computed, signal, useSignal } from "@preact/signals";
import { useId, useLayoutEffect } from "preact/hooks";

import { messageOf } from "../../solver/engine.ts";
import { MAX_MODES, readChoice, writeChoice } from "../../solver/settings.ts";
import type { Choices, Recipe } from "../../solver/types.ts";
import { drawNewSeed, rerun, withDefaults } from "../../state/runs.ts";
import { model, report, scene } from "../../state/signals.ts";
import { Message } from "../../ui/Message.tsx";
import { NumberField } from "../../ui/NumberField.tsx";
import { useRefusal } from "../../ui/refusals.ts";
import { EffortChoice } from "../../ui/EffortChoice.tsx";
import { CHOICE_GROUPS, CHOICES } from "./choices.ts";

const MAX_SEED = 2 ** 32 - 1;

const settings = computed(() => scene.value?.settings);

/** The names of the settings here that are not at their defaults. */
const changed = computed(() => {
  const given = settings.value;
  if (!given) return [];
  const defaults = withDefaults({});
  const plain = (["seed", "modes", "recipe"] as const).filter((key) => given[key] !== defaults[key]);
  return [...plain, ...Object.keys(given.choices)];
});

const resets = signal(0);

function reset() {
  resets.value++;
  const { seed, modes, recipe, choices } = withDefaults({});
  rerun({ seed, modes, recipe, choices });
}

/** What the reader of settings calls each kind of value, and what a person does. */
const KINDS: [RegExp, string][] = [
  [/expected f64/, "a number, such as 0.01"],
  [/expected u\w+/, "a whole number, such as 200"],
  [/expected a boolean/, "true or false"],
  [/expected (a sequence|an array|a tuple)/, "a list with the right length, such as [3, 40]"],
];

function plainly(typed: string, message: string): string {
  const kind = KINDS.find(([words]) => words.test(message))?.[1];
  return kind
    ? `\`${typed.trim()}\` does not fit, since this needs ${kind}`
    : message.replace(/^bad settings: /, "").replace("variant", "word");
}

/** Changes when a refused text no longer belongs to what the page shows. */
const subject = computed(() => `${resets.value} ${model.value ?? ""}`);

function ChoiceField({ name }: { name: keyof Choices }) {
  const id = useId();
  const typed = useSignal<string>();
  const refusal = useSignal<string>();
  const given = settings.value?.choices[name];
  const field = useRefusal(refusal.value);
  const about = `${subject.value} ${JSON.stringify(given)}`;
  useLayoutEffect(() => {
    typed.value = refusal.value = undefined;
  }, [typed, refusal, about]);
  const used = report.value?.choices[name];
  function commit(text: string) {
    try {
      rerun({ choices: { ...settings.value?.choices, [name]: readChoice(text) } });
      typed.value = refusal.value = undefined;
    } catch (error) {
      refusal.value = `Not used: ${plainly(text, messageOf(error))}.`;
    }
  }
  return (
    <>
      <label for={id} title={name}>
        {CHOICES[name].label}
      </label>
      <input
        ref={field}
        id={id}
        class={given === undefined ? undefined : "given"}
        autocapitalize="off"
        autocomplete="off"
        spellcheck={false}
        placeholder={used === undefined ? "automatic" : writeChoice(used, { rounded: true })}
        value={typed.value ?? (given === undefined ? "" : writeChoice(given))}
        aria-invalid={refusal.value !== undefined}
        onInput={({ currentTarget }) => (typed.value = currentTarget.value)}
        onChange={({ currentTarget }) => commit(currentTarget.value)}
      />
      {refusal.value && (
        <p class="refusal" role="alert">
          <Message text={refusal.value} />
        </p>
      )}
    </>
  );
}

/** The effort, and folded away, every other setting but the parameters. */
export function ExpertSettings() {
  if (!settings.value) return null;
  const { effort, seed, modes, recipe } = settings.value;
  return (
    <section class="expert hideable-settings" aria-label="Settings">
      <div class="row">
        <span>Effort</span>
        <EffortChoice label="Effort" chosen={effort} onChoose={(effort) => rerun({ effort })} />
      </div>
      <details>
        <summary>Expert settings</summary>
        <div class="fields">
          <div class="row seed">
            <label for="seed">Seed</label>
            <NumberField id="seed" counts={[0, MAX_SEED]} value={seed} onCommit={(seed) => rerun({ seed })} />
            <button type="button" onClick={drawNewSeed}>
              New seed
            </button>
          </div>
          <label for="modes">Modes</label>
          <NumberField
            id="modes"
            counts={[1, MAX_MODES]}
            value={modes}
            onCommit={(modes) => rerun({ modes })}
          />
          <label for="recipe">Recipe</label>
          <select
            id="recipe"
            value={recipe}
            onChange={({ currentTarget }) => rerun({ recipe: currentTarget.value as Recipe })}
          >
            <option value="automatic">Automatic</option>
            <option value="paper">The paper’s</option>
          </select>
          <p class="overridden">An empty field is chosen for you, and shows what the run used.</p>
          {CHOICE_GROUPS.flatMap(({ title, names }) => [
            <h3 key={title}>{title}</h3>,
            ...names.map((name) => <ChoiceField key={name} name={name} />),
          ])}
        </div>
      </details>
      {changed.value.length > 0 && (
        <p class="overridden">
          <span>Changed: {changed.value.join(", ").replaceAll("_", " ")}</span>
          <button type="button" class="quiet" aria-label="Reset the expert settings" onClick={reset}>
            Reset
          </button>
        </p>
      )}
    </section>
  );
}
