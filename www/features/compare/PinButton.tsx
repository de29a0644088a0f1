import { pin, pinnable } from "./pin.ts";

export function PinButton() {
  return (
    <button
      type="button"
      title="Keep this run, to compare it with the next"
      disabled={!pinnable.value}
      onClick={pin}
    >
      Pin
    </button>
  );
}
