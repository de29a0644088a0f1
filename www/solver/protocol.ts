/** The messages between a `Runner` and its worker. */

import type { ExportJob } from "./exporter.ts";
import type { Build } from "./instance.ts";
import type {
  Effort,
  Function as Field,
  RunUpdate,
  ReadOptions,
  Report,
  SeriesAnswer,
  Settings,
} from "./types.ts";

/** The analyses that need nothing but a finished run. */
type RunAnalysis = "spread" | "lemma" | "crossCheck";

export type Job =
  | { type: "solve"; model: string; settings: Settings }
  | { type: "preview"; report: Report; fields: unknown; set: Settings["set"]; field: Field }
  | { type: RunAnalysis; report: Report; fields: unknown }
  | ExportJob
  | { type: "series"; file: Blob; options: ReadOptions; effort: Effort }
  | { type: "measure"; model: string }
  | { type: "memory" };

export type WorkerRequest =
  Job | { type: "start"; build: Build; threads: number; megabytes: number; faultChannel: string };

export type WorkerReply =
  | { type: "news"; news: RunUpdate }
  | { type: "answer"; value: unknown }
  /** After a `fatal` error the worker's memory cannot be trusted. */
  | { type: "error"; message: string; fatal: boolean };

/** The answer to `series`, whose news is `SeriesUpdate`. */
export type RecordingAnalysis = SeriesAnswer & { phases: Blob };

/** The answer to `start`: the byte that stops a run when set to 1, if memory can be shared. */
export type StopFlag = Uint8Array | null;
