import type { ComponentChildren } from "preact";

import type { Bindings } from "../../solver/engine.ts";
import { bindings } from "../../state/signals.ts";
import { lazy } from "../../ui/lazy.tsx";
import { maker } from "./making.ts";
import { type Place, place } from "./place.ts";

const LazyCard = lazy<{ engine: Bindings; place: Place }>(
  async () => (await import("./LessonCard.tsx")).LessonCard,
);
const LazyMaker = lazy<{ engine: Bindings; share: ComponentChildren }>(
  async () => (await import("./maker/Maker.tsx")).Maker,
);

/** The card of the link's lesson, or of the one that is being made. `share` is the button that shares a link. */
export function CurrentLesson({ share }: { share: ComponentChildren }) {
  const engine = bindings.value;
  if (!engine) return null;
  return (
    <>
      {place.value && <LazyCard engine={engine} place={place.value} />}
      {maker.value && <LazyMaker engine={engine} share={share} />}
    </>
  );
}
