import { useSignal } from "@preact/signals";

import { messageOf } from "../../solver/engine.ts";
import { isTextNoiseless, model } from "../../state/signals.ts";
import { addNoise, translation } from "../../state/translation.ts";
import { Message } from "../../ui/Message.tsx";

/** Says that a model has no noise, and offers some unless a slider has turned it off. It is keyed by the model. */
export function NoiseOffer() {
  const refusal = useSignal<string>();
  const { switches = [] } = translation.value?.text === model.value ? (translation.value ?? {}) : {};
  const zeros = switches.map(([name]) => `\`${name}\` is 0`).join(" and ");
  const values = switches.map(([name, value]) => `${name} = ${value}`).join(", ");
  const why = zeros
    ? `There is no noise while ${zeros}, and so no eigenvalue.`
    : "Without noise there is no eigenvalue.";
  return (
    <p class="aside offer">
      <Message text={refusal.value ?? why} />
      {isTextNoiseless.value && (
        <button
          type="button"
          onClick={() => void addNoise().catch((error: unknown) => (refusal.value = messageOf(error)))}
        >
          {values ? `Set ${values}` : "Add noise"}
        </button>
      )}
    </p>
  );
}
