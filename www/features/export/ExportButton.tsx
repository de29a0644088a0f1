import { report } from "../../state/signals.ts";
import { DialogButton } from "../../ui/DialogButton.tsx";
import { shownPlots } from "../../ui/plots.ts";

const loadSheet = async () => (await import("./ExportSheet.tsx")).ExportSheet;

export function ExportButton() {
  return (
    <DialogButton title="Export" load={loadSheet} disabled={!report.value && shownPlots.value.length === 0}>
      Export
    </DialogButton>
  );
}
