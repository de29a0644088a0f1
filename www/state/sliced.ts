/** Long work on the page's own thread, in slices between frames. It goes on even while a run has the worker. */

import { computed, effect, type ReadonlySignal, signal } from "@preact/signals";

import { discard } from "../solver/discard.ts";

const SLICE_MILLISECONDS = 6;

/** One of the engine's searches. The last `advance` gives the answer, as JSON. */
interface Search {
  advance: () => string | undefined;
  free: () => void;
}

export interface Task {
  /** A task about the same subject waits for the one under way, so that a moving slider still gets answers. */
  subject: string;
  begin: () => Search;
}

/** The answer, or nothing if the task throws or `isWanted` no longer. */
async function perform({ begin }: Task, isWanted: () => boolean): Promise<unknown> {
  let search: Search | undefined;
  try {
    for (;;) {
      await new Promise((later) => setTimeout(later));
      if (!isWanted()) return undefined;
      search ??= begin();
      for (const end = performance.now() + SLICE_MILLISECONDS; performance.now() < end;) {
        const json = search.advance();
        if (json !== undefined) return JSON.parse(json);
      }
    }
  } catch {
    // Parameter values that the model refuses are reported by its run.
    return undefined;
  } finally {
    discard(search);
  }
}

/** The answer to the `current` task, and the `latest` about its subject. Work is done only while one is read. */
export function sliced<Answer>(task: ReadonlySignal<Task | undefined>) {
  let isBusy = false;
  let stop: (() => void) | undefined;
  const done = signal<{ task: Task; answer: Answer | undefined } | undefined>(undefined, {
    watched() {
      stop = effect(() => {
        if (task.value) queueMicrotask(() => void work());
      });
    },
    unwatched() {
      stop?.();
      stop = undefined;
    },
  });

  async function work() {
    const asked = task.peek();
    if (isBusy || !stop || !asked || asked === done.peek()?.task) return;
    const isWanted = () => stop !== undefined && task.peek()?.subject === asked.subject;
    isBusy = true;
    const answer = (await perform(asked, isWanted)) as Answer | undefined;
    isBusy = false;
    if (isWanted()) done.value = { task: asked, answer };
    void work();
  }

  return {
    current: computed(() => (done.value?.task === task.value ? done.value?.answer : undefined)),
    latest: computed(() =>
      done.value?.task.subject === task.value?.subject ? done.value?.answer : undefined,
    ),
  };
}
