import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";

import { messageOf } from "../../solver/engine.ts";
import type { Table } from "../../solver/toolJobs.ts";
import { finished } from "../../state/finished.ts";
import { runWorkerJob } from "../../state/jobs.ts";
import { shownMode } from "../../state/mode.ts";
import { download } from "../../ui/files.ts";
import { Message } from "../../ui/Message.tsx";
import { isHeldUp } from "../../ui/refusals.ts";

/** A file that can be made. */
interface ExportFile {
  label: string;
  fileName: string;
  make: () => Promise<BlobPart>;
}

/** The shown mode's `table` in each format. */
export function formatsOf(table: Table): ExportFile[] {
  const make = async (npz: boolean) => {
    if (!finished.value) throw new Error("The run has not finished.");
    return (await runWorkerJob({
      type: "table",
      ...finished.value,
      mode: shownMode.value,
      table,
      npz,
    })) as BlobPart;
  };
  return [
    { label: "CSV", fileName: `${table.name}.csv`, make: () => make(false) },
    { label: ".npz", fileName: `${table.name}.npz`, make: () => make(true) },
  ];
}

interface Props {
  title: string;
  about: string;
  files: ExportFile[];
  /** Controls that shape the files. */
  children?: ComponentChildren;
  preview?: ComponentChildren;
}

/** One thing to save, with a button for each of its files. */
export function ExportItem({ title, about, files, children, preview }: Props) {
  const isBusy = useSignal(false);
  const failure = useSignal<string>();
  async function save({ fileName, make }: ExportFile, button: Element) {
    if (isBusy.value || isHeldUp(button.closest("section"))) return;
    [isBusy.value, failure.value] = [true, undefined];
    try {
      download(new Blob([await make()]), fileName);
    } catch (error) {
      failure.value = `Not saved: ${messageOf(error)}`;
    }
    isBusy.value = false;
  }
  return (
    <section class="export-item" aria-label={title} aria-busy={isBusy.value}>
      <div>
        <h3>{title}</h3>
        <p>{about}</p>
        {children && <div class="export-item-controls">{children}</div>}
      </div>
      <div class="export-item-files">
        {files.map((file) => (
          <button
            key={file.label}
            type="button"
            onClick={({ currentTarget }) => void save(file, currentTarget)}
          >
            {file.label}
          </button>
        ))}
      </div>
      {preview}
      {failure.value && (
        <p role="alert">
          <Message text={failure.value} />
        </p>
      )}
    </section>
  );
}
