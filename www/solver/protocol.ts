/** The messages between a `Runner` and its worker. */

import type { Build } from "./instance.ts";
import type { ToolJob } from "./toolJobs.ts";
import type { Function as Field, Report, RunUpdate, Settings } from "./types.ts";

export type Job =
  | { type: "solve"; model: string; settings: Settings }
  | { type: "preview"; report: Report; fields: unknown; set: Settings["set"]; field: Field }
  | ToolJob
  | { type: "measure"; model: string }
  | { type: "memory" };

export type WorkerRequest =
  Job | { type: "start"; build: Build; threads: number; megabytes: number; faultChannel: string };

export type WorkerReply =
  | { type: "news"; news: RunUpdate }
  | { type: "answer"; value: unknown }
  /** After a `fatal` error the worker's memory cannot be trusted. */
  | { type: "error"; message: string; fatal: boolean };

/** The answer to `start`: the byte that stops a run when set to 1, if memory can be shared. */
export type StopFlag = Uint8Array | null;
