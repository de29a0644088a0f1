/** The particles of the run on show. They start once its pilot has ended, and follow its networks and its previews. */

import { computed, signal, untracked, useSignalEffect } from "@preact/signals";

import type { Kick } from "../../../solver/types.ts";
import { hasHeadStart, isCrowded } from "../../../state/crowding.ts";
import { answered } from "../../../state/finished.ts";
import { modes, shownMode } from "../../../state/mode.ts";
import { keepKick } from "../../../state/response.ts";
import {
  bindings,
  decays,
  model,
  motion,
  points,
  preview,
  report,
  scene,
  shownSet,
  states,
} from "../../../state/signals.ts";
import { visited } from "../../../state/visits.ts";
import { wantsStillness } from "../../../ui/appearance.ts";
import { significant } from "../../../ui/format.ts";
import { shownFields } from "../figure.ts";
import { LAYERS } from "../options.ts";
import { Ensemble } from "./ensemble.ts";
import { originOf } from "./origin.ts";

/** A frame that took longer was held up, and the particles do not make up for it. */
const LONGEST_FRAME_SECONDS = 0.1;
/** At the screen's own rate, the particles take most of a core. So they pause between frames while a run needs it. */
const PAUSE_MILLISECONDS = 66;
/** The stationary points by which Q's size is judged. */
const VISITS = 512;

export const ensemble = signal<Ensemble>();
/** What the user has chosen. Until then, they move unless the system asks for reduced motion. */
export const wish = signal<"play" | "pause">();
export const isPlaying = computed(() => (wish.value ? wish.value === "play" : !wantsStillness.value));
/** The multiple of the normal speed. */
export const speed = signal(1);
/** How many of their charts are in view. */
export const watchers = signal(0);
const isWatched = computed(() => watchers.value > 0);

let lastMotion: unknown;

/** A preview outlasts its run, and so does that run's motion. */
const shownMotion = computed((): unknown => {
  if (motion.value) return (lastMotion = motion.value);
  if (preview.value) return lastMotion;
  try {
    const { report, fields } = answered.value ?? {};
    const json = report && bindings.value?.motionOf(JSON.stringify(report), JSON.stringify(fields));
    return (lastMotion = json && (JSON.parse(json) as unknown));
  } catch {
    return undefined;
  }
});

function create(moving: unknown): Ensemble | undefined {
  const [engine, now, all] = [bindings.value, scene.value, points.value?.states ?? states.value];
  if (!engine || !now || !all) return undefined;
  try {
    const made = new Ensemble(
      new engine.Particles(now.model, shownSet.value, JSON.stringify(moving), now.settings.seed),
      all,
    );
    made.release(points.value ? originOf(points.value) : (report.value?.anchors[0] ?? []));
    return made;
  } catch {
    // The model refuses these parameter values, which its run reports.
    return undefined;
  }
}

function keep() {
  const [moving, isOn] = [shownMotion.value, LAYERS.particles.isOn.value];
  const made = (ensemble.value = moving && isOn ? untracked(() => create(moving)) : undefined);
  return () => {
    if (ensemble.peek() === made) ensemble.value = undefined;
    made?.free();
  };
}

function dye() {
  const eigenvalue = modes.value[shownMode.value - 1] ?? decays.value?.backward.eigenvalue;
  const pair = preview.value?.eigenvalue ?? (eigenvalue && [eigenvalue.re, eigenvalue.im]);
  if (shownFields.value && pair)
    ensemble.value?.dye(shownFields.value, shownMode.value, pair, visited.peek().slice(-VISITS));
}

/** A browser gives no frames to a hidden tab. */
function animate() {
  const moving = ensemble.value;
  if (!moving || !isPlaying.value || !isWatched.value || hasHeadStart.value) return;
  const givesWay = isCrowded.value;
  let [frame, pause] = [0, 0];
  let before: number | undefined;
  const ask = () => (frame = requestAnimationFrame(tick));
  function tick(now: number) {
    moving?.advance(speed.peek() * Math.min((now - (before ?? now)) / 1000, LONGEST_FRAME_SECONDS));
    before = now;
    if (givesWay) pause = window.setTimeout(ask, PAUSE_MILLISECONDS);
    else ask();
  }
  ask();
  return () => {
    cancelAnimationFrame(frame);
    clearTimeout(pause);
  };
}

/** The latest kick as JSON, once it has been measured. */
const measuredKick = computed(() => {
  const kick = ensemble.value?.reading.value?.kick;
  return kick && kick.measured !== null ? JSON.stringify(kick) : undefined;
});

function noteKick() {
  if (measuredKick.value) keepKick(JSON.parse(measuredKick.value) as Kick);
}

/** Keeps the particles for as long as the calling component is shown. */
export function useSwarm() {
  useSignalEffect(keep);
  useSignalEffect(() => ensemble.value?.retune(model.peek() ?? "", shownSet.value));
  useSignalEffect(dye);
  useSignalEffect(animate);
  useSignalEffect(noteKick);
}

export function releaseAt(point: number[]) {
  ensemble.value?.release(point);
}

const isSupported = computed(() => {
  const { states, origin } = ensemble.value ?? {};
  try {
    const json = JSON.stringify;
    return (
      !origin ||
      bindings.value?.isSupported(json(states), Float64Array.from(origin.value), json(visited.value)) !==
        false
    );
  } catch {
    return true;
  }
});

/** Why the particles may not do as Q predicts, once there is a result to doubt. */
export const doubt = computed(() => {
  const { failure, reading } = ensemble.value ?? {};
  if (!reading?.value || !answered.value || preview.value) return undefined;
  const { miss, lost, count } = reading.value;
  if (failure?.value) return `The particles have stopped: ${failure.value}`;
  if (lost > 0) return `${lost} of ${lost + count} particles blew up, and are left out.`;
  if (miss !== null)
    return `Q is wrong at that start: the mean has left its predicted course by ${significant(miss, 1)}.`;
  return isSupported.value
    ? undefined
    : "Few paths go to that start, so Q is a guess there. The mean may leave its predicted course.";
});
