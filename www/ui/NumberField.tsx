import { useSignal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";

import { readNumber } from "../solver/settings.ts";
import { clamp } from "../state/ranges.ts";
import { takeArrow } from "./arrows.ts";
import { useRefusal } from "./refusals.ts";

/** As many digits as the field has room for. The value keeps the rest. */
const DIGITS = 6;

interface Props {
  id: string;
  value: number;
  /** The range of a field that takes only whole numbers. */
  counts?: [number, number];
  /** What an arrow key adds to any other. */
  stride?: number;
  onCommit: (value: number) => void;
}

/**
 * A number that is typed, then committed with Enter or by leaving. Escape brings back the last good one. The browser's
 * own number field would drop a comma, and so read 0,01 as 1.
 */
export function NumberField({ id, value, counts, stride = 1, onCommit }: Props) {
  const [typed, refusal] = [useSignal<string>(), useSignal<string>()];
  const field = useRefusal(refusal.value);
  useLayoutEffect(() => {
    typed.value = refusal.value = undefined;
  }, [typed, refusal, value]);
  const shown = Number.isInteger(value) ? value : Number(value.toPrecision(DIGITS));

  function commit(number: number | undefined) {
    const fits = number !== undefined && (!counts || clamp(Math.round(number), counts) === number);
    if (fits) {
      typed.value = refusal.value = undefined;
      onCommit(number);
    } else {
      refusal.value = counts
        ? `Give a whole number from ${counts.join(" to ")}.`
        : "Give a number, such as 0.25 or 1500.";
    }
  }

  function press(event: KeyboardEvent) {
    const up = ["ArrowUp", "ArrowDown"].includes(event.key) && takeArrow(event)?.[1];
    if (up) {
      const next = Number(((readNumber(typed.value ?? "") ?? value) + up * stride).toPrecision(12));
      commit(counts ? clamp(Math.round(next), counts) : next);
    } else if (event.key === "Escape" && typed.value !== undefined) {
      // A dialog would close too.
      event.preventDefault();
      typed.value = refusal.value = undefined;
    }
  }

  return (
    <span class="number">
      <input
        ref={field}
        id={id}
        role="spinbutton"
        // A phone's pad for decimals has no minus sign.
        inputMode={counts && "numeric"}
        autocomplete="off"
        aria-valuenow={value}
        aria-valuemin={counts?.[0]}
        aria-valuemax={counts?.[1]}
        aria-invalid={refusal.value !== undefined}
        title={shown === value ? undefined : String(value)}
        value={typed.value ?? shown}
        onInput={({ currentTarget }) => (typed.value = currentTarget.value)}
        onChange={({ currentTarget }) => commit(readNumber(currentTarget.value))}
        onKeyDown={press}
      />
      {refusal.value && <span role="alert">{refusal.value}</span>}
    </span>
  );
}
