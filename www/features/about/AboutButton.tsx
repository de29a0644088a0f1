import { DialogButton } from "../../ui/DialogButton.tsx";
import "./about.css";

const loadSheet = async () => (await import("./AboutSheet.tsx")).AboutSheet;

export function AboutButton() {
  return (
    <DialogButton class="about-button" title="What is this?" load={loadSheet}>
      <span>What is this</span>?
    </DialogButton>
  );
}
