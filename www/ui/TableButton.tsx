import { messageOf } from "../solver/engine.ts";
import type { UserTable } from "../solver/toolJobs.ts";
import { FileButton } from "./FileButton.tsx";
import { checkSize, TABLE_MEGABYTES } from "./limits.ts";

interface Props {
  onRead: (table: UserTable) => void;
  onFailure: (message: string) => void;
  children: string;
}

/** Asks for a table, and reads it. */
export function TableButton({ onRead, onFailure, children }: Props) {
  async function read(file: File) {
    try {
      checkSize(file, "a table", TABLE_MEGABYTES);
      // A copy, which stays as it is if the file changes.
      onRead({ name: file.name, file: new Blob([await file.arrayBuffer()]), columns: [] });
    } catch (error) {
      onFailure(`${file.name} cannot be opened. ${messageOf(error)}`);
    }
  }
  return <FileButton onChoose={read}>{children}</FileButton>;
}
