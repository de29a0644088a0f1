import { computed, useSignal, useSignalEffect } from "@preact/signals";
import type { ComponentChildren, ComponentType } from "preact";

import { editing, model, outdated, outline } from "../../state/signals.ts";
import { Editor } from "./Editor.tsx";
import { Equations } from "./Equations.tsx";
import "./editor.css";

const faultyModel = computed(() => (outline.value ? undefined : model.value));

interface Props {
  /** Shows the model's title. Its child is the Edit button. */
  Heading: ComponentType<{ children: ComponentChildren }>;
  children: ComponentChildren;
}

/** The model: its editor when that is open, and its equations. `children` follow them. */
export function ModelPanel({ Heading, children }: Props) {
  const openedByHand = useSignal(false);
  useSignalEffect(() => {
    if (faultyModel.value !== undefined) editing.value = true;
  });
  if (model.value === undefined) return null;
  return (
    <section aria-label="Model">
      <Heading>
        <button
          type="button"
          class="hideable-editor"
          aria-expanded={editing.value}
          onClick={() => (openedByHand.value = editing.value = !editing.value)}
        >
          {editing.value ? "Done" : "Edit"}
        </button>
      </Heading>
      {editing.value && <Editor takesFocus={openedByHand.value} />}
      {outdated.value && !editing.value && (
        <p class="note caution">The editor holds changes that have not been run.</p>
      )}
      <Equations />
      {children}
    </section>
  );
}
