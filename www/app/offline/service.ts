/**
 * The page's side of the service worker. Threads need isolation headers, which the service worker adds after one
 * reload. It also stores the site for offline use, and reports updates.
 */

import { signal } from "@preact/signals";

import { unsupported } from "../../solver/faults.ts";
import { cacheName } from "./names.ts";

/** The longest that the page waits for the service worker, before it starts on one thread. */
const ACTIVATION_TIMEOUT_MILLISECONDS = 6_000;

const scope = new URL(".", location.href).href;
const version = document.querySelector<HTMLMetaElement>('meta[name="version"]')?.content ?? "";

/** Wraps the history's state during the reload, so that there is no second one. */
interface Reloading {
  stateBeforeReload: unknown;
}

/** Whether a reload would give another version, which is already stored whole. */
export const updateReady = signal(false);

export const isEmbedded = window.top !== window;

/** There are none on plain http or in some private windows, and a sandboxed frame throws. */
function serviceWorkers(): ServiceWorkerContainer | undefined {
  try {
    return navigator.serviceWorker;
  } catch {
    return undefined;
  }
}

/** Whether this copy's service worker has the page, and not that of a site in a folder above. */
export function isServed(): boolean {
  return serviceWorkers()?.controller?.scriptURL === `${scope}service-worker.js`;
}

function register() {
  return navigator.serviceWorker.register(`${scope}service-worker.js`);
}

/** Whether to reload through the service worker. Call it once, as the page opens: it unwraps the saved state. */
export function reloadMayGiveThreads(): boolean {
  const state = Object(history.state) as Partial<Reloading>;
  if ("stateBeforeReload" in state) {
    history.replaceState(state.stateBeforeReload, "");
    return false;
  }
  if (globalThis.crossOriginIsolated || isEmbedded || isServed()) return false;
  return serviceWorkers() !== undefined && !unsupported();
}

async function activate() {
  const registration = await register();
  // After a hard reload there is a worker already, and the user expects the newest version.
  if (registration.active) await registration.update().catch(() => undefined);
  const worker = registration.installing ?? registration.waiting ?? registration.active;
  // An update need not take over to be served.
  const ends = [
    "activated",
    "redundant",
    ...(registration.active?.state === "activated" ? ["installed"] : []),
  ];
  while (worker && !ends.includes(worker.state)) {
    await new Promise((changed) => worker.addEventListener("statechange", changed, { once: true }));
  }
  if (!registration.active) throw new Error("The service worker did not install.");
}

/** Reloads the page through the service worker. If it rejects, no reload will come. */
export async function reloadForThreads() {
  const late = new Promise((_, reject) => setTimeout(reject, ACTIVATION_TIMEOUT_MILLISECONDS));
  await Promise.race([activate(), late]);
  history.replaceState({ stateBeforeReload: history.state } satisfies Reloading, "");
  location.reload();
}

/** Keeps this version's files for as long as the tab is open. */
function holdVersion() {
  const forever = () => new Promise(() => undefined);
  navigator.locks.request(cacheName(scope, version), { mode: "shared" }, forever).catch(() => undefined);
}

/** Once the page is `idle`, has the rest of the site stored. Then `<html data-offline>` appears. */
export async function keepOffline(idle: Promise<unknown>) {
  const workers = serviceWorkers();
  if (!workers || unsupported()) return;
  holdVersion();
  await idle;
  let newest: unknown = version;
  workers.onmessage = ({ data }: MessageEvent<unknown>) => {
    if (!isServed()) return;
    document.documentElement.dataset.offline = "ready";
    if (data !== newest) updateReady.value = data !== version;
    newest = data;
  };
  try {
    const registration = await register();
    const requestCaching = () => registration.active?.postMessage("settle");
    const refresh = () => {
      requestCaching();
      registration.update().catch(() => undefined);
    };
    const followUpdate = () => registration.installing?.addEventListener("statechange", requestCaching);
    requestCaching();
    followUpdate();
    registration.addEventListener("updatefound", followUpdate);
    workers.addEventListener("controllerchange", requestCaching);
    // Browsers look for an update only as a page loads, and a tab may stay open for weeks.
    addEventListener("online", refresh);
    document.addEventListener("visibilitychange", () => document.hidden || refresh());
  } catch {
    // The page works without it, though only online.
  }
}
