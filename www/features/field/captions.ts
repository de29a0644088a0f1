/** The caption and the text alternative of the picture of a function. */

import { computed } from "@preact/signals";

import type { Function as Field } from "../../solver/types.ts";
import { modes, shownMode } from "../../state/mode.ts";
import { preview, status } from "../../state/signals.ts";
import { slice } from "../../state/slice.ts";
import { complex, percent, significant, symbol } from "../../ui/format.ts";
import { camera } from "./cloud.ts";
import { errors, isMarginalOnly, oscillates, shownField, shownFigure, space, subject } from "./figure.ts";

export const LETTERS: Record<Field, string> = { q: "Q", p: "P", p0: "P₀" };

function meaning(): string {
  if (preview.value) return "A rough preview from the last networks. The result is computed afresh.";
  if (status.value !== "done") return "The network so far: its training is not finished.";
  const ofMode = shownMode.value > 1 ? ` of mode ${shownMode.value}` : "";
  switch (shownField.value) {
    case "q": {
      const isPhase = oscillates.value && !ofMode;
      return `Q is the backward (Koopman) eigenfunction${ofMode}.${isPhase ? " Its argument is the oscillator’s phase." : ""}`;
    }
    case "p":
      return `P is the forward (Fokker–Planck) eigenfunction${ofMode}: how a disturbed density settles.`;
    case "p0":
      return "The stationary density shows where the system spends its time.";
  }
}

function aboutMarginal(field: Field, states: number): string {
  if (field === "q") return "Each dot is a state that the system visits, seen along these two axes.";
  const shown = `This is a smoothed count of visits${states > 2 ? ", summed over the other states" : ""}.`;
  const error = errors.value?.[field] ?? null;
  if (!isMarginalOnly.value || error === null) return shown;
  return `${shown} ${LETTERS[field]} itself is not drawn, since it may be off by ${percent(error)}.`;
}

export const caption = computed(() => {
  if (!subject.value) return shownFigure.value ? "A first sketch of Q." : "";
  const { function: field, part, states, visited } = subject.value;
  if (space.value === "marginal") return `${meaning()} ${aboutMarginal(field, states.length)}`;
  if (space.value === "cloud")
    return `${meaning()} The points are states that the system visits. Drag to turn them.`;
  const fades = field === "q" || (field === "p" && part === "phase");
  if (!fades || visited.length === 0) return meaning();
  const negligible = field === "p" ? ", or P is nearly zero" : "";
  return `${meaning()} The picture fades where few paths go${negligible}.`;
});

/** The text alternative: what is drawn, over what, and its eigenvalue. */
export const description = computed(() => {
  if (!subject.value) return caption.value;
  const { function: field, part, states, mode } = subject.value;
  const { axes, through } = slice.value;
  const names = states.map((state) => symbol(state.name));
  const fixed = through.flatMap((value, axis) =>
    axes.includes(axis) || space.value === "marginal" ? [] : `, at ${names[axis]} = ${significant(value, 3)}`,
  );
  const where =
    space.value === "cloud"
      ? `${names.join(", ")}, where its modulus is over ${percent(camera.value.threshold)} of the largest`
      : axes.map((axis) => names[axis]).join(" and ") + fixed.join("");
  const what = field === "p0" ? LETTERS.p0 : `${LETTERS[field]} (${part})`;
  const eigenvalue = field !== "p0" && modes.value[mode - 1];
  const result = eigenvalue ? ` Its eigenvalue is ${complex(eigenvalue)}.` : "";
  return `${what} over ${where}.${result} ${caption.value}`;
});
