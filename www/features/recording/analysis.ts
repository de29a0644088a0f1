/** The open recording, the choices made for it, and its analysis in the worker. */

import { batch, computed, signal } from "@preact/signals";

import { messageOf } from "../../solver/engine.ts";
import type { RecordingAnalysis, SeriesJob } from "../../solver/toolJobs.ts";
import type {
  ColumnsTaken,
  Figure,
  ReadOptions,
  Remedy,
  SeriesReport,
  SeriesUpdate,
} from "../../solver/types.ts";
import { runWorkerJob, wasInterrupted } from "../../state/jobs.ts";
import { inWords } from "./remedies.ts";

export type Request = Omit<SeriesJob, "type"> & { file: File };

/** The part of `result.json` that is shown, where each column was analysed on its own. */
export interface PopulationReport {
  each: (Partial<SeriesReport> & { name: string; failure?: string })[];
  synchrony: number | null;
}

type Outcome =
  | { state: "running"; fraction?: number }
  | { state: "stopped" }
  | { state: "failed"; reason: string; remedies: Remedy["option"][] }
  | ({ state: "done" } & RecordingAnalysis);

export const request = signal<Request>();
export const outcome = signal<Outcome>({ state: "stopped" });
/** The table's columns, which are known even if it could not be read. */
export const outline = signal<ColumnsTaken>();
export const reading = signal<Extract<SeriesUpdate, { type: "read" }>>();

const finished = computed(() => (outcome.value.state === "done" ? outcome.value : undefined));
const resultOf = (kind: RecordingAnalysis["kind"]): unknown =>
  finished.value?.kind === kind ? JSON.parse(finished.value.result) : undefined;
export const report = computed(() => resultOf("series") as SeriesReport | undefined);
export const population = computed(() => resultOf("population") as PopulationReport | undefined);
export const figure = computed(
  () => finished.value && ({ kind: finished.value.kind, excerpt: finished.value.excerpt } as Figure),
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
  else outline.value = news.columns;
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
  if (wanted.file !== request.value?.file) [outline.value, reading.value] = [undefined, undefined];
  request.value = wanted;
  outcome.value = { state: "running" };
  let remedies: Remedy[] = [];
  const ended = await runWorkerJob({ type: "series", ...wanted }, aborted, (sent) => {
    const news = sent as SeriesUpdate;
    if (news.type === "unread") remedies = news.remedies;
    if (!aborted.aborted) onNews(news);
  }).then(
    (answer): Outcome => ({ state: "done", ...(answer as RecordingAnalysis) }),
    (error: unknown) => explain(error, remedies),
  );
  if (!aborted.aborted) outcome.value = ended;
}

/** Analyses `file`. If it cannot be read, and no control would help, the last recording returns and this rejects. */
export async function open(file: File) {
  const last = {
    request: request.value,
    outcome: outcome.value,
    outline: outline.value,
    reading: reading.value,
  };
  const wanted: Request = {
    file,
    options: { columns: [] },
    effort: last.request?.effort ?? "standard",
    each: false,
  };
  await analyse(wanted);
  const ended = outcome.value;
  if (request.value !== wanted || reading.value || ended.state !== "failed") return;
  if (ended.remedies.length > 0 || (outline.value?.sheets.length ?? 0) > 1) return;
  batch(() => {
    request.value = last.request;
    outcome.value = last.outcome;
    outline.value = last.outline;
    reading.value = last.reading;
    if (last.outcome.state === "running") reanalyse({});
  });
  throw new Error(ended.reason);
}

/** Analyses the open recording again, with some choices changed. Another reading forgets the chosen period. */
export function reanalyse(options: Partial<ReadOptions>, choices: Partial<Request> = {}) {
  const before = request.value;
  if (!before) return;
  const period = Object.keys(options).length > 0 ? undefined : before.period;
  // Columns are chosen by their place in the table as it is shown.
  const reshape = outline.value?.reshaped;
  void analyse({ ...before, period, ...choices, options: { ...before.options, reshape, ...options } });
}

/** Lets go of the file and of all that came from it. */
export function clear() {
  stop();
  [request.value, reading.value, outline.value] = [undefined, undefined, undefined];
  outcome.value = { state: "stopped" };
}
