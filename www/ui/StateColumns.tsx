import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";

import type { UserTable } from "../solver/toolJobs.ts";
import type { ColumnsTaken } from "../solver/types.ts";
import { runWorkerJob } from "../state/jobs.ts";

interface Props {
  table: UserTable;
  states: string[];
  onChange: (table: UserTable) => void;
}

/** Lets the user say which column holds each state. It shows only where the columns' names leave that open. */
export function StateColumns({ table, states, onChange }: Props) {
  const names = useSignal<string[]>([]);
  /** Choices so far. The table takes them once every state has one. */
  const chosen = useSignal(table.columns);
  useEffect(() => {
    const job = new AbortController();
    names.value = [];
    runWorkerJob({ type: "outline", file: table.file }, job.signal).then(
      (outline) => (names.value = (outline as ColumnsTaken).names),
      // Whatever uses the table says what is wrong with it.
      () => undefined,
    );
    return () => job.abort();
  }, [table.file, names]);
  useEffect(() => void (chosen.value = table.columns), [table, chosen]);

  const stems = names.value.map((name) => name.replace(/\s*[([].*/, "").toLowerCase());
  const byName = states
    .map((state) => stems.indexOf(state.toLowerCase()) + 1)
    .map((at) => (at ? `#${at}` : ""));
  if (names.value.length < states.length || byName.every(Boolean)) return null;
  const columns = byName.map((guess, axis) => chosen.value[axis] ?? guess);
  function choose(axis: number, column: string) {
    chosen.value = columns.map((old, index) => (index === axis ? column : old));
    if (chosen.value.every(Boolean)) onChange({ ...table, columns: chosen.value });
  }
  return (
    <>
      {states.map((state, axis) => (
        <label key={state}>
          {state} is{" "}
          <select value={columns[axis]} onChange={({ currentTarget }) => choose(axis, currentTarget.value)}>
            <option value="" disabled>
              Choose a column
            </option>
            {names.value.map((name, index) => (
              <option key={index} value={`#${index + 1}`}>
                {name}
              </option>
            ))}
          </select>
        </label>
      ))}
    </>
  );
}
