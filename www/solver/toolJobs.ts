/** A worker's jobs for the tools: analyses and tables of a finished run, and recordings. */

import { discard } from "./discard.ts";
import type { Tools } from "./tools.ts";
import type { Decays, Effort, ReadOptions, Report, SeriesAnswer, Slice } from "./types.ts";

/** A table of numbers. `text` is the user's own table; without one, a trajectory is simulated. */
export type Table =
  | { name: "grid"; slice: Slice; nodes: number }
  | { name: "points"; text: string }
  | { name: "decays"; decays: Decays }
  | { name: "response"; peak?: string }
  | { name: "phase" | "spectrum"; text?: string };

/**
 * `table` is answered with the bytes of a file, `follow` with a `TrajectorySummary`, and `respond` with a `Response`,
 * whose phase is 0 at the `peak` of a state if one is named.
 */
type ExportJob = { report: Report; fields: unknown; mode: number } & (
  | { type: "table"; table: Table; npz: boolean }
  | { type: "follow"; text?: string }
  | { type: "respond"; peak?: string }
);

/** Its news is `SeriesUpdate`, and its answer a `RecordingAnalysis`. */
interface SeriesJob {
  type: "series";
  file: Blob;
  options: ReadOptions;
  effort: Effort;
}

export type RecordingAnalysis = SeriesAnswer & { phases: Blob };

export type ToolJob =
  ExportJob | SeriesJob | { type: "spread" | "lemma" | "crossCheck"; report: Report; fields: unknown };

type Tell = (news: string) => void;

function tabulate(exporter: InstanceType<Tools["Exporter"]>, table: Table, npz: boolean): Uint8Array {
  switch (table.name) {
    case "grid": {
      const { axes, through } = table.slice;
      return exporter.grid(Uint32Array.from(axes), Float64Array.from(through), table.nodes, npz);
    }
    case "points":
      return exporter.points(table.text, npz);
    case "decays":
      return exporter.decays(JSON.stringify(table.decays), npz);
    case "response":
      return exporter.curves(table.peak, npz);
    case "phase":
    case "spectrum":
      return exporter[table.name](table.text, npz);
  }
}

function runExportJob(tools: Tools, job: ExportJob): unknown {
  const exporter = new tools.Exporter(JSON.stringify(job.report), JSON.stringify(job.fields), job.mode);
  try {
    if (job.type === "table") return tabulate(exporter, job.table, job.npz);
    return JSON.parse(job.type === "follow" ? exporter.follow(job.text) : exporter.respond(job.peak));
  } finally {
    discard(exporter);
  }
}

async function analyse(
  tools: Tools,
  { file, options, effort }: SeriesJob,
  tell: Tell,
): Promise<RecordingAnalysis> {
  const bytes = await file.arrayBuffer().catch(() => {
    throw new Error("The file has changed or moved since it was opened. Open it again.");
  });
  const json = JSON.stringify;
  const analysis = tools.analyseRecording(new Uint8Array(bytes), json(options), json({ effort }), tell);
  try {
    const phases = new Blob([analysis.phases as Uint8Array<ArrayBuffer>], { type: "text/csv" });
    return { ...(JSON.parse(analysis.answer) as SeriesAnswer), phases };
  } finally {
    discard(analysis);
  }
}

export function runToolJob(tools: Tools, job: ToolJob, tell: Tell): unknown {
  switch (job.type) {
    case "series":
      return analyse(tools, job, tell);
    case "spread":
    case "lemma":
    case "crossCheck":
      return JSON.parse(tools[job.type](JSON.stringify(job.report), JSON.stringify(job.fields)));
    default:
      return runExportJob(tools, job);
  }
}
