import { AboutButton } from "../features/about/AboutButton.tsx";
import { DisplayButtons } from "../features/display/DisplayButtons.tsx";
import { ExpertSettings } from "../features/editor/ExpertSettings.tsx";
import { ModelPanel } from "../features/editor/ModelPanel.tsx";
import { Parameters } from "../features/editor/Parameters.tsx";
import { ModelPicker } from "../features/gallery/ModelPicker.tsx";
import { LessonsButton } from "../features/lessons/LessonsButton.tsx";
import { OpenButton } from "../features/open/OpenButton.tsx";
import { Result } from "../features/result/Result.tsx";
import { RunControls } from "../features/run/RunControls.tsx";
import { ShareButton } from "../features/share/ShareButton.tsx";
import { isTextNoiseless, scene } from "../state/signals.ts";
import { isNarrow } from "../ui/appearance.ts";
import { ManualLink } from "../ui/ManualLink.tsx";
import { Guide } from "./Guide.tsx";
import icon from "./icon.svg";
import { OneThread } from "./offline/OneThread.tsx";
import { Stage } from "./Stage.tsx";

const openFile = async (file: File) => (await import("./openers.ts")).openFile(file);

function Outcome() {
  return (
    <div class="outcome">
      <Result>
        <OneThread />
      </Result>
      <RunControls />
    </div>
  );
}

/** The model and its settings. With one column, the sliders and the outcome stand under the picture instead. */
function Side() {
  if (!scene.value) return null;
  return (
    <aside class="card">
      <div class="setup">
        <ModelPanel Heading={ModelPicker}>{!isNarrow.value && <Parameters />}</ModelPanel>
        <ExpertSettings />
      </div>
      {!isNarrow.value && <Outcome />}
    </aside>
  );
}

/** Arranges the features. Where one appears inside another, it is passed in from here. */
export function Page() {
  return (
    <>
      <header class="masthead">
        <img src={icon} alt="" width="26" height="26" />
        <h1>eigendrift</h1>
        <p>The phase of a noisy oscillator, computed in your browser</p>
        <DisplayButtons />
        <ManualLink class="manual">Manual</ManualLink>
        <AboutButton />
        <OpenButton openFile={openFile} />
        <LessonsButton />
        <ShareButton />
      </header>
      <main>
        <Guide />
        <Stage>
          {isNarrow.value && (
            <div class="beneath">
              {/* The offer of noise must be in view. */}
              {isTextNoiseless.value && <Outcome />}
              <Parameters />
              {!isTextNoiseless.value && <Outcome />}
            </div>
          )}
        </Stage>
        <Side />
      </main>
    </>
  );
}
