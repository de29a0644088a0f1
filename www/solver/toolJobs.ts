/** A worker's jobs for the tools: analyses and tables of a finished run, and recordings. */

import { discard } from "./discard.ts";
import type { Tools } from "./tools.ts";
import type { Decays, Effort, ReadOptions, Report, SeriesAnswer, Slice } from "./types.ts";

/** A table of the user's, and the column of each state if their names do not tell. */
export interface UserTable {
  name: string;
  file: Blob;
  columns: string[];
}

/** A table of numbers. Without the user's own, a trajectory is simulated. */
export type Table =
  | { name: "grid"; slice: Slice; nodes: number }
  | { name: "points"; from: UserTable }
  | { name: "decays"; decays: Decays }
  | { name: "response"; peak?: string }
  | { name: "phase" | "spectrum"; from?: UserTable };

/**
 * `table` is answered with the bytes of a file, `follow` with a `TrajectorySummary`, and `respond` with a `Response`,
 * whose phase is 0 at the `peak` of a state if one is named.
 */
type ExportJob = { report: Report; fields: unknown; mode: number } & (
  | { type: "table"; table: Table; npz: boolean }
  | { type: "follow"; from?: UserTable }
  | { type: "respond"; peak?: string }
);

/** Its news is `SeriesUpdate`, and its answer a `RecordingAnalysis`. */
export interface SeriesJob {
  type: "series";
  file: Blob;
  options: ReadOptions;
  effort: Effort;
  /** The period to look near. */
  period?: number;
  /** Whether each column is analysed on its own. */
  each: boolean;
}

/** With its CSV files by name. */
export type RecordingAnalysis = SeriesAnswer & { tables: [string, Blob][] };

/** `outline` is answered with a `ColumnsTaken` in which no column has a role. */
export type ToolJob =
  | ExportJob
  | SeriesJob
  | { type: "outline"; file: Blob }
  | { type: "spread" | "lemma" | "crossCheck"; report: Report; fields: unknown };

type Tell = (news: string) => void;

function tabulate(exporter: InstanceType<Tools["Exporter"]>, table: Table, npz: boolean): Uint8Array {
  switch (table.name) {
    case "grid": {
      const { axes, through } = table.slice;
      return exporter.grid(Uint32Array.from(axes), Float64Array.from(through), table.nodes, npz);
    }
    case "points":
      return exporter.points(npz);
    case "decays":
      return exporter.decays(JSON.stringify(table.decays), npz);
    case "response":
      return exporter.curves(table.peak, npz);
    case "phase":
    case "spectrum":
      return exporter[table.name](npz);
  }
}

async function bytesOf(file: Blob): Promise<Uint8Array> {
  const bytes = await file.arrayBuffer().catch(() => {
    throw new Error("The file has changed or moved since it was opened. Open it again.");
  });
  return new Uint8Array(bytes);
}

async function runExportJob(tools: Tools, job: ExportJob): Promise<unknown> {
  const asked = job.type === "table" ? job.table : job;
  const from = "from" in asked ? asked.from : undefined;
  const bytes = from && (await bytesOf(from.file));
  const exporter = new tools.Exporter(JSON.stringify(job.report), JSON.stringify(job.fields), job.mode);
  try {
    if (bytes) exporter.useTable(bytes, JSON.stringify({ columns: from.columns }));
    if (job.type === "table") return tabulate(exporter, job.table, job.npz);
    return JSON.parse(job.type === "follow" ? exporter.follow() : exporter.respond(job.peak));
  } finally {
    discard(exporter);
  }
}

async function analyse(tools: Tools, job: SeriesJob, tell: Tell): Promise<RecordingAnalysis> {
  const { file, options, effort, period, each } = job;
  const json = JSON.stringify;
  const analysis = tools.analyseRecording(
    await bytesOf(file),
    json(options),
    json({ effort, period }),
    each,
    tell,
  );
  try {
    const files = {
      "each.csv": analysis.table,
      "synchrony.csv": analysis.synchrony,
      "phase.csv": analysis.phases,
    };
    const tables = Object.entries(files)
      .filter(([, bytes]) => bytes.length > 0)
      .map(([name, bytes]): [string, Blob] => [
        name,
        new Blob([bytes as Uint8Array<ArrayBuffer>], { type: "text/csv" }),
      ]);
    return { ...(JSON.parse(analysis.answer) as SeriesAnswer), tables };
  } finally {
    discard(analysis);
  }
}

export function runToolJob(tools: Tools, job: ToolJob, tell: Tell): unknown {
  switch (job.type) {
    case "series":
      return analyse(tools, job, tell);
    case "outline":
      return bytesOf(job.file).then((bytes): unknown =>
        JSON.parse(tools.outlineTable(bytes, '{"reshape":false}')),
      );
    case "spread":
    case "lemma":
    case "crossCheck":
      return JSON.parse(tools[job.type](JSON.stringify(job.report), JSON.stringify(job.fields)));
    default:
      return runExportJob(tools, job);
  }
}
