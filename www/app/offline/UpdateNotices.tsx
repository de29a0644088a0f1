import { type Signal, signal } from "@preact/signals";

import { updateReady } from "./service.ts";
import "./offline.css";

const partMissing = signal(false);
// Vite sends this for every `import()` that fails.
addEventListener("vite:preloadError", () => (partMissing.value = true));

function UpdateNotice({ shown, children }: { shown: Signal<boolean>; children: string }) {
  if (!shown.value) return null;
  return (
    <div class="update-notice card">
      <p>{children}</p>
      <button type="button" class="primary" onClick={() => location.reload()}>
        Reload
      </button>
      <button type="button" onClick={() => (shown.value = false)}>
        Later
      </button>
    </div>
  );
}

/** Notices that offer a reload. The user chooses when, since it loses a sweep, a pin and any opened file. */
export function UpdateNotices() {
  return (
    <div class="update-notices" aria-live="polite">
      <UpdateNotice shown={partMissing}>
        Part of the page could not be loaded. Check the connection.
      </UpdateNotice>
      <UpdateNotice shown={updateReady}>
        A new version is ready. It keeps your model and settings, but no sweep, pin or opened file.
      </UpdateNotice>
    </div>
  );
}
