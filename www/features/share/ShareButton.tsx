import { scene } from "../../state/signals.ts";
import { DialogButton } from "../../ui/DialogButton.tsx";

const loadSheet = async () => (await import("./ShareSheet.tsx")).ShareSheet;

export function ShareButton({ label = "Share" }: { label?: string }) {
  return (
    <DialogButton title="Share" load={loadSheet} disabled={!scene.value}>
      {label}
    </DialogButton>
  );
}
