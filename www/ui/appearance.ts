/** The theme and the projector mode. They are kept in the browser, and links do not carry them. */

import { computed, effect, signal } from "@preact/signals";

function matching(query: string) {
  const media = matchMedia(query);
  const matches = signal(media.matches);
  media.addEventListener("change", () => (matches.value = media.matches));
  return matches;
}

const systemIsDark = matching("(prefers-color-scheme: dark)");
const systemTheme = computed(() => (systemIsDark.value ? "dark" : "light"));
export const wantsStillness = matching("(prefers-reduced-motion: reduce)");

/** A signal that is kept in `localStorage`, where that is allowed. */
function remembered(name: string) {
  const key = `eigendrift.${name}`;
  const value = signal<string | null>(null);
  try {
    value.value = localStorage.getItem(key);
  } catch {
    return value;
  }
  effect(() => {
    const kept = value.value;
    try {
      if (kept === null) localStorage.removeItem(key);
      else localStorage.setItem(key, kept);
    } catch {
      // With full storage the choice lasts for this visit.
    }
  });
  return value;
}

const chosenTheme = remembered("theme");
const chosenSize = remembered("size");

export const isDark = computed(() => (chosenTheme.value ?? systemTheme.value) === "dark");
export const isProjected = computed(() => chosenSize.value === "projector");

/** Switches the theme. Coming back to the system's own makes the page follow the system again. */
export function switchTheme() {
  const other = isDark.value ? "light" : "dark";
  chosenTheme.value = other === systemTheme.value ? null : other;
}

export function switchProjector() {
  chosenSize.value = isProjected.value ? null : "projector";
}

/** Whether the page has one column. The style sheets break at the same width. */
export const isNarrow = matching("not (min-width: 56rem)");

/** Changes once the CSS variables have. A canvas that copies them reads this, so that it is redrawn. */
export const appearance = signal("");

effect(() => {
  const { dataset } = document.documentElement;
  dataset.theme = isDark.value ? "dark" : "light";
  dataset.size = isProjected.value ? "projector" : "desk";
  appearance.value = `${dataset.theme} ${dataset.size}`;
});
