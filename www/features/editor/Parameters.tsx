import { computed, useSignal } from "@preact/signals";
import { Fragment } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";

import type { Parameter } from "../../solver/types.ts";
import { clamp, rounded, strideOf } from "../../state/ranges.ts";
import { commitParameter, previewParameter, rerun, setParameter } from "../../state/runs.ts";
import { isNoiseless, model, outline, outlineOf, scene } from "../../state/signals.ts";
import { KEY_STEPS, takeArrow } from "../../ui/arrows.ts";
import { Choice } from "../../ui/Choice.tsx";
import { subscripted, symbol } from "../../ui/format.ts";
import { NumberField } from "../../ui/NumberField.tsx";
import { Effect, EffectsButton, effectsOption } from "./Effects.tsx";

/** A slider stops at round numbers, at least this many of them. */
const SLIDER_STOPS = 200;
/** Beyond this many parameters, those without a range of their own are folded away. */
const ROWS_IN_VIEW = 5;

/** The parameters with the values that the text gives them. */
const written = computed(() => (model.value === undefined ? [] : (outlineOf(model.value)?.parameters ?? [])));

/** A slider that the text gives no range reaches from a tenth of the text's value to twice it. */
function rangeOf({ name, range }: Parameter): [number, number] {
  if (range) return range;
  const value = written.value.find((parameter) => parameter.name === name)?.value ?? 0;
  if (value === 0) return [-1, 1];
  return value > 0 ? [value / 10, 2 * value] : [2 * value, value / 10];
}

function ParameterRow({ parameter }: { parameter: Parameter }) {
  const { name, value, unit } = parameter;
  const range = rangeOf(parameter);
  const stride = strideOf(range, KEY_STEPS);
  const { base, subscript } = subscripted(name);
  const id = useId();
  const dragged = useSignal<number>();
  useLayoutEffect(() => {
    dragged.value = undefined;
  }, [dragged, value]);
  const shown = dragged.value ?? value;
  const held = useRef(false);
  function move(to: number) {
    if (held.current && to === dragged.value) return;
    held.current = true;
    dragged.value = to;
    previewParameter(name, to);
  }
  // A slider that is let go where it began reports no change, so the pointer is watched too.
  function letGo() {
    if (!held.current) return;
    held.current = false;
    commitParameter(name, dragged.value ?? value);
  }
  return (
    <div class="row">
      <label for={id} class="symbol" title={name}>
        {Array.from(base).length === 1 ? <i>{base}</i> : base}
        {subscript && <sub>{subscript}</sub>}
        {unit && <small>{unit}</small>}
      </label>
      <input
        type="range"
        aria-label={name}
        min={range[0]}
        max={range[1]}
        step="any"
        value={shown}
        onInput={({ currentTarget }) =>
          move(clamp(rounded(currentTarget.valueAsNumber, range, SLIDER_STOPS), range))
        }
        // Browsers differ in the step that they take, and some take 1.
        onKeyDown={(event) => {
          const [right = 0, up = 0] = takeArrow(event) ?? [];
          if (right + up !== 0) move(clamp(rounded(shown + (right + up) * stride, range, KEY_STEPS), range));
        }}
        onKeyUp={letGo}
        onChange={letGo}
        onPointerUp={letGo}
        onTouchEnd={letGo}
        onBlur={letGo}
      />
      <NumberField id={id} stride={stride} value={shown} onCommit={(typed) => setParameter(name, typed)} />
    </div>
  );
}

const overridden = computed(() => Object.keys(scene.value?.settings.set ?? {}));

/** The model's named sets of values. One is pressed while the parameters are as it leaves them. */
function Presets() {
  const { presets = [], parameters = [] } = outline.value ?? {};
  if (presets.length === 0) return null;
  const chosen = presets.find(({ values }) => {
    const expected = outlineOf(model.value ?? "", JSON.stringify(values))?.parameters;
    return parameters.every(({ value }, index) => value === expected?.[index]?.value);
  });
  return (
    <Choice
      label="Preset"
      options={presets.map(({ name }) => name)}
      names={Object.fromEntries(presets.map(({ name }) => [name, name]))}
      chosen={chosen?.name}
      onChoose={(name) =>
        name !== chosen?.name && rerun({ set: presets.find((it) => it.name === name)?.values })
      }
    />
  );
}

/** A slider and a number for each parameter. */
export function Parameters() {
  const all = outline.value?.parameters ?? [];
  const ranged = all.filter(({ range }) => range);
  const chief = ranged.length > 0 ? ranged : all.slice(0, ROWS_IN_VIEW);
  const inView = all.length > ROWS_IN_VIEW ? chief : all;
  const folded = all.filter((parameter) => !inView.includes(parameter));
  const hasEffects = effectsOption.chosen.value && !isNoiseless.value;
  const rows = (parameters: Parameter[]) =>
    parameters.map((parameter) => (
      <Fragment key={parameter.name}>
        <ParameterRow parameter={parameter} />
        {hasEffects && <Effect parameter={parameter} range={rangeOf(parameter)} />}
      </Fragment>
    ));
  if (all.length === 0 && overridden.value.length === 0) return null;
  return (
    <div class="parameters hideable-parameters">
      {rows(inView)}
      {all.length > 0 && !isNoiseless.value && <EffectsButton />}
      <Presets />
      {folded.length > 0 && (
        <details>
          <summary>More parameters ({folded.length})</summary>
          {rows(folded)}
        </details>
      )}
      {overridden.value.length > 0 && (
        <p class="overridden">
          <span>Set here, not in the text: {overridden.value.map(symbol).join(", ")}</span>
          <button
            type="button"
            class="quiet"
            aria-label="Reset the parameters"
            onClick={() => rerun({ set: {} })}
          >
            Reset
          </button>
        </p>
      )}
    </div>
  );
}
