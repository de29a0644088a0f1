/** The open recording, the choices made for it, and its analysis in the worker. */

import { batch, computed, signal } from "@preact/signals";

import { messageOf } from "../../solver/engine.ts";
import type { RecordingAnalysis } from "../../solver/toolJobs.ts";
import type { Effort, Figure, ReadOptions, Remedy, SeriesUpdate, SeriesReport } from "../../solver/types.ts";
import { runWorkerJob, wasInterrupted } from "../../state/jobs.ts";
import { inWords } from "./remedies.ts";

export interface Request {
  file: File;
  options: ReadOptions;
  effort: Effort;
}

type Outcome =
  | { state: "running"; fraction?: number }
  | { state: "stopped" }
  | { state: "failed"; reason: string; remedies: Remedy["option"][] }
  | ({ state: "done"; report: SeriesReport } & RecordingAnalysis);

export const request = signal<Request>();
export const outcome = signal<Outcome>({ state: "stopped" });
/** The table's columns, which are known even if it could not be read. */
export const names = signal<string[]>([]);
export const reading = signal<Extract<SeriesUpdate, { type: "read" }>>();

const finished = computed(() => (outcome.value.state === "done" ? outcome.value : undefined));
export const report = computed(() => finished.value?.report);
export const figure = computed(
  (): Figure | undefined => finished.value && { kind: "series", excerpt: finished.value.excerpt },
);

let running: AbortController | undefined;

export function stop() {
  running?.abort();
  if (outcome.value.state === "running") outcome.value = { state: "stopped" };
}

function onNews(news: SeriesUpdate) {
  if (news.type === "read") reading.value = news;
  if (news.type === "unread") reading.value = undefined;
  if (news.type === "progress") outcome.value = { state: "running", fraction: news.fraction };
  else names.value = news.type === "read" ? news.columns.names : news.names;
}

function explain(error: unknown, remedies: Remedy[]): Outcome {
  if (wasInterrupted(error)) return { state: "stopped" };
  const text = [messageOf(error), ...remedies.map(inWords)].join(", or ");
  const reason = text.charAt(0).toUpperCase() + text.slice(1).replace(/\.?$/, ".");
  return { state: "failed", reason, remedies: remedies.map(({ option }) => option) };
}

/** Replaces the analysis in progress. */
async function analyse(wanted: Request) {
  stop();
  const { signal: aborted } = (running = new AbortController());
  if (wanted.file !== request.value?.file) [names.value, reading.value] = [[], undefined];
  request.value = wanted;
  outcome.value = { state: "running" };
  let remedies: Remedy[] = [];
  const ended = await runWorkerJob({ type: "series", ...wanted }, aborted, (sent) => {
    const news = sent as SeriesUpdate;
    if (news.type === "unread") remedies = news.remedies;
    if (!aborted.aborted) onNews(news);
  }).then(
    (answer): Outcome => {
      const analysed = answer as RecordingAnalysis;
      return { state: "done", report: JSON.parse(analysed.result) as SeriesReport, ...analysed };
    },
    (error: unknown) => explain(error, remedies),
  );
  if (!aborted.aborted) outcome.value = ended;
}

/** Analyses `file`. If it cannot be read, and no control would help, the last recording returns and this rejects. */
export async function open(file: File) {
  const last = { request: request.value, outcome: outcome.value, names: names.value, reading: reading.value };
  const wanted: Request = { file, options: { columns: [] }, effort: last.request?.effort ?? "standard" };
  await analyse(wanted);
  const ended = outcome.value;
  if (request.value !== wanted || reading.value || ended.state !== "failed" || ended.remedies.length > 0)
    return;
  batch(() => {
    request.value = last.request;
    outcome.value = last.outcome;
    names.value = last.names;
    reading.value = last.reading;
    if (last.outcome.state === "running") reanalyse({});
  });
  throw new Error(ended.reason);
}

/** Analyses the open recording again, with some choices changed. */
export function reanalyse(options: Partial<ReadOptions>, effort?: Effort) {
  const before = request.value;
  if (!before) return;
  void analyse({ ...before, options: { ...before.options, ...options }, effort: effort ?? before.effort });
}

/** Lets go of the file and of all that came from it. */
export function clear() {
  stop();
  [request.value, reading.value, names.value] = [undefined, undefined, []];
  outcome.value = { state: "stopped" };
}
