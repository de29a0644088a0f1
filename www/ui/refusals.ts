/** A field that refuses its text keeps it, and holds up whatever would go ahead without it. */

import { useLayoutEffect, useRef } from "preact/hooks";

/** A ref for a field, which is invalid while there is a `refusal`. */
export function useRefusal(refusal: string | undefined) {
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => field.current?.setCustomValidity(refusal ?? ""), [refusal]);
  return field;
}

/** Whether a field within one of `places` refuses its text. The first such field gets the focus. */
export function isHeldUp(...places: (Element | null)[]): boolean {
  const [field] = places.flatMap((place) => place?.querySelector<HTMLInputElement>("input:invalid") ?? []);
  field?.closest("details")?.setAttribute("open", "");
  field?.focus();
  return field !== undefined;
}
