import { batch } from "@preact/signals";
import type { ComponentChildren, ComponentType } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import { pinOption } from "../features/compare/pin.ts";
import { PinButton } from "../features/compare/PinButton.tsx";
import { ExportButton } from "../features/export/ExportButton.tsx";
import { PhasePanel } from "../features/phase/PhasePanel.tsx";
import { recordingPanel } from "../features/recording/panel.ts";
import { LongRunPrompt } from "../features/run/LongRunPrompt.tsx";
import { Steps } from "../features/steps/Steps.tsx";
import { isRecordingShown } from "../state/recording.ts";
import { demands } from "../state/signals.ts";
import { openPanel, panelOption, stepOption } from "../state/view.ts";
import { type Panel } from "../state/viewKeys.ts";
import { Choice } from "../ui/Choice.tsx";
import { lazy } from "../ui/lazy.tsx";

/** The power along a trajectory shares the Spectrum tab. */
type Tab = Exclude<Panel, "trajectory"> | "recording";

const NAMES: Record<Tab, string> = {
  recording: "Recording",
  field: "Phase",
  response: "Response",
  spectrum: "Spectrum",
  sweep: "Sweep",
  compare: "Compare",
  check: "Check",
  lemma: "Bias and noise",
};

/** The others are reached from elsewhere, and have a tab only while they have something to show. */
const STANDING_TABS: Tab[] = ["field", "response", "spectrum", "sweep"];

/** A panel that the first picture does not need. An empty picture keeps its place while it is fetched. */
function lazyPanel(load: () => Promise<ComponentType>) {
  return lazy(load, <div class="picture" />);
}

const COMPONENTS: Record<Exclude<Panel, "field"> | "step", ComponentType> = {
  response: lazyPanel(async () => (await import("../features/response/ResponsePanel.tsx")).ResponsePanel),
  spectrum: lazyPanel(async () => (await import("../features/spectrum/SpectrumPanel.tsx")).SpectrumPanel),
  check: lazyPanel(async () => (await import("../features/check/CheckPanel.tsx")).CheckPanel),
  compare: lazyPanel(async () => (await import("../features/compare/ComparePanel.tsx")).ComparePanel),
  trajectory: lazyPanel(
    async () => (await import("../features/trajectory/TrajectoryPanel.tsx")).TrajectoryPanel,
  ),
  sweep: lazyPanel(async () => (await import("../features/sweep/SweepPanel.tsx")).SweepPanel),
  lemma: lazyPanel(async () => (await import("../features/lemma/LemmaPanel.tsx")).LemmaPanel),
  step: lazyPanel(async () => (await import("../features/steps/StepPanel.tsx")).StepPanel),
};

function openTab(tab: Tab) {
  batch(() => {
    isRecordingShown.value = tab === "recording";
    if (tab !== "recording") openPanel(tab);
  });
}

function Tabs({ chosen }: { chosen: Tab | undefined }) {
  const further = [pinOption.chosen.value && "compare", recordingPanel.value && "recording", chosen] as const;
  return (
    <div class="tabs hideable-tabs">
      <Choice
        label="Picture"
        options={[...new Set([...STANDING_TABS, ...further.filter((tab) => tab !== undefined)])]}
        names={NAMES}
        chosen={chosen}
        onChoose={openTab}
      />
    </div>
  );
}

function Contents({ panel, children }: { panel: Panel | undefined; children: ComponentChildren }) {
  if (panel === "field" && !demands.value) return <PhasePanel>{children}</PhasePanel>;
  const Shown = COMPONENTS[panel === undefined || panel === "field" ? "step" : panel];
  return (
    <>
      {demands.value ? <LongRunPrompt demands={demands.value} /> : <Shown />}
      {children}
    </>
  );
}

/** The large picture, with the choice of what it shows. `children` stand directly under it. */
export function Stage({ children }: { children: ComponentChildren }) {
  const panel = stepOption.chosen.value ? undefined : (panelOption.chosen.value ?? "field");
  const Recording = isRecordingShown.value ? recordingPanel.value : undefined;
  const stage = useRef<HTMLElement>(null);
  // On a phone, a step or the check is opened from far below.
  useLayoutEffect(() => {
    if (stage.current && stage.current.getBoundingClientRect().top < 0)
      scrollBy(0, stage.current.getBoundingClientRect().top);
  }, [panel, stepOption.chosen.value]);
  return (
    <section ref={stage} class="stage card" aria-label="Picture">
      <div class="stage-head">
        <Tabs chosen={Recording ? "recording" : panel === "trajectory" ? "spectrum" : panel} />
        <span class="hideable-tabs">{!Recording && <PinButton />}</span>
        <ExportButton />
      </div>
      {Recording ? <Recording /> : <Contents panel={panel}>{children}</Contents>}
      {!Recording && <Steps />}
    </section>
  );
}
