import type { ColumnRole } from "../../solver/types.ts";
import { Choice } from "../../ui/Choice.tsx";
import { significant } from "../../ui/format.ts";
import { outcome, outline, reading, reanalyse, type Request } from "./analysis.ts";

const ROLE_NOTES: Partial<Record<ColumnRole, string>> = {
  time: "time",
  counter: "row counter",
  trial: "trials",
  label: "text",
};
const FIXED_STEP = "step";
/** Of a wider table, only the first columns are offered. */
const MOST_OFFERED = 200;
/** What another shape of the table makes meaningless. */
const UNCHOSEN = { columns: [], time: undefined, step: undefined, reshape: undefined };

function names(): string[] {
  return outline.value?.names.slice(0, MOST_OFFERED) ?? [];
}

/** A column is referred to by its position, since names may repeat or be numbers themselves. */
function referenceTo(index: number): string {
  return `#${index + 1}`;
}

function Time({ options }: Request) {
  const taken = reading.value?.columns.roles.indexOf("time") ?? -1;
  const isFixed = options.step !== undefined || (reading.value !== undefined && taken < 0);
  const chosen = options.time ?? (isFixed ? FIXED_STEP : taken < 0 ? "" : referenceTo(taken));
  const choose = (time: string) =>
    reanalyse(
      time === FIXED_STEP
        ? { time: undefined, step: reading.value?.step ?? 1 }
        : { time, step: undefined, columns: options.columns.filter((column) => column !== time) },
    );
  return (
    <>
      <label>
        Time
        <select value={chosen} onChange={({ currentTarget }) => choose(currentTarget.value)}>
          {names().map((name, index) => (
            <option key={index} value={referenceTo(index)}>
              {name}
            </option>
          ))}
          <option value={FIXED_STEP}>A fixed step</option>
        </select>
      </label>
      {chosen === FIXED_STEP && (
        <label>
          Step
          <input
            key={options.step}
            type="number"
            step="any"
            defaultValue={options.step ?? 1}
            onChange={({ currentTarget }) => reanalyse({ step: currentTarget.valueAsNumber || 0 })}
          />
        </label>
      )}
    </>
  );
}

function Signals({ options }: Request) {
  const roles = reading.value?.columns.roles ?? [];
  const taken = roles.flatMap((role, index) => (role === "signal" ? [referenceTo(index)] : []));
  const chosen = options.columns.length ? options.columns : taken;
  const toggle = (column: string) =>
    reanalyse({
      columns: chosen.includes(column) ? chosen.filter((c) => c !== column) : [...chosen, column],
    });
  return (
    <fieldset>
      <legend>Signal</legend>
      {names().map((name, index) => {
        const [column, note] = [referenceTo(index), ROLE_NOTES[roles[index] ?? "unused"]];
        const isChosen = chosen.includes(column);
        return (
          <label key={index}>
            <input
              type="checkbox"
              checked={isChosen}
              disabled={roles[index] === "label" || roles[index] === "time"}
              // The last signal stays, and must not look greyed out.
              onClick={(event) => isChosen && chosen.length === 1 && event.preventDefault()}
              onChange={() => toggle(column)}
            />
            {name}
            {note && note !== name && <small>{note}</small>}
          </label>
        );
      })}
    </fieldset>
  );
}

/** The decimal mark and the order of dates. Each is offered only if the file leaves it ambiguous. */
function FormatChoices({ options }: Request) {
  const remedies = outcome.value.state === "failed" ? outcome.value.remedies : [];
  return (
    <>
      {(options.decimal ?? remedies.includes("decimal")) && (
        <Choice
          label="Decimal mark"
          options={["point", "comma"] as const}
          names={{ point: "Decimal point", comma: "Decimal comma" }}
          chosen={options.decimal}
          onChoose={(decimal) => reanalyse({ decimal })}
        />
      )}
      {(options.dates ?? remedies.includes("dates")) && (
        <Choice
          label="Order of the dates"
          options={["dmy", "mdy", "ymd"] as const}
          names={{ dmy: "Day first", mdy: "Month first", ymd: "Year first" }}
          chosen={options.dates}
          onChoose={(dates) => reanalyse({ dates })}
        />
      )}
    </>
  );
}

function Sheets() {
  const [read, ...others] = outline.value?.sheets ?? [];
  if (read === undefined || others.length === 0) return null;
  return (
    <label>
      Sheet
      <select
        value={read}
        onChange={({ currentTarget }) =>
          reanalyse({ ...UNCHOSEN, skip: undefined, sheet: currentTarget.value })
        }
      >
        {[read, ...others].sort().map((name) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
    </label>
  );
}

/** What few files need. */
function Shape({ options }: Request) {
  const isReshaped = outline.value?.reshaped ?? false;
  return (
    <details>
      <summary>Shape of the table</summary>
      <label>
        Lines to skip
        <input
          type="number"
          min={0}
          placeholder="automatic"
          defaultValue={options.skip}
          onChange={({ currentTarget }) =>
            reanalyse({
              ...UNCHOSEN,
              skip: Math.max(0, Math.round(currentTarget.valueAsNumber)) || undefined,
            })
          }
        />
      </label>
      <label>
        <input
          type="checkbox"
          checked={isReshaped}
          onChange={() => reanalyse({ ...UNCHOSEN, reshape: !isReshaped })}
        />
        Time runs along the header
      </label>
    </details>
  );
}

function Each({ each }: Request) {
  const { columns, warnings = [] } = reading.value ?? {};
  const isSeveral = (columns?.roles.filter((role) => role === "signal").length ?? 0) !== 1;
  if (!each && !isSeveral && !warnings.some(({ code }) => code === "trials")) return null;
  return (
    <label>
      <input type="checkbox" checked={each} onChange={() => reanalyse({}, { each: !each })} />
      Analyse each on its own
    </label>
  );
}

function extent({ samples, segments, step, columns }: NonNullable<typeof reading.value>): string {
  const count = `${samples.toLocaleString("en")} samples${segments > 1 ? ` in ${segments.toLocaleString("en")} segments` : ""}`;
  return columns.time_unit === "samples"
    ? `${count}. No column holds time, so time is counted in samples.`
    : `${count}, at a step of ${significant(step, 4)}${columns.time_unit ? ` (${columns.time_unit})` : ""}.`;
}

/** The columns that were taken for time and for signal, which can be changed. */
export function Columns(request: Request) {
  if (!outline.value) return null;
  return (
    <div class="columns">
      <Sheets />
      <Time {...request} />
      <Signals {...request} />
      <Each {...request} />
      <FormatChoices {...request} />
      <Shape {...request} />
      {reading.value && <p class="aside">{extent(reading.value)}</p>}
    </div>
  );
}
