import { useSignal } from "@preact/signals";

interface Props {
  id: string;
  value: number;
  min?: number;
  max?: number;
  step: number | "any";
  onCommit: (value: number) => void;
}

/** A number that is typed, then committed with Enter or by leaving. The browser explains a bad one. */
export function NumberField({ value, onCommit, ...limits }: Props) {
  const typed = useSignal<string>();
  return (
    <input
      type="number"
      required
      {...limits}
      value={typed.value ?? value}
      onInput={({ currentTarget }) => (typed.value = currentTarget.value)}
      onBlur={() => (typed.value = undefined)}
      onChange={({ currentTarget }) => {
        if (!currentTarget.reportValidity()) return;
        onCommit(currentTarget.valueAsNumber);
        typed.value = undefined;
      }}
    />
  );
}
