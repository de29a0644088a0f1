/** Work that no link holds, kept in the tab through a reload. */

import { type Signal, signal } from "@preact/signals";

/** Another version of the page may keep it in another shape. */
const version = document.querySelector<HTMLMetaElement>('meta[name="version"]')?.content ?? "";

/** A signal that outlasts a reload. `lighten` leaves out what is too large for the browser's storage. */
export function kept<Value>(name: string, lighten = (value: Value) => value): Signal<Value | undefined> {
  const [key, value] = [`eigendrift.${name}`, signal<Value>()];
  try {
    const stored = JSON.parse(sessionStorage.getItem(key) ?? "null") as {
      version: string;
      value: Value;
    } | null;
    if (stored?.version === version) value.value = stored.value;
  } catch {
    // Nothing can have been stored.
  }
  function store(): boolean {
    try {
      sessionStorage.removeItem(key);
      if (value.value) sessionStorage.setItem(key, JSON.stringify({ version, value: lighten(value.value) }));
      return true;
    } catch {
      return !value.value;
    }
  }
  addEventListener("pagehide", store);
  // What cannot be kept is not dropped without asking.
  addEventListener("beforeunload", (event) => store() || event.preventDefault());
  return value;
}
