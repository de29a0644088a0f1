/** The service worker. It adds the headers that threads need, and serves the site when the network does not. */

import { fetchAndStore, find, newest, noteAsNewest, PAGE, prune, storeMissing } from "./store.ts";

declare const self: ServiceWorkerGlobalScope;

/** Where Vite puts every file but the page. */
const ASSETS = "assets/";

function isolated(response: Response): Response {
  // A redirect is opaque, and cannot be copied.
  if (response.status === 0) return response;
  const headers = new Headers(response.headers);
  headers.set("Cross-Origin-Opener-Policy", "same-origin");
  headers.set("Cross-Origin-Embedder-Policy", "require-corp");
  // Without this, an isolated page of another origin could not embed this one.
  headers.set("Cross-Origin-Resource-Policy", "cross-origin");
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}

async function respond(event: FetchEvent, name: string): Promise<Response> {
  // A browser that refuses storage still gets its threads.
  const stored = await find(name).catch(() => undefined);
  return isolated(stored ?? (await fetchAndStore(event, name)));
}

/** Completes the first version and deletes unused ones, then tells each tab which version a reload gives. */
async function cacheAndAnnounce() {
  if (!(await newest())) {
    await storeMissing();
    if (!(await newest())) await noteAsNewest();
  }
  await prune();
  const version = await newest();
  for (const client of await self.clients.matchAll()) client.postMessage(version);
}

/**
 * An update installs only if all of its files can be stored. The old worker then serves them until the last tab closes:
 * in Chromium, a page that is loading while its worker is replaced may wait for its scripts for ever.
 */
async function update() {
  await storeMissing();
  // The first release's worker keeps no note, and serves only its own version.
  const mustReplace = !(await newest());
  await noteAsNewest();
  if (mustReplace) await self.skipWaiting();
}

// A first install activates at once, since the visitor is waiting for the headers, and stores the files later.
self.addEventListener("install", (event) => self.registration.active && event.waitUntil(update()));

self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

// Each tab asks once its first run has ended, so a failure is tried again on the next visit.
self.addEventListener("message", (event) => event.waitUntil(cacheAndAnnounce().catch(console.warn)));

self.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  const [address, { scope }] = [origin + pathname, self.registration];
  if (event.request.method !== "GET" || !address.startsWith(scope)) return;
  const name = address.slice(scope.length) || PAGE;
  if (name === PAGE || name.startsWith(ASSETS)) event.respondWith(respond(event, name));
});
