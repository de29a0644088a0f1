/** The pinned run. A link holds its model and settings, so whoever opens that computes it too. */

import { batch, computed, effect, signal } from "@preact/signals";

import type { Solution } from "../../solver/api.ts";
import { messageOf } from "../../solver/engine.ts";
import type { Report } from "../../solver/types.ts";
import { fragmentOf, readFragment } from "../../state/address.ts";
import { demandsOf } from "../../state/demands.ts";
import { withMarginals } from "../../state/functions.ts";
import { runWorkerJob, wasInterrupted } from "../../state/jobs.ts";
import { kept } from "../../state/kept.ts";
import { openScene, sameRun, withDefaults } from "../../state/runs.ts";
import { bindings, preview, type Run, run, type Scene, scene, slider, status } from "../../state/signals.ts";
import { openPanel, viewOption } from "../../state/view.ts";

interface Pinned {
  scene: Scene;
  networks: NonNullable<Run["networks"]>;
  report: Report;
}

export const pinned = kept<Pinned>("pin");

/** The current run, once it has finished and no slider has moved on from it. */
export const pinnable = computed((): Pinned | undefined => {
  const { networks, report } = run.value;
  return scene.value && networks && report && !preview.value && !slider.value
    ? { scene: scene.value, networks, report }
    : undefined;
});

export const pinOption = viewOption("pinned");

/** The link's pinned run, unless the page has it. A text says why it cannot be had. */
const missing = computed((): Scene | string | undefined => {
  const [engine, stored] = [bindings.value, pinOption.chosen.value];
  if (!engine || !stored) return undefined;
  try {
    const settings = withDefaults(stored.settings ?? {});
    const wanted = { model: stored.model as string, settings, view: {}, recorded: null };
    const fragment = fragmentOf(wanted);
    if (!fragment) return "it has no model";
    return pinned.value && sameRun(pinned.value.scene, wanted)
      ? undefined
      : (readFragment(engine, fragment).excess ?? wanted);
  } catch (error) {
    return messageOf(error);
  }
});

/** The long run that the user has agreed to, and the run that failed, with the reason. */
const agreed = signal<Scene>();
const failed = signal<[Scene, string]>();

/** How far the link's pinned run has come, while it is not here. */
export const arrival = computed((): { failure?: string; demands?: string[] } | undefined => {
  const wanted = missing.value;
  if (typeof wanted !== "object") return wanted === undefined ? undefined : { failure: wanted };
  if (failed.value?.[0] === wanted) return { failure: failed.value[1] };
  const demands = agreed.value === wanted ? [] : demandsOf(wanted);
  return demands.length > 0 ? { demands } : {};
});

export function agree() {
  if (typeof missing.value === "object") agreed.value = missing.value;
}

function link({ model, settings }: Scene) {
  pinOption.choose({ model, settings });
}

/** Computes the link's pinned run, after the page's own. */
function fetchMissing() {
  const [wanted, { failure, demands } = {}] = [missing.value, arrival.value];
  if (wanted === undefined) return;
  pinned.value = undefined;
  if (typeof wanted === "string" || failure || demands || status.value === "running" || slider.value) return;
  const controller = new AbortController();
  runWorkerJob({ type: "solve", model: wanted.model, settings: wanted.settings }, controller.signal).then(
    (answer) => {
      const { report, fields } = answer as Solution;
      pinned.value = {
        scene: { ...wanted, recorded: { ...report.lambda1, digest: report.digest } },
        networks: { fields, functions: withMarginals(report.errors), losses: [] },
        report,
      };
    },
    (error: unknown) => wasInterrupted(error) || (failed.value = [wanted, messageOf(error)]),
  );
  return () => controller.abort();
}

effect(fetchMissing);
effect(() => {
  if (scene.value && pinned.value && !pinOption.chosen.value) link(pinned.value.scene);
});

export function pin() {
  batch(() => {
    pinned.value = pinnable.value;
    if (pinned.value) link(pinned.value.scene);
    openPanel("compare");
  });
}

export function unpin() {
  batch(() => {
    pinned.value = undefined;
    pinOption.choose(undefined);
    openPanel("field");
  });
}

export function returnToPinned() {
  const earlier = pinned.value?.scene;
  if (earlier) openScene({ ...earlier, view: scene.value?.view });
}
