import { computed } from "@preact/signals";

import type { Figure } from "../../solver/types.ts";
import { points } from "../../state/signals.ts";
import { Notice } from "../../ui/Notice.tsx";
import { Plot } from "../../ui/Plot.tsx";

const figure = computed((): Figure | undefined => points.value && { kind: "points", points: points.value });

export function PointsStep() {
  const { training = [], reference = [], states = [] } = points.value ?? {};
  const result = points.value
    ? `${training.length} training points, and a sample of ${reference.length} reference points.`
    : "The points, once they are chosen.";
  return (
    <>
      <div class="picture">
        <Plot figure={figure} label={result} />
        <Notice ofStep empty={!points.value} />
      </div>
      <p class="caption long">
        There is no mesh: points are drawn from where paths go, and from the window around them. Paths will
        start from the training points, and the equation will be enforced at the reference points.
        {states.length > 2 && " The picture shows their first two states."}
      </p>
    </>
  );
}
