// Keeps a whole build for use without a connection.
//
// The page itself comes from the network where that answers, so a new build shows at the next visit. Every other file
// has a hash in its name, so a page finds its own build's files in whichever cache holds them and never another's.
// There is no `skipWaiting`: the browser activates a new worker once the old one's pages are closed, and only then
// are their files deleted.

/** Filled in by scripts/offline.mjs. `id` changes with any file, which is what makes a browser install this anew. */
declare const BUILD: { readonly id: string; readonly files: readonly string[] };

// The project is checked against the DOM's types, which cannot be combined with a service worker's.
interface WorkerEvent {
  readonly request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}
declare const self: {
  readonly registration: { readonly scope: string };
  readonly clients: { claim(): Promise<void> };
  addEventListener(type: "install" | "activate" | "fetch", listener: (event: WorkerEvent) => void): void;
};

/** A network that has not answered by then counts as none. */
const NETWORK_WAIT_MS = 3000;
/** Leaves half of a browser's six connections to the page. */
const DOWNLOADS_AT_ONCE = 3;

const { scope } = self.registration;
const PAGE = `${scope}index.html`;
/** Caches belong to the whole origin, which may hold other copies of the app. */
const PREFIX = `episweep ${scope} `;
const HTML = "text/html";

/** The oldest first. */
const ownCaches = async (): Promise<string[]> => (await caches.keys()).filter((name) => name.startsWith(PREFIX));

/** The newest copy of a file. */
async function kept(url: string): Promise<{ cacheName: string; response: Response } | undefined> {
  for (const cacheName of (await ownCaches()).reverse()) {
    const response = await caches.match(url, { cacheName, ignoreVary: true });
    if (response) return { cacheName, response };
  }
  return undefined;
}

async function fetchAsset(url: string): Promise<Response> {
  const response = await fetch(url, { priority: "low" });
  // Some servers answer with their front page for a file that they lack.
  if (!response.ok || response.headers.get("content-type")?.startsWith(HTML)) throw new Error(`${url} is missing`);
  return response;
}

/** Made anew, since a response that was redirected may not answer a navigation. */
async function fetchPage(): Promise<Response> {
  const text = await (await fetch(PAGE, { cache: "no-cache" })).text();
  const needed = text.match(/assets\/[\w.-]+/g);
  if (!needed?.every((file) => BUILD.files.includes(file))) throw new Error("the server's page is of another build");
  return new Response(text, { headers: { "content-type": `${HTML}; charset=utf-8` } });
}

/** If this fails, as it may while a build is being copied to the server, the browser tries again at the next visit. */
async function install(): Promise<void> {
  // With the time, so that going back to an earlier build also makes the newest cache.
  const name = `${PREFIX}${BUILD.id} ${Date.now()}`;
  const cache = await caches.open(name);
  const queue = BUILD.files.map((file) => scope + file).filter((url) => url !== PAGE);
  const download = async (): Promise<void> => {
    for (let url = queue.pop(); url; url = queue.pop()) {
      const earlier = isAsset(url) ? await kept(url) : undefined;
      await cache.put(url, earlier?.response ?? (await fetchAsset(url)));
    }
  };
  try {
    await Promise.all(Array.from({ length: DOWNLOADS_AT_ONCE }, download));
    // Last, so that a cache with a page is a whole one.
    await cache.put(PAGE, await fetchPage());
  } catch (error) {
    queue.length = 0;
    await caches.delete(name);
    throw error;
  }
}

async function activate(): Promise<void> {
  const [names, newest] = await Promise.all([ownCaches(), kept(PAGE)]);
  const earlier = newest ? names.slice(0, names.indexOf(newest.cacheName)) : [];
  await Promise.all(earlier.map((name) => caches.delete(name)));
  // The page of the first visit, and its workers.
  await self.clients.claim();
}

async function pageFor(request: Request): Promise<Response> {
  const fresh = fetch(request, { cache: "no-cache" });
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, NETWORK_WAIT_MS));
  const answer = await Promise.race([fresh.catch(() => undefined), late]);
  // A proxy answers 502 for a server that is down.
  return answer && answer.status < 500 ? answer : ((await kept(PAGE))?.response ?? fresh);
}

const isAsset = (url: string): boolean => url.startsWith(`${scope}assets/`);

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const [url] = request.url.split(/[?#]/);
  if (request.method !== "GET") return;
  if (url === scope || url === PAGE) event.respondWith(pageFor(request));
  else if (isAsset(url) || BUILD.files.includes(url.slice(scope.length)))
    event.respondWith(kept(url).then((found) => found?.response ?? fetch(request)));
});

export {};
