import type { State } from "../../solver/types.ts";
import { isNoiseless, outline, states } from "../../state/signals.ts";
import { axesAmong, axesOption, slice, throughOption, windowOf, withAxis } from "../../state/slice.ts";
import { spaceOption } from "../../state/view.ts";
import { SPACES } from "../../state/viewKeys.ts";
import { Choice } from "../../ui/Choice.tsx";
import { percent, significant, symbol } from "../../ui/format.ts";
import { camera, THRESHOLDS } from "./cloud.ts";
import { isMarginalOnly, shownField, space } from "./figure.ts";
import { thresholdOption } from "./options.ts";

const SLIDER_STEPS = 90;

interface SliderProps {
  name: string;
  range: readonly [number, number];
  value: number;
  text: string;
  move: (value: number) => void;
  settle: () => void;
}

function Slider({ name, range: [low, high], value, text, move, settle }: SliderProps) {
  return (
    <label class="sliding">
      {name}
      <input
        type="range"
        aria-label={name}
        aria-valuetext={text}
        min={low}
        max={high}
        step={(high - low) / SLIDER_STEPS}
        value={value}
        onInput={(event) => move(event.currentTarget.valueAsNumber)}
        onChange={settle}
        onPointerUp={settle}
      />
      <span aria-hidden>{text}</span>
    </label>
  );
}

function AxisChoices({ all }: { all: State[] }) {
  const axes = axesAmong(all);
  return (
    <>
      {["Across", "Up"].map((name, direction) => (
        <label key={name}>
          {name}
          <select
            aria-label={name}
            value={axes[direction]}
            onChange={(event) =>
              axesOption.choose(withAxis(axes, direction, event.currentTarget.selectedIndex))
            }
          >
            {all.map((state, axis) => (
              <option key={axis} value={axis}>
                {symbol(state.name)}
              </option>
            ))}
          </select>
        </label>
      ))}
    </>
  );
}

function SliceSliders() {
  const [all, { axes, through }] = [states.value ?? [], slice.value];
  const slide = (axis: number, value: number) =>
    throughOption.move(
      all.map((_, other) => (other === axis ? value : (throughOption.chosen.value?.[other] ?? null))),
    );
  return (
    <div class="sliders">
      {all.map((state, axis) => {
        const value = through[axis] ?? 0;
        return axes.includes(axis) ? null : (
          <Slider
            key={axis}
            name={symbol(state.name)}
            range={windowOf(state)}
            value={value}
            text={significant(value, 3)}
            move={(to) => slide(axis, to)}
            settle={throughOption.settle}
          />
        );
      })}
    </div>
  );
}

/** How three or more states are brought into a flat picture. */
export function SpaceControls() {
  const all = (isNoiseless.value ? outline.value?.states : states.value) ?? [];
  if (all.length < 3) return null;
  if (isNoiseless.value)
    return (
      <div class="space">
        <AxisChoices all={all} />
      </div>
    );
  return (
    <div class="space">
      <Choice
        label="View"
        options={SPACES.filter((option) => option !== "cloud" || all.length === 3)}
        names={{
          cloud: "Cloud",
          marginal: shownField.value === "q" ? "Projection" : "Marginal",
          slice: "Slice",
        }}
        chosen={space.value}
        isDisabled={(option) => option !== "marginal" && isMarginalOnly.value}
        onChoose={(option) => spaceOption.choose(option === "cloud" ? undefined : option)}
      />
      {space.value === "cloud" ? (
        <Slider
          name="Hide below"
          range={THRESHOLDS}
          value={camera.value.threshold}
          text={percent(camera.value.threshold)}
          move={thresholdOption.move}
          settle={thresholdOption.settle}
        />
      ) : (
        <AxisChoices all={all} />
      )}
      {space.value === "slice" && <SliceSliders />}
    </div>
  );
}
