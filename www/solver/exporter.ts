/** The worker's export jobs: tables of a finished run, its response, and Q along a trajectory. */

import { discard } from "./discard.ts";
import type { Bindings } from "./engine.ts";
import type { Decays, Report, Slice } from "./types.ts";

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
export type ExportJob = { report: Report; fields: unknown; mode: number } & (
  | { type: "table"; table: Table; npz: boolean }
  | { type: "follow"; text?: string }
  | { type: "respond"; peak?: string }
);

function tabulate(exporter: InstanceType<Bindings["Exporter"]>, table: Table, npz: boolean): Uint8Array {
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

export function runExportJob(engine: Bindings, job: ExportJob): unknown {
  const exporter = new engine.Exporter(JSON.stringify(job.report), JSON.stringify(job.fields), job.mode);
  try {
    if (job.type === "table") return tabulate(exporter, job.table, job.npz);
    return JSON.parse(job.type === "follow" ? exporter.follow(job.text) : exporter.respond(job.peak));
  } finally {
    discard(exporter);
  }
}
