// Keeps the page and the build's static files, so that the app opens without the server. It never handles /api.

/** The build fills these two in. */
declare const RELEASE: string;
declare const FILES: string[];

// TypeScript's own types for service workers can't share a project with those for the DOM.
interface WorkerEvent {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
  addRoutes?(rule: object): Promise<void>;
}
declare const self: {
  origin: string;
  registration: ServiceWorkerRegistration;
  clients: {
    claim(): Promise<void>;
    matchAll(options?: {
      includeUncontrolled: boolean;
    }): Promise<{ id: string; postMessage(message: ReleaseMessage): void }[]>;
  };
  skipWaiting(): Promise<void>;
  addEventListener(type: 'install' | 'activate' | 'fetch' | 'message', listener: (event: WorkerEvent) => void): void;
};

/** What a service worker tells the open tabs once it has cached its release. */
export interface ReleaseMessage {
  release: string;
}

/** The caches that were there when this release took over, and the tabs that may still load chunks from them. */
interface Predecessors {
  names: string[];
  tabs: string[];
}

const CACHE = `strongroom-${RELEASE}`;
const PAGE = '/';
const PREDECESSORS = '/predecessors';
const NETWORK_PATIENCE_MS = 2500;

async function announce(): Promise<void> {
  for (const tab of await self.clients.matchAll({ includeUncontrolled: true })) tab.postMessage({ release: RELEASE });
}

/** All or nothing: if it fails, the earlier release stays, and the browser tries again later. */
async function install(): Promise<void> {
  const page = await fetch(PAGE, { redirect: 'error' });
  const scripts = (await page.clone().text()).match(/\/_next\/static\/[^"\\?]+\.js/g);
  if (!page.ok || !scripts?.every((script) => FILES.includes(script)))
    throw new Error('The page is from another release than the service worker.');
  const cache = await caches.open(CACHE);
  await cache.addAll(FILES);
  await cache.put(PAGE, page);
  // Taking over may have to wait until the earlier worker is idle, and the tabs need not.
  await announce();
  await self.skipWaiting();
}

async function takeOver(): Promise<void> {
  await self.clients.claim();
  const tabs = await self.clients.matchAll();
  const names = (await caches.keys()).filter((name) => name !== CACHE);
  if (names.length === 0) return;
  const predecessors: Predecessors = { names, tabs: tabs.map(({ id }) => id) };
  await (await caches.open(CACHE)).put(PREDECESSORS, Response.json(predecessors));
}

async function dropUnusedReleases(): Promise<void> {
  const noted = await caches.match(PREDECESSORS, { cacheName: CACHE });
  // A release that is being installed may be a return to one of them.
  if (!noted || self.registration.installing) return;
  const { names, tabs } = (await noted.json()) as Predecessors;
  if ((await self.clients.matchAll()).some(({ id }) => tabs.includes(id))) return;
  await Promise.all(names.map((name) => caches.delete(name)));
}

/** The server's page if it comes in time. The kept one has its headers, so the same security policy holds. */
async function openPage(request: Request): Promise<Response> {
  const fresh = fetch(request);
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, NETWORK_PATIENCE_MS));
  const answer = await Promise.race([fresh.catch(() => undefined), late]);
  if (answer && answer.status < 500) return answer;
  return (await caches.match(PAGE, { cacheName: CACHE, ignoreVary: true })) ?? fresh;
}

async function openFile(request: Request, path: string): Promise<Response> {
  // A chunk's name is its content's hash, so any release's cache will do. Other files change under one name.
  const cacheName = path.startsWith('/_next/static/') ? undefined : CACHE;
  const kept = await caches.match(path, { cacheName, ignoreVary: true });
  if (!kept) return fetch(request);
  // A worker reads its list of chunks from its own address, which a kept response would replace with the bare path.
  return request.destination === 'worker' ? new Response(kept.body, kept) : kept;
}

self.addEventListener('install', (event) => {
  // Where the browser can, API calls don't even wait for this worker to wake.
  event.addRoutes?.({ condition: { urlPattern: '/api/*' }, source: 'network' }).catch(() => undefined);
  event.waitUntil(install());
});

self.addEventListener('activate', (event) => event.waitUntil(takeOver()));

self.addEventListener('message', (event) => {
  const kept = caches.match(PAGE, { cacheName: CACHE, ignoreVary: true });
  event.waitUntil(kept.then((page) => (page ? announce() : install())).catch(() => undefined));
});

self.addEventListener('fetch', (event) => {
  const { request } = event;
  const { origin, pathname } = new URL(request.url);
  if (request.method !== 'GET' || origin !== self.origin) return;
  if (request.mode === 'navigate' && pathname === PAGE) {
    event.respondWith(openPage(request));
    event.waitUntil(dropUnusedReleases());
  } else if (pathname.startsWith('/_next/static/') || FILES.includes(pathname)) {
    event.respondWith(openFile(request, pathname));
  }
});
