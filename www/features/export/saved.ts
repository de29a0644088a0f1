/** Writes the finished run as one file, and opens such a file. */

import { loadEngine } from "../../solver/engine.ts";
import type { SavedRun } from "../../solver/index.ts";
import { openSaved } from "../../state/runs.ts";
import { model, run } from "../../state/signals.ts";
import { readText } from "../../ui/files.ts";

/** The text of the file for the finished run. */
export async function savedText(): Promise<string> {
  const { report, networks, points, decays, estimates, losses = [] } = run.value;
  // A loss that is not finite arrives as null, and could not be read back.
  const finite = losses.filter(({ operator, data }) => Number.isFinite(operator) && Number.isFinite(data));
  const saved = {
    // The title and the comments may have been edited since the run.
    report: { ...report, model: model.value },
    fields: networks?.fields,
    history: { points, decays, estimates, losses: finite },
  };
  return (await loadEngine()).bindings.writeRun(JSON.stringify(saved));
}

export async function openSavedFile(file: File) {
  const { bindings } = await loadEngine();
  openSaved(JSON.parse(bindings.readRun(await readText(file))) as SavedRun);
}
