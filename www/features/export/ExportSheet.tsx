import { useSignal } from "@preact/signals";

import type { UserTable } from "../../solver/toolJobs.ts";
import type { Slice, State } from "../../solver/types.ts";
import { strideOf } from "../../state/ranges.ts";
import { isRecordingShown } from "../../state/recording.ts";
import { peakName } from "../../state/response.ts";
import { decays, report } from "../../state/signals.ts";
import { slice, windowOf, withAxis } from "../../state/slice.ts";
import { userTrajectory } from "../../state/trajectory.ts";
import { KEY_STEPS } from "../../ui/arrows.ts";
import { Message } from "../../ui/Message.tsx";
import { ModeChooser } from "../../ui/ModeChooser.tsx";
import { NumberField } from "../../ui/NumberField.tsx";
import { StateColumns } from "../../ui/StateColumns.tsx";
import { TableButton } from "../../ui/TableButton.tsx";
import { ExportItem, formatsOf } from "./ExportItem.tsx";
import { FigureExport } from "./FigureExport.tsx";
import { savedText } from "./saved.ts";
import "./export.css";

/** Nodes along each axis: at first, and at most. A larger grid is for the command line, which has more memory. */
const [NODES, MOST_NODES] = [201, 501];
const DIRECTIONS = ["Across", "Up"];
/** Digits to which the picture's slice is rounded, so that the value in view is the value that is used. */
const DIGITS = 4;

function SliceFields({
  states,
  value,
  onChange,
}: {
  states: State[];
  value: Slice;
  onChange: (next: Slice) => void;
}) {
  const { axes, through } = value;
  const hold = (axis: number, at: number) => through.map((old, index) => (index === axis ? at : old));
  return (
    <>
      {axes.map((axis, direction) => (
        <label key={direction}>
          {DIRECTIONS[direction]}
          <select
            value={axis}
            onChange={({ currentTarget }) =>
              onChange({ through, axes: withAxis(axes, direction, currentTarget.selectedIndex) })
            }
          >
            {states.map(({ name }, index) => (
              <option key={name} value={index}>
                {name}
              </option>
            ))}
          </select>
        </label>
      ))}
      {states.map(
        (state, axis) =>
          !axes.includes(axis) && (
            <label key={state.name}>
              {state.name} =
              <NumberField
                id={`held-${axis}`}
                stride={strideOf(windowOf(state), KEY_STEPS)}
                value={through[axis] ?? 0}
                onCommit={(at) => onChange({ axes, through: hold(axis, at) })}
              />
            </label>
          ),
      )}
    </>
  );
}

function GridExport({ states }: { states: State[] }) {
  const nodes = useSignal(NODES);
  const { axes, through } = slice.peek();
  const chosen = useSignal({ axes, through: through.map((at) => Number(at.toPrecision(DIGITS))) });
  return (
    <ExportItem
      title="Functions on a grid"
      about="Q, its phase, P₀ and P over the window."
      files={formatsOf({ name: "grid", slice: chosen.value, nodes: nodes.value })}
    >
      <label>
        Nodes a side
        <NumberField
          id="grid-nodes"
          counts={[2, MOST_NODES]}
          value={nodes.value}
          onCommit={(count) => (nodes.value = count)}
        />
      </label>
      {states.length > 2 && (
        <SliceFields states={states} value={chosen.value} onChange={(next) => (chosen.value = next)} />
      )}
    </ExportItem>
  );
}

function PointsExport({ states }: { states: State[] }) {
  const table = useSignal<UserTable>();
  const failure = useSignal<string>();
  return (
    <ExportItem
      key={table.value?.file}
      title="Functions at your points"
      about={`From a table with a column for each state: ${states.map(({ name }) => name).join(", ")}.`}
      files={table.value ? formatsOf({ name: "points", from: table.value }) : []}
    >
      <TableButton
        onRead={(read) => ([table.value, failure.value] = [read, undefined])}
        onFailure={(message) => (failure.value = message)}
      >
        Choose a table…
      </TableButton>
      <span role="status">{failure.value ? <Message text={failure.value} /> : table.value?.name}</span>
      {table.value && (
        <StateColumns
          table={table.value}
          states={states.map(({ name }) => name)}
          onChange={(next) => (table.value = next)}
        />
      )}
    </ExportItem>
  );
}

/** Every file that a finished run gives. */
function RunExports({ states }: { states: State[] }) {
  const from = userTrajectory.value;
  const name = from?.name ?? "simulated paths";
  return (
    <>
      <ExportItem
        title="The whole run"
        about="One file, which this page and the command line open without computing again."
        files={[{ label: "Save the run", fileName: "run.eigendrift", make: savedText }]}
      />
      <ModeChooser />
      <GridExport states={states} />
      <PointsExport states={states} />
      {decays.value && (
        <ExportItem
          title="Decay curves"
          about="The forward and backward signals of mode 1, with their fits."
          files={formatsOf({ name: "decays", decays: decays.value })}
        />
      )}
      <ExportItem
        title="Response curves"
        about="The advance that a kick to each state gives at each phase, and the reduced phase equation."
        files={formatsOf({ name: "response", peak: peakName.value })}
      />
      <ExportItem
        title="Phase over time"
        about={`Q at every sample of ${name}.`}
        files={formatsOf({ name: "phase", from })}
      />
      <ExportItem
        title="Power spectrum"
        about={`Of Q along ${name}, with the predicted Lorentzian.`}
        files={formatsOf({ name: "spectrum", from })}
      />
    </>
  );
}

export function ExportSheet() {
  return (
    <div class="exports">
      <FigureExport />
      {isRecordingShown.value ? null : report.value ? (
        <RunExports states={report.value.states} />
      ) : (
        <p>A finished run also gives its functions and its tables.</p>
      )}
    </div>
  );
}
