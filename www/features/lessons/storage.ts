/** Texts that this browser keeps. Where it refuses, they last for the visit. */

import { signal } from "@preact/signals";

const unstored = new Map<string, string>();
/** Counts the changes, in this tab and in others. */
const changes = signal(0);
addEventListener("storage", () => changes.value++);

/** Whether something could not be kept. */
export const isForgetful = signal(false);

function withStorage<Value>(use: (storage: Storage) => Value): Value | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** Whatever calls this, or `storedKeys`, follows the changes. */
export function stored(key: string): string | undefined {
  const [text] = [unstored.get(key) ?? withStorage((storage) => storage.getItem(key)), changes.value];
  return text ?? undefined;
}

export function storedKeys(prefix: string): string[] {
  const [keys] = [withStorage(Object.keys) ?? [], changes.value];
  return [...new Set([...keys, ...unstored.keys()])].filter((key) => key.startsWith(prefix));
}

/** The same, read as JSON. */
export function storedObject(key: string): object | undefined {
  try {
    return Object(JSON.parse(stored(key) ?? "")) as object;
  } catch {
    return undefined;
  }
}

/** Without a `value`, the key is removed. */
export function store(key: string, value: object | undefined) {
  const text = value && JSON.stringify(value);
  unstored.delete(key);
  try {
    if (text) localStorage.setItem(key, text);
    else localStorage.removeItem(key);
  } catch {
    if (text) unstored.set(key, text);
    isForgetful.value = true;
  }
  changes.value = changes.peek() + 1;
}
