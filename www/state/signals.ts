/** The scene and its run. Only this folder's actions write them; a feature keeps its own signals in its folder. */

import { computed, signal } from "@preact/signals";

import type { Bindings } from "../solver/engine.ts";
import type { RunEvent, Solution } from "../solver/index.ts";
import type * as Rust from "../solver/types.ts";

/** A model, its settings and the view of it: all that a link holds. */
export type Scene = Rust.Link;

/** What the current run has reported so far. */
export interface Run {
  status: "running" | "done" | "stopped" | "failed";
  progress?: { step: Rust.Step; fraction: number };
  points?: Rust.Points;
  /** How the run moves its paths, which only the engine reads. A loaded run has none. */
  motion?: unknown;
  decays?: Rust.Decays;
  estimates?: Rust.Estimates;
  losses?: Rust.Loss[];
  /** The networks, the functions that they can give so far, and the losses that led to them. */
  networks?: { fields: unknown; functions: Rust.Function[]; losses: Rust.Loss[] };
  /** Each λ and Q, which are final before P₀ and P are. A loaded run has only its report. */
  answer?: Solution;
  report?: Rust.Report;
  /** Whether it came from a file, and was not computed here. */
  isLoaded?: boolean;
  failure?: string;
  /** What makes the run long, if it is waiting for a click to start. */
  demands?: string[];
}

/** A rough picture for the value that a slider has reached. It is no part of a run or of the link. */
export interface SliderPreview extends Rust.Preview {
  parameter: { name: string; value: number };
  /** The function that `residual` belongs to. */
  field: Rust.Function;
  states: Rust.State[];
}

/** The value of a slider that is being held. Only a preview follows it. */
export const slider = signal<SliderPreview["parameter"]>();
export const preview = signal<SliderPreview>();
export const bindings = signal<Bindings>();
export const scene = signal<Scene>();
export const run = signal<Run>({ status: "running" });
/** What the opened link recorded, for as long as the page shows that link's run. */
export const expected = signal<Rust.Recorded>();

/** A text that has no errors, but whose run failed. */
export interface Rejection {
  text: string;
  failure: string;
}

/** Whether the editor is open. */
export const editing = signal(false);
/** The editor's text, while it is not the scene's. */
export const draft = signal<string>();
export const rejection = signal<Rejection>();
/** While an edited text runs: what the page returns to if that fails. A reload keeps only the scene. */
export const fallback = signal<{ scene: Scene; run?: Run }>();

/** A signal for one field of the run, which notifies its readers only when that field changes. */
function ofRun<Key extends keyof Run>(key: Key) {
  return computed(() => run.value[key]);
}

export const status = ofRun("status");
export const points = ofRun("points");
export const motion = ofRun("motion");
export const decays = ofRun("decays");
export const estimates = ofRun("estimates");
export const networks = ofRun("networks");
export const demands = ofRun("demands");
export const isLoaded = ofRun("isLoaded");
export const report = ofRun("report");
export const failure = ofRun("failure");
export const earlyAnswer = ofRun("answer");

/** The report as soon as each λ and Q is final. Until the run has ended, it has no digest, P₀ or P. */
export const reportSoFar = computed(() => report.value ?? earlyAnswer.value?.report);

/** The states of what is shown, with their windows once the run has chosen them. */
export const states = computed(() => preview.value?.states ?? points.value?.states ?? report.value?.states);

export const model = computed(() => scene.value?.model);
const overrides = computed(() => JSON.stringify(scene.value?.settings.set ?? {}));

/** A model's title, states and parameters, with the values of `set`, which is JSON. A faulty model has none. */
export function outlineOf(model: string, set = "{}"): Rust.Outline | undefined {
  try {
    return bindings.value && (JSON.parse(bindings.value.outline(model, set)) as Rust.Outline);
  } catch {
    return undefined;
  }
}

export const outline = computed(() =>
  model.value === undefined ? undefined : outlineOf(model.value, overrides.value),
);

/** Such a model has no eigenfunctions, and its run is refused. The page shows its portrait instead. */
export const isNoiseless = computed(() => outline.value?.has_noise === false);

/** Whether the text has no noise, whatever the sliders say. */
export const isTextNoiseless = computed(() => outlineOf(model.value ?? "")?.has_noise === false);

/** The parameter values of the picture, as JSON. A portrait is quick enough to follow a slider by itself. */
export const shownSet = computed(() => {
  const moved = isNoiseless.value ? slider.value : preview.value?.parameter;
  const set = JSON.parse(overrides.value) as Rust.Settings["set"];
  return JSON.stringify(moved ? { ...set, [moved.name]: moved.value } : set);
});

/** Whether two texts differ only in comments and spacing. */
export function sameMeaning(one: string, other: string): boolean {
  return one === other || (bindings.value?.sameMeaning(one, other) ?? false);
}

/** Whether two lists of states have the same names in the same order. */
export function sameStates(one: { name: string }[], other: { name: string }[] | undefined): boolean {
  return one.length === other?.length && one.every(({ name }, axis) => name === other[axis]?.name);
}

/** What the editor holds. */
export const text = computed(() => draft.value ?? model.value ?? "");

/** Whether the picture and the result belong to an earlier text than the editor's. */
export const outdated = computed(
  () => outline.value !== undefined && !sameMeaning(text.value, model.value ?? ""),
);

/** Why the run of the editor's text failed, if it did. */
export const draftFailure = computed(() =>
  rejection.value && rejection.value.text === draft.value ? rejection.value.failure : undefined,
);

/** Whether the run's network for the previewed function has a residual no larger than the preview's. */
export function isAsGoodAsPreview({ networks }: Run, { field, residual }: SliderPreview): boolean {
  const latest = networks?.losses.filter((loss) => loss.function === field && loss.mode <= 1).at(-1);
  return latest !== undefined && latest.operator <= residual;
}

/** The run after `event`. */
export function applyEvent(before: Run, event: RunEvent): Run {
  switch (event.type) {
    case "requested":
    case "started":
      return { status: "running" };
    case "progress":
      return { ...before, progress: event };
    case "points":
      // A run may begin again on another worker, so nothing later is kept.
      return { status: before.status, progress: before.progress, points: event.points, motion: event.motion };
    case "decays":
      return { ...before, decays: event.decays };
    case "estimates":
      return { ...before, estimates: event.estimates };
    case "training": {
      const losses = [...(before.losses ?? []), event.loss];
      const functions = [...new Set(losses.map((loss) => loss.function))];
      return {
        ...before,
        losses,
        networks: event.fields ? { fields: event.fields, functions, losses } : before.networks,
      };
    }
    case "answer": {
      const { report, fields } = event;
      return {
        ...before,
        answer: { report, fields },
        networks: { fields, functions: ["q"], losses: before.losses ?? [] },
      };
    }
    case "done": {
      const { report, fields, history } = event;
      const functions = (["q", "p", "p0"] as const).filter((name) => report.errors[name] !== null);
      const stepResults = history
        ? {
            points: history.points ?? undefined,
            decays: history.decays ?? undefined,
            estimates: history.estimates ?? undefined,
            losses: history.losses,
            isLoaded: true,
          }
        : before;
      return {
        ...stepResults,
        status: "done",
        report,
        networks: { fields, functions, losses: stepResults.losses ?? [] },
      };
    }
    case "stopped":
      return { ...before, status: "stopped" };
    case "failed":
      return { ...before, status: "failed", failure: event.message };
  }
}
