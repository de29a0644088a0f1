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

/** The run that the user pinned, which follows them from scene to scene, and the last one that a link asked for. */
const [own, fetched] = [kept<Pinned>("pin"), kept<Pinned>("linked pin")];

/** The current run, once it has finished and no slider has moved on from it. */
export const pinnable = computed((): Pinned | undefined => {
  const { networks, report } = run.value;
  return scene.value && networks && report && !preview.value && !slider.value
    ? { scene: scene.value, networks, report }
    : undefined;
});

export const pinOption = viewOption("pinned");

/** The link's pinned run. A text says why it cannot be had. */
const linked = computed((): Scene | string | undefined => {
  const [engine, stored] = [bindings.value, pinOption.chosen.value];
  if (!engine || !stored) return undefined;
  try {
    const settings = withDefaults(stored.settings ?? {});
    const wanted = { model: stored.model as string, settings, view: {}, recorded: null };
    const fragment = fragmentOf(wanted);
    if (!fragment) return "it has no model";
    return (
      (own.value && sameRun(own.value.scene, wanted) ? null : readFragment(engine, fragment).excess) ?? wanted
    );
  } catch (error) {
    return messageOf(error);
  }
});

export const pinned = computed(() => {
  const wanted = linked.value;
  return [own.value, fetched.value].find(
    (one) => one && typeof wanted === "object" && sameRun(one.scene, wanted),
  );
});

const missing = computed(() => (pinned.value ? undefined : linked.value));
/** Counts the times that another run has gone first. */
const interruptions = signal(0);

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
  const [wanted, { failure, demands } = {}] = [missing.value, arrival.value, interruptions.value];
  if (typeof wanted !== "object" || failure || demands || status.value === "running" || slider.value) return;
  const controller = new AbortController();
  runWorkerJob({ type: "solve", model: wanted.model, settings: wanted.settings }, controller.signal).then(
    (answer) => {
      const { report, fields } = answer as Solution;
      fetched.value = {
        scene: { ...wanted, recorded: { ...report.lambda1, digest: report.digest } },
        networks: { fields, functions: withMarginals(report.errors), losses: [] },
        report,
      };
    },
    (error: unknown) => {
      if (!wasInterrupted(error)) failed.value = [wanted, messageOf(error)];
      else if (!controller.signal.aborted) interruptions.value++;
    },
  );
  return () => controller.abort();
}

effect(fetchMissing);
effect(() => {
  if (scene.value && own.value && !pinOption.chosen.value) link(own.value.scene);
});

export function pin() {
  batch(() => {
    own.value = pinnable.value;
    if (own.value) link(own.value.scene);
    openPanel("compare");
  });
}

export function unpin() {
  batch(() => {
    if (pinned.value === own.value) own.value = undefined;
    pinOption.choose(undefined);
    openPanel("field");
  });
}

export function returnToPinned() {
  const earlier = pinned.value?.scene;
  if (earlier) openScene({ ...earlier, view: scene.value?.view });
}
