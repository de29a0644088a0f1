import { openPanel, panelOption } from "../state/view.ts";
import { Choice } from "./Choice.tsx";

/** The two panels of the Spectrum tab. */
export function SpectrumChoice() {
  return (
    <Choice
      label="Spectrum shown"
      options={["spectrum", "trajectory"] as const}
      names={{ spectrum: "Eigenvalues", trajectory: "Power along a path" }}
      chosen={panelOption.chosen.value === "trajectory" ? "trajectory" : "spectrum"}
      onChoose={openPanel}
    />
  );
}
