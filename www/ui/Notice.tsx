import { openDemo } from "../state/runs.ts";
import {
  bindings,
  failure,
  isLoaded,
  isNoiseless,
  outdated,
  outline,
  slider,
  status,
} from "../state/signals.ts";
import { significant, symbol } from "./format.ts";
import { Message } from "./Message.tsx";

interface Props {
  empty: boolean;
  /** Whether the picture shows a step's intermediate results, which a saved run may lack. */
  ofStep?: boolean;
  /** Whether the picture is a preview, and so follows the slider. */
  isPreview?: boolean;
}

/** Lies over a panel's picture, and says why the run failed, or why the picture is `empty` or out of date. */
export function Notice({ empty, ofStep = false, isPreview = false }: Props) {
  if (isNoiseless.value && empty) {
    return <p class="notice">This needs noise. Without any, the Phase tab shows what the model does.</p>;
  }
  if (failure.value !== undefined && !isNoiseless.value) {
    return (
      <div class={empty ? "notice failure" : "notice failure banner"} role="alert">
        <p>
          <Message text={failure.value} />
        </p>
        {bindings.value && !outline.value && (
          <button type="button" onClick={openDemo}>
            Open the demo
          </button>
        )}
      </div>
    );
  }
  if (!empty) {
    if (outdated.value) return <p class="badge outdated">Picture of the earlier text</p>;
    if (!slider.value || isPreview) return null;
    const { name, value } = slider.value;
    return <p class="badge outdated moved">{`Not yet at ${symbol(name)} = ${significant(value, 6)}`}</p>;
  }
  if (status.value === "stopped") return <p class="notice">Stopped before there was anything to show.</p>;
  if (ofStep && isLoaded.value) {
    return <p class="notice">The opened file has no record of this step. Run again to see it.</p>;
  }
  return <p class="notice">Computing…</p>;
}
