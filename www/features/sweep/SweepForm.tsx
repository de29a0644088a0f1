import type { ComponentProps } from "preact";

import { MAX_MODES } from "../../solver/settings.ts";
import { strideOf } from "../../state/ranges.ts";
import { rerun } from "../../state/runs.ts";
import { scene } from "../../state/signals.ts";
import { KEY_STEPS } from "../../ui/arrows.ts";
import { symbol } from "../../ui/format.ts";
import { NumberField } from "../../ui/NumberField.tsx";
import { isHeldUp } from "../../ui/refusals.ts";
import { MOST_VALUES } from "../../state/viewKeys.ts";
import { chooseParameter, countOption, parameters, type Plan } from "./options.ts";
import { isRunning, start, stop } from "./sweep.ts";

function Labelled({ name, ...field }: { name: string } & Omit<ComponentProps<typeof NumberField>, "id">) {
  const id = `sweep-${name}`;
  return (
    <span>
      <label for={id}>{name}</label>
      <NumberField id={id} {...field} />
    </span>
  );
}

/** What to sweep, and the button that starts or stops it. */
export function SweepForm({ plan }: { plan: Plan }) {
  const { parameter, from, to, count } = plan;
  const stride = strideOf([from, to], KEY_STEPS);
  return (
    <div class="toolbar sweep-form">
      <select
        aria-label="Parameter to sweep"
        value={parameter}
        onChange={({ currentTarget }) => chooseParameter(currentTarget.value)}
      >
        {parameters.value.map(({ name }) => (
          <option key={name} value={name}>
            {symbol(name)}
          </option>
        ))}
      </select>
      <Labelled
        name="from"
        value={from}
        stride={stride}
        onCommit={(end) => chooseParameter(parameter, [end, to])}
      />
      <Labelled
        name="to"
        value={to}
        stride={stride}
        onCommit={(end) => chooseParameter(parameter, [from, end])}
      />
      <Labelled name="values" value={count} counts={[1, MOST_VALUES]} onCommit={countOption.choose} />
      <Labelled
        name="modes"
        value={scene.value?.settings.modes ?? 1}
        counts={[1, MAX_MODES]}
        onCommit={(modes) => rerun({ modes })}
      />
      <button
        type="button"
        class="primary"
        onClick={
          isRunning.value
            ? stop
            : ({ currentTarget }) => isHeldUp(currentTarget.parentElement) || void start(plan)
        }
      >
        {isRunning.value ? "Stop sweep" : "Start sweep"}
      </button>
    </div>
  );
}
