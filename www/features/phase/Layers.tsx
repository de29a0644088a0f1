import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";

import { isNoiseless } from "../../state/signals.ts";
import { LAYERS } from "./options.ts";
import { hindrances } from "./scenery.ts";

function Switches() {
  const reasons: Record<string, string | undefined> = {
    ...hindrances.value,
    particles: isNoiseless.value ? "needs noise" : undefined,
  };
  return (
    <div class="card" role="group" aria-label="Layers">
      {Object.entries(LAYERS).map(([key, { name, isOn, set }]) => (
        <label key={key}>
          <input
            type="checkbox"
            checked={isOn.value && !reasons[key]}
            disabled={reasons[key] !== undefined}
            onChange={({ currentTarget }) => set(currentTarget.checked)}
          />
          {name} {reasons[key] && <small>{reasons[key]}</small>}
        </label>
      ))}
    </div>
  );
}

/** A menu of what can be drawn over the function. */
export function Layers() {
  const isOpen = useSignal(false);
  const menu = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const leave = ({ target }: Event) => (isOpen.value &&= menu.current?.contains(target as Node) === true);
    const watch = new AbortController();
    for (const type of ["pointerdown", "focusin"]) addEventListener(type, leave, { signal: watch.signal });
    return () => watch.abort();
  }, [isOpen]);
  return (
    <div ref={menu} class="layers" onKeyDown={({ key }) => key === "Escape" && (isOpen.value = false)}>
      <button type="button" aria-expanded={isOpen.value} onClick={() => (isOpen.value = !isOpen.value)}>
        Layers
      </button>
      {isOpen.value && <Switches />}
    </div>
  );
}
