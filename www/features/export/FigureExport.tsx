import { useSignal } from "@preact/signals";

import { Choice } from "../../ui/Choice.tsx";
import { shownPlots } from "../../ui/plots.ts";
import { ExportItem } from "./ExportItem.tsx";
import { exportFigure } from "./figure.ts";

/** Saves the large picture, or the chosen one of several. */
export function FigureExport() {
  const chosen = useSignal("");
  const names = shownPlots.value.map(({ name }) => name ?? "Picture");
  const index = Math.max(names.indexOf(chosen.value), 0);
  const plot = shownPlots.value[index];
  if (!plot) return null;
  const stem = plot.name ? `eigendrift-${plot.name.toLowerCase().replaceAll(" ", "-")}` : "eigendrift";
  const files = (["png", "svg"] as const).map((format) => ({
    label: format.toUpperCase(),
    fileName: `${stem}.${format}`,
    make: () => exportFigure(plot, format),
  }));
  return (
    <ExportItem title="Figure" about="What the page shows now." files={files}>
      {names.length > 1 && (
        <Choice
          label="Figure to save"
          options={names}
          names={Object.fromEntries(names.map((name) => [name, name]))}
          chosen={names[index]}
          onChoose={(name) => (chosen.value = name)}
        />
      )}
    </ExportItem>
  );
}
