import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";

import type { Frame } from "../../solver/types.ts";
import { shownMode } from "../../state/mode.ts";
import { rerun } from "../../state/runs.ts";
import { isNoiseless, preview, scene, status } from "../../state/signals.ts";
import { fieldOption } from "../../state/view.ts";
import { significant, symbol } from "../../ui/format.ts";
import { FunctionChoice } from "../../ui/FunctionChoice.tsx";
import { Message } from "../../ui/Message.tsx";
import { ModeChooser } from "../../ui/ModeChooser.tsx";
import { Notice } from "../../ui/Notice.tsx";
import { Plot } from "../../ui/Plot.tsx";
import { Warnings } from "../../ui/Warnings.tsx";
import { caption, description } from "./captions.ts";
import { backdrop, functions, shownField, shownFigure, shownPart } from "./figure.ts";
import { outcome } from "./kick.ts";
import { KickCurve, kickedState } from "./KickCurve.tsx";
import { Layers } from "./Layers.tsx";
import { drawOnStates } from "./particles/draw.ts";
import { Overlay } from "./particles/Overlay.tsx";
import { Plane } from "./particles/Plane.tsx";
import { doubt, useSwarm } from "./particles/swarm.ts";
import { Trace } from "./particles/Trace.tsx";
import { isSearching } from "./scenery.ts";
import { SpaceControls } from "./SpaceControls.tsx";
import { Surface } from "./Surface.tsx";
import "./phase.css";

function Picture() {
  const layout = useSignal<Frame[]>([]);
  const [[frame], shown, previewed] = [layout.value, backdrop.value, preview.value?.parameter];
  const isScatter = shown && "sketch" in shown && shown.sketch.states.length !== 2;
  return (
    <div class="picture" aria-busy={shown && isSearching.value}>
      <Plot figure={shownFigure} label={description.value} layout={layout} foreground={drawOnStates}>
        <Overlay layout={layout} draw={drawOnStates} />
        {frame && shown && <Surface frame={frame} canZoom={!isScatter} />}
      </Plot>
      {previewed && (
        <p class="badge">{`Preview at ${symbol(previewed.name)} = ${significant(previewed.value, 6)}`}</p>
      )}
      {!isNoiseless.value && <Notice empty={!shown} isPreview={previewed !== undefined} />}
    </div>
  );
}

function Caption() {
  return (
    <p class={doubt.value ? "caption doubtful" : "caption"} aria-live="polite">
      {doubt.value ? <Message text={doubt.value} /> : (outcome.value ?? caption.value)}
    </p>
  );
}

/** Choosing the isostable runs the model again with it. */
function Functions() {
  const isAsked = scene.value?.settings.isostable === true;
  const isOnItsWay = isAsked && status.value === "running" && fieldOption.chosen.value === "isostable";
  return (
    <FunctionChoice
      functions={functions.value}
      field={isOnItsWay ? "isostable" : shownField.value}
      part={shownPart.value}
      onIsostable={() => isAsked || rerun({ isostable: true })}
    />
  );
}

/** The oscillator: particles over a function of the states, beside their trace and the plane of Q. */
export function PhasePanel({ children }: { children: ComponentChildren }) {
  useSwarm();
  return (
    <div class="phase">
      <div class="phase-main">
        <Caption />
        <Picture />
        {children}
        <Warnings about={shownField.value} mode={shownField.value === "p0" ? 1 : shownMode.value} />
      </div>
      <div class="phase-side">
        <div class="phase-choices">
          <div class="toolbar">
            {!isNoiseless.value && <Functions />}
            <ModeChooser />
            <Layers />
          </div>
          <SpaceControls />
        </div>
        <Trace />
        {!isNoiseless.value && (kickedState.value === undefined ? <Plane /> : <KickCurve />)}
      </div>
    </div>
  );
}
