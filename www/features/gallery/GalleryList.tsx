import { GALLERY, originOf } from "../../state/gallery.ts";
import { OPENING_DEMO, openModel } from "../../state/runs.ts";
import { outlineOf, scene } from "../../state/signals.ts";
import type { DialogBodyProps } from "../../ui/DialogButton.tsx";

type Model = (typeof GALLERY)[number];

function stateCount(text: string): string | undefined {
  const length = outlineOf(text)?.states.length;
  if (length === undefined) return undefined;
  return length === 1 ? "1 state" : `${length} states`;
}

/** `cargo xtask pictures` makes them. A model without one gets a card without a picture. */
const THUMBNAILS = import.meta.glob<string>("./thumbnails/*.webp", {
  query: "?url",
  import: "default",
  eager: true,
});

/** The models of each group. The opening demo comes first, and so does its group. */
function grouped() {
  const isDemo = (model: Model) => Number(model.name === OPENING_DEMO);
  const models = GALLERY.toSorted((a, b) => isDemo(b) - isDemo(a) || a.group.localeCompare(b.group, "en"));
  return [...new Set(models.map(({ group }) => group))].map(
    (name) => [name, models.filter(({ group }) => group === name)] as const,
  );
}

function Card({ model, close }: DialogBodyProps & { model: Model }) {
  const thumbnail = THUMBNAILS[`./thumbnails/${model.name}.webp`];
  return (
    <button
      type="button"
      aria-current={model === originOf(scene.value?.model)}
      onClick={() => {
        close();
        openModel(model.text);
      }}
    >
      {thumbnail && <img src={thumbnail} alt="" />}
      <b>{model.title}</b> <span>{model.why}</span>{" "}
      <small>{[stateCount(model.text), model.source].filter(Boolean).join(" · ")}</small>
    </button>
  );
}

/** A card for each model of the gallery. */
export function GalleryList({ close }: DialogBodyProps) {
  return (
    <>
      {grouped().map(([name, models]) => (
        <section key={name} class="gallery-group">
          <h3>{name}</h3>
          <ul class="offers">
            {models.map((model) => (
              <li key={model.name}>
                <Card model={model} close={close} />
              </li>
            ))}
          </ul>
        </section>
      ))}
    </>
  );
}
