import { signal } from "@preact/signals";
import { useEffect } from "preact/hooks";

import { messageOf } from "../../solver/engine.ts";
import { bindings } from "../../state/signals.ts";
import { FileButton } from "../../ui/FileButton.tsx";
import { Message } from "../../ui/Message.tsx";
import { isHovering, watchDrops } from "./drop.ts";
import "./open.css";

const refusal = signal<string>();

interface Props {
  /** Rejects with a sentence that says why the file cannot be opened. It must be the same at every render. */
  openFile: (file: File) => Promise<void>;
}

async function open(openFile: Props["openFile"], [file, ...others]: File[]) {
  if (!file) return;
  refusal.value = undefined;
  try {
    if (others.length > 0) throw new Error("Open one file at a time.");
    if (!bindings.value) throw new Error("The solver has not loaded yet.");
    await openFile(file);
  } catch (error) {
    refusal.value = `${file.name} cannot be opened. ${messageOf(error)}`;
  }
}

/** Opens a file that is chosen, or dropped anywhere on the page. */
export function OpenButton({ openFile }: Props) {
  useEffect(() => watchDrops((files) => void open(openFile, files)), [openFile]);
  return (
    <>
      <FileButton
        id="open"
        title="Open a model, a recording, a lesson, a figure or a saved run"
        disabled={!bindings.value}
        onChoose={(file) => open(openFile, [file])}
      >
        Open
      </FileButton>
      {isHovering.value && <div class="drop-overlay">Drop a file to open it. It stays on this device.</div>}
      {refusal.value && (
        <div class="refusal card" role="alert">
          <Message text={refusal.value} />
          <button type="button" onClick={() => (refusal.value = undefined)}>
            Dismiss
          </button>
        </div>
      )}
    </>
  );
}
