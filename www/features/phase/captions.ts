/** The caption and the text alternative of the picture of a function. */

import { computed } from "@preact/signals";

import type { Function as Field } from "../../solver/types.ts";
import { modes, shownMode } from "../../state/mode.ts";
import { portrait } from "../../state/portrait.ts";
import { isNoiseless, preview, report, status } from "../../state/signals.ts";
import { slice } from "../../state/slice.ts";
import { complex, percent, significant, symbol, withError } from "../../ui/format.ts";
import { camera } from "./cloud.ts";
import {
  backdrop,
  errors,
  isMarginalOnly,
  oscillates,
  shownField,
  shownPart,
  showsPhase,
  shownAnswer,
  space,
  subject,
} from "./figure.ts";
import { LAYERS } from "./options.ts";
import { isSearching } from "./scenery.ts";

export const LETTERS: Record<Field, string> = { q: "Q", p: "P", p0: "P₀", isostable: "Σ" };
const STABILITIES = {
  stable: "a stable point",
  unstable: "an unstable point",
  saddle: "a saddle",
  neutral: "a centre",
};

function aboutParticles(): string {
  const colour = oscillates.value ? "its phase" : "its value of Q";
  if (LAYERS.particles.isOn.value) {
    return `Each dot is one noisy copy, coloured by ${colour}. Click to ${oscillates.value && space.value !== "cloud" ? "gather them, drag to kick" : "start them all there"}.`;
  }
  return oscillates.value
    ? "The colour is the phase, and each white line joins states of equal phase."
    : "The colour is the value of Q.";
}

function aboutIsostable(): string {
  const { rate = 0, error = 0 } = report.value?.isostable ?? {};
  const line =
    space.value === "slice" && slice.value.axes.length === 2
      ? " The orange line, Σ = 0, is the noisy cycle."
      : "";
  return `The isostable, Σ: an amplitude whose mean decays at the rate ${withError({ re: -rate, im: 0, error })}.${line}`;
}

function meaning(): string {
  const ofMode = shownMode.value > 1 ? ` of mode ${shownMode.value}` : "";
  if (showsPhase.value)
    return ofMode ? `This is mode ${shownMode.value}. ${aboutParticles()}` : aboutParticles();
  switch (shownField.value) {
    case "q":
      return shownPart.value === "modulus"
        ? `How strongly a start here sets the later timing: the size of Q${ofMode}.`
        : `One part of Q${ofMode}, the backward (Koopman) eigenfunction.`;
    case "p":
      return `The wave by which a disturbed density settles: P${ofMode}, the forward (Fokker–Planck) eigenfunction.`;
    case "p0":
      return "Where the system spends its time: the stationary density, P₀.";
    case "isostable":
      return aboutIsostable();
  }
}

function aboutMarginal(field: "p" | "p0", states: number): string {
  const shown = `This is a smoothed count of visits${states > 2 ? ", summed over the other states" : ""}.`;
  const error = errors.value?.[field] ?? null;
  if (!isMarginalOnly.value || error === null) return shown;
  return `${shown} ${LETTERS[field]} itself is not drawn, since it may be off by ${percent(error)}.`;
}

function aboutNoiseless(): string {
  const { states, cycles } = portrait.value ?? {};
  const colour = isSearching.value
    ? "Each start’s phase is on its way."
    : "The colour is the phase that each start ends up with.";
  const colours = states?.length === 2 && cycles?.length ? ` ${colour}` : "";
  return `Without noise, the thin line is the one path from the start.${colours}`;
}

export const caption = computed(() => {
  if (!backdrop.value) return "";
  if (isNoiseless.value) return aboutNoiseless();
  if (!subject.value) return meaning();
  const { function: field, states } = subject.value;
  if (space.value === "marginal" && (field === "p" || field === "p0"))
    return `${meaning()} ${aboutMarginal(field, states.length)}`;
  return space.value === "cloud" ? `${meaning()} Drag to turn.` : meaning();
});

/** A few words above the chart, on how far its colours can be trusted. */
export const legend = computed(() => {
  if (isNoiseless.value || preview.value || LAYERS.nullclines.isOn.value) return undefined;
  if (status.value !== "done" && !shownAnswer.value)
    return subject.value ? "Still sharpening: not yet the result" : "A first sketch";
  if (space.value !== "slice" || !subject.value?.visited.length) return undefined;
  const { function: field, part, states } = subject.value;
  if (field === "p0" || (field === "p" && part !== "phase")) return undefined;
  return `${states.length > 1 ? "Beyond the dashes" : "Where the curve is pale"}, ${LETTERS[field]} is only a guess`;
});

function aboutPortrait(): string {
  const found = LAYERS.cycle.isOn.value ? portrait.value : undefined;
  if (!found) return "";
  const cycles = found.cycles.map(({ times }) => `a cycle of period ${significant(times.at(-1) ?? NaN, 5)}`);
  const points = found.fixed_points.map(
    ({ point, stability }) =>
      `${STABILITIES[stability]} at (${point.map((value) => significant(Number(value.toFixed(9)), 3)).join(", ")})`,
  );
  const all = new Intl.ListFormat("en").format([...cycles, ...points]);
  return all && ` Without noise it has ${all}.`;
}

/** The text alternative: what is drawn, over what, and its eigenvalue. */
export const description = computed(() => {
  if (!subject.value || isNoiseless.value)
    return `${caption.value}${backdrop.value ? aboutPortrait() : "No picture yet."}`;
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
  const hasParts = field === "q" || field === "p";
  const what = hasParts ? `${LETTERS[field]} (${part})` : LETTERS[field];
  const eigenvalue = hasParts && modes.value[mode - 1];
  const result = eigenvalue ? ` Its eigenvalue is ${complex(eigenvalue)}.` : "";
  return `${what} over ${where}.${result}${aboutPortrait()}`;
});
