/** The user's own trajectory. It stays in this page's memory, and is no part of a link. */

import { computed, signal } from "@preact/signals";

import type { UserTable } from "../solver/toolJobs.ts";
import type { Outline } from "../solver/types.ts";
import { outline, sameStates } from "./signals.ts";

const kept = signal<{ table: UserTable; states?: Outline["states"] }>();

/** The table, for as long as the model has the states that it was chosen for. A faulty model had none. */
export const userTrajectory = computed(() => {
  const { table, states } = kept.value ?? {};
  return !states || sameStates(states, outline.value?.states) ? table : undefined;
});

/** Without a table, paths are simulated. */
export function setUserTrajectory(table: UserTable | undefined) {
  kept.value = table && { table, states: outline.value?.states };
}
