import { useSignal } from "@preact/signals";

import type { Frame } from "../../solver/types.ts";
import { shownMode } from "../../state/mode.ts";
import { preview } from "../../state/signals.ts";
import { significant, symbol } from "../../ui/format.ts";
import { FunctionChoices } from "../../ui/FunctionChoices.tsx";
import { ModeChooser } from "../../ui/ModeChooser.tsx";
import { Notice } from "../../ui/Notice.tsx";
import { Plot } from "../../ui/Plot.tsx";
import { Warnings } from "../../ui/Warnings.tsx";
import { caption, description } from "./captions.ts";
import { functions, shownField, shownFigure, shownPart, space, subject } from "./figure.ts";
import { Probe } from "./Probe.tsx";
import { SpaceControls } from "./SpaceControls.tsx";
import { Turntable } from "./Turntable.tsx";
import "./field.css";

/** Q, P or P0 over the states. */
export function FieldPanel() {
  const field = shownFigure.value && shownField.value;
  const previewed = field && preview.value?.parameter;
  const layout = useSignal<Frame[]>([]);
  return (
    <>
      <div class="toolbar">
        <FunctionChoices functions={functions.value} field={field} part={shownPart.value} />
        <ModeChooser />
      </div>
      <div class="picture">
        <Plot figure={shownFigure} label={description.value} layout={layout}>
          {subject.value && space.value === "cloud" && <Turntable />}
          {subject.value && space.value === "slice" && <Probe layout={layout} />}
        </Plot>
        {previewed && (
          <p class="badge">{`Preview at ${symbol(previewed.name)} = ${significant(previewed.value, 6)}`}</p>
        )}
        <Notice empty={!shownFigure.value} />
      </div>
      <SpaceControls />
      <Warnings about={shownField.value} mode={shownField.value === "p0" ? 1 : shownMode.value} />
      <p class="caption">{caption.value}</p>
    </>
  );
}
