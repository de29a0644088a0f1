import { useSignal, useSignalEffect } from "@preact/signals";

import { messageOf } from "../../solver/engine.ts";
import { Choice } from "../../ui/Choice.tsx";
import { dataAddress } from "../../ui/files.ts";
import { NumberField } from "../../ui/NumberField.tsx";
import { figureFile, isSettled } from "../../ui/plate.ts";
import { shownPlots } from "../../ui/plots.ts";
import { ExportItem } from "./ExportItem.tsx";
import {
  canKeep,
  change,
  chosenName,
  dropLastKept,
  isKept,
  keep,
  keptCount,
  options,
  panels,
  plot,
  withParticles,
} from "./figure.ts";

/** What journals ask of figures with both lines and shades, and enough for a sharp screen. */
const DOTS_PER_INCH = { print: 600, preview: 192 };

function Preview() {
  const shown = useSignal<{ address?: string; failure?: string }>({});
  useSignalEffect(() => {
    let isWanted = true;
    const show = (next: typeof shown.value) => isWanted && (shown.value = next);
    figureFile(panels.value, options.value, "svg", DOTS_PER_INCH.preview)
      .then(dataAddress)
      .then(
        (address) => show({ address }),
        (error: unknown) => show({ failure: messageOf(error) }),
      );
    return () => (isWanted = false);
  });
  const { address, failure } = shown.value;
  return (
    <div class="figure-preview">
      {address ? (
        <img src={address} alt="The figure as it will be saved" />
      ) : (
        <p role="status">{failure ? `No figure: ${failure}.` : "Drawing…"}</p>
      )}
    </div>
  );
}

function Switch({ label, isOn, set }: { label: string; isOn: boolean; set: (isOn: boolean) => void }) {
  return (
    <label>
      <input type="checkbox" checked={isOn} onChange={({ currentTarget }) => set(currentTarget.checked)} />
      {label}
    </label>
  );
}

function Look() {
  const { width, type_size, columns, light_isochrons, fades, shows_parameters } = options.value;
  const { length } = panels.value;
  const hasMap = panels.value.some(({ figure }) => ["stage", "field", "marginal"].includes(figure.kind));
  return (
    <>
      <div class="figure-row">
        <label>
          Width, mm
          <NumberField id="figure-width" value={width} stride={5} onCommit={(width) => change({ width })} />
        </label>
        <label>
          Type, pt
          <NumberField id="figure-type" value={type_size} onCommit={(type_size) => change({ type_size })} />
        </label>
        {length > 1 && (
          <label>
            Columns
            <select
              value={columns ?? 0}
              onChange={({ currentTarget }) => change({ columns: currentTarget.selectedIndex || null })}
            >
              {Array.from({ length: Math.max(length, columns ?? 0) + 1 }, (_, count) => (
                <option key={count} value={count}>
                  {count || "As fit"}
                </option>
              ))}
            </select>
          </label>
        )}
      </div>
      <div class="figure-row">
        {hasMap && (
          <Switch
            label="Dark isochrons"
            isOn={!light_isochrons}
            set={(isOn) => change({ light_isochrons: !isOn })}
          />
        )}
        {hasMap && (
          <Switch label="Blank where few paths go" isOn={!fades} set={(isOn) => change({ fades: !isOn })} />
        )}
        {plot.value?.figure.value?.kind === "stage" && !isKept.value && (
          <Switch label="Particles" isOn={withParticles.value} set={(isOn) => (withParticles.value = isOn)} />
        )}
        <Switch
          label="Print the parameters"
          isOn={shows_parameters}
          set={(shows_parameters) => change({ shows_parameters })}
        />
      </div>
    </>
  );
}

function Panels() {
  const letter = (index: number) => `(${String.fromCharCode(97 + index)})`;
  return (
    <div class="figure-row">
      {isKept.value ? (
        <p role="status">
          Kept. Show another picture or run, and export again: it becomes {letter(keptCount.value)}.
        </p>
      ) : (
        <button
          type="button"
          disabled={!canKeep.value}
          title={
            canKeep.value ? "For a figure of several panels" : "A draft, or moving particles, cannot be kept"
          }
          onClick={keep}
        >
          Keep as panel {letter(keptCount.value)}
        </button>
      )}
      {keptCount.value > 0 && (
        <button type="button" class="quiet" onClick={dropLastKept}>
          Drop {letter(keptCount.value - 1)}
        </button>
      )}
    </div>
  );
}

/** Saves the large picture, or the chosen one of several, after any panels that were kept. */
export function FigureExport() {
  const names = shownPlots.value.map(({ name }) => name ?? "Picture");
  if (panels.value.length === 0) return null;
  const name = panels.value.length === 1 ? plot.value?.name : undefined;
  const stem = name ? `eigendrift-${name.toLowerCase().replaceAll(" ", "-")}` : "eigendrift";
  const files = (["png", "svg"] as const).map((format) => ({
    label: format.toUpperCase(),
    fileName: `${stem}.${format}`,
    make: () => figureFile(panels.value, options.value, format, DOTS_PER_INCH.print),
  }));
  const hasLink = panels.value.some(({ source }) => source);
  return (
    <ExportItem
      title="Figure"
      about={hasLink ? "For print. Open on the file brings its run back." : "For print."}
      files={files}
      preview={<Preview />}
    >
      {names.length > 1 && (
        <Choice
          label="Figure to save"
          options={names}
          names={Object.fromEntries(names.map((name) => [name, name]))}
          chosen={plot.value?.name ?? "Picture"}
          onChoose={(name) => (chosenName.value = name)}
        />
      )}
      <Look />
      <Panels />
      {!isSettled.value && !isKept.value && (
        <p class="note caution" role="status">
          The run has not finished, so this may be only a draft.
        </p>
      )}
    </ExportItem>
  );
}
