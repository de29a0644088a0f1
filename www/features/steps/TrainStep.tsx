import { computed } from "@preact/signals";

import type { Figure } from "../../solver/types.ts";
import { rerun } from "../../state/runs.ts";
import { networks, reportSoFar, scene } from "../../state/signals.ts";
import { percent, significant } from "../../ui/format.ts";
import { Notice } from "../../ui/Notice.tsx";
import { Plot } from "../../ui/Plot.tsx";
import { errors, usesOperator } from "./operator.ts";

// Losses come many times a second, and are drawn only with each copy of the networks.
const figure = computed((): Figure | undefined =>
  networks.value?.losses.length ? { kind: "losses", losses: networks.value.losses } : undefined,
);

function switchOperator(on: boolean) {
  rerun({ choices: { ...scene.value?.settings.choices, operator_weight: on ? undefined : 0 } });
}

export function TrainStep() {
  const known = (["with", "without"] as const).flatMap((side) => {
    const error = errors.value[side];
    return error === undefined ? [] : `${percent(error)} ${side} it`;
  });
  const outcome =
    reportSoFar.value && known.length > 0 ? `Q’s estimated error is ${known.join(", and ")}.` : "";

  const last = networks.value?.losses.filter((loss) => loss.function === "q" && loss.mode === 1).at(-1);
  const losses = last
    ? `For Q, the data term has reached ${significant(last.data, 2)} and the operator term ${significant(last.operator, 2)}.`
    : "";
  return (
    <>
      <div class="toolbar">
        <label class="operator-switch">
          <input
            type="checkbox"
            role="switch"
            checked={usesOperator(scene.value?.settings)}
            onChange={(event) => switchOperator(event.currentTarget.checked)}
          />
          Use the operator term
        </label>
      </div>
      <div class="picture">
        <Plot figure={figure} label={`The two losses of each network. ${losses}`} />
        <Notice ofStep empty={!figure.value} />
      </div>
      <p class="caption long">
        Each network learns to pass near the noisy values (data) and to obey the equation (operator). Noise
        puts a floor under the data term; switch the operator term off to see what it buys. {outcome}
      </p>
    </>
  );
}
