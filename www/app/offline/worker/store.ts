/**
 * The site's files, in one cache for each version. A file is verified before it is stored, and the page is
 * stored last. The others are named after their contents, so a cache that holds the page holds a whole version.
 * A note names the newest whole version, and a worker of any version serves that one's page.
 */

import { cacheName } from "../names.ts";

declare const self: ServiceWorkerGlobalScope;
/** From the build: the version, and the SHA-256 of each file but the page. */
declare const VERSION: string;
declare const HASHES: Record<string, string>;

export const PAGE = "index.html";
const version = VERSION;

const { scope } = self.registration;
const ownCache = cacheName(scope, version);
const NOTE = `eigendrift-newest ${scope}`;
const hashes = new Map(Object.entries(HASHES));
/** Files on their way to the page, which are stored as they pass. */
const inFlight = new Set<Promise<unknown>>();

async function cachesOfThisCopy(): Promise<string[]> {
  return (await caches.keys()).filter((name) => name.startsWith(cacheName(scope, "")));
}

function findIn(cacheName: string, name: string) {
  return caches.match(scope + name, { cacheName, ignoreVary: true });
}

/** The newest whole version, once there is one. */
export async function newest(): Promise<string | undefined> {
  return (await findIn(NOTE, ""))?.text();
}

/** The newest page, or another file of any version, since an older tab may be asking. */
export async function find(name: string): Promise<Response | undefined> {
  const first = cacheName(scope, (await newest()) ?? version);
  for (const cache of name === PAGE ? [first] : [first, ...(await cachesOfThisCopy())]) {
    const response = await findIn(cache, name);
    if (response) return response;
  }
  return undefined;
}

async function isThisVersion(name: string, body: ArrayBuffer): Promise<boolean> {
  if (name === PAGE) {
    // Some hosts inject markup into every page, so the page is checked by its version tag, and not by a hash.
    const text = new TextDecoder().decode(body);
    return text.includes(version) && text.includes("</html>");
  }
  const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", body));
  return Array.from(hash, (byte) => byte.toString(16).padStart(2, "0")).join("") === hashes.get(name);
}

/** Stores `response` if it is this version's file, and says whether it was. */
async function store(name: string, response: Response | undefined): Promise<boolean> {
  if (!response?.ok) return false;
  const body = await response.arrayBuffer();
  if (!(await isThisVersion(name, body))) return false;
  await (await caches.open(ownCache)).put(scope + name, new Response(body, { headers: response.headers }));
  return true;
}

/** Fetches a file for the page. One of this version's is stored as it passes, so that it is downloaded once. */
export async function fetchAndStore(event: FetchEvent, name: string): Promise<Response> {
  if (!hashes.has(name)) return fetch(event.request);
  let response = await fetch(scope + name, { cache: "force-cache" });
  if (!response.ok) response = await fetch(scope + name, { cache: "reload" });
  const storing = store(name, response.clone()).catch(() => false);
  inFlight.add(storing);
  event.waitUntil(storing.then(() => inFlight.delete(storing)));
  return response;
}

/** Stores what is missing of this version, from the nearest source. Rejects unless it ends up whole. */
export async function storeMissing() {
  for (const name of [...hashes.keys(), PAGE]) {
    await Promise.all(inFlight);
    if (await findIn(ownCache, name)) continue;
    const stored =
      (await store(name, await find(name))) ||
      (await store(name, await fetch(scope + name, { cache: "force-cache" }))) ||
      (await store(name, await fetch(scope + name, { cache: "reload" })));
    if (!stored) throw new Error(`The host does not have ${name} of version ${version}.`);
  }
}

export async function noteAsNewest() {
  await (await caches.open(NOTE)).put(scope, new Response(version));
}

/** Deletes the older versions that no open tab uses. */
export async function prune() {
  const names = await cachesOfThisCopy();
  const { held = [] } = await navigator.locks.query();
  // One of them may belong to a newer worker.
  if (self.registration.installing) return;
  const kept = [cacheName(scope, (await newest()) ?? version), ...held.map(({ name }) => name)];
  for (const name of names) {
    if (!kept.includes(name)) await caches.delete(name);
  }
}
