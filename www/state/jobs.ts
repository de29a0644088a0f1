/** Jobs for the workers besides the page's run, such as a cross-check. A new run interrupts them. */

import { computed, type ReadonlySignal, signal } from "@preact/signals";

import { messageOf } from "../solver/engine.ts";
import type { Job } from "../solver/protocol.ts";
import { Runner } from "../solver/runner.ts";
import { buildOfTools } from "../solver/tools.ts";
import { runner, solver } from "./runs.ts";
import { earlyAnswer } from "./signals.ts";

/** The tools have a worker of their own, so they need not wait for a run to end. */
const toolsRunner = new Runner(runner.wanted, buildOfTools);

/** Does `job` on a worker. Rejects with an `AbortError` on `signal`, or if a run is requested. */
export async function runWorkerJob(
  job: Job,
  signal?: AbortSignal,
  onNews?: (news: unknown) => void,
): Promise<unknown> {
  const superseded = new AbortController();
  const abort = () => superseded.abort();
  const unsubscribe = solver.subscribe(({ type }) => type === "requested" && abort());
  signal?.throwIfAborted();
  signal?.addEventListener("abort", abort);
  try {
    return await (job.type === "solve" ? runner : toolsRunner).submit(job, superseded.signal, onNews);
  } finally {
    unsubscribe();
    signal?.removeEventListener("abort", abort);
    superseded.signal.throwIfAborted();
  }
}

/** Whether a job ended because it was aborted, and not because it failed. */
export function wasInterrupted(error: unknown): boolean {
  return error instanceof DOMException && error.name === "AbortError";
}

/** Whether `earlier` asked of this run's answer what `job` asks of its end. */
function foreshadows(earlier: Job, job: Job): boolean {
  const asked = new Map<string, unknown>(Object.entries(earlier));
  const isKept = ([key, value]: [string, unknown]) =>
    ["report", "fields"].includes(key) || asked.get(key) === value;
  return asked.get("report") === earlyAnswer.value?.report && Object.entries(job).every(isKept);
}

/**
 * The `answer` or the `failure` of the job that the signal now holds. A component calls `useSignalEffect(run)`,
 * which starts the job whenever it changes, and aborts it when the component goes. The last answer is kept.
 */
export function reactiveJob<Answer>(job: ReadonlySignal<Job | undefined>) {
  const latest = signal<{ job: Job; answer?: Answer; failure?: string }>();
  const outcome = computed(() => {
    const [known, asked] = [latest.value, job.value];
    return known && asked && (known.job === asked || foreshadows(known.job, asked)) ? known : undefined;
  });
  return {
    answer: computed(() => outcome.value?.answer),
    failure: computed(() => outcome.value?.failure),
    run: () => {
      const asked = job.value;
      if (!asked || (latest.peek()?.job === asked && latest.peek()?.answer)) return;
      const controller = new AbortController();
      runWorkerJob(asked, controller.signal).then(
        (answer) => (latest.value = { job: asked, answer: answer as Answer }),
        (error: unknown) => {
          if (!wasInterrupted(error)) latest.value = { job: asked, failure: messageOf(error) };
        },
      );
      return () => controller.abort();
    },
  };
}
