// Keeps two public files, the offline page and its stylesheet, and shows push messages. `/service-worker.js` loads it.
const { stylesheet, icon } = self.files;
const OFFLINE = '/offline';
const RETRY_MS = 3000;
/** A browser ends a worker's task after five minutes. Loading the page again starts a new one. */
const MOST_TRIES = 60;
const CACHE = `offline:${stylesheet}`;

async function keepFiles() {
  const cache = await caches.open(CACHE);
  await cache.addAll([new Request(OFFLINE, { credentials: 'omit' }), stylesheet]);
  await self.skipWaiting();
}

async function dropOldFiles() {
  for (const name of await caches.keys()) if (name !== CACHE) await caches.delete(name);
}

/** Loads the page that the offline page stands in for once the server answers, so that what waits is sent. */
async function reloadWhenBack(clientId) {
  for (let tries = 1; ; tries++) {
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    const client = await self.clients.get(clientId);
    if (!client) return;
    const answer = await fetch('/robots.txt', { cache: 'no-store' }).catch(() => undefined);
    if (answer?.ok || tries === MOST_TRIES) return client.navigate(client.url.split('#')[0]);
  }
}

async function fetchOr(event, kept) {
  try {
    return await fetch(event.request);
  } catch {
    if (kept === OFFLINE) event.waitUntil(reloadWhenBack(event.resultingClientId));
    return (await caches.match(kept, { ignoreVary: true })) ?? Response.error();
  }
}

async function openPage(path) {
  const url = new URL(path, location.origin).href;
  const open = (await self.clients.matchAll({ type: 'window' })).find((client) => client.url === url);
  await (open ? open.focus() : self.clients.openWindow(url));
}

self.addEventListener('install', (event) => event.waitUntil(keepFiles()));
self.addEventListener('activate', (event) => event.waitUntil(dropOldFiles()));

// Forms, the live stream, photos and all that scripts ask for are left to the browser.
self.addEventListener('fetch', (event) => {
  const { request } = event;
  const { pathname } = new URL(request.url);
  if (request.method !== 'GET' || pathname === '/live') return;
  if (request.mode === 'navigate') event.respondWith(fetchOr(event, OFFLINE));
  else if (pathname === stylesheet) event.respondWith(fetchOr(event, stylesheet));
});

self.addEventListener('push', (event) => {
  const { title, body, path, tag } = event.data.json();
  event.waitUntil(self.registration.showNotification(title, { body, tag, icon, renotify: true, data: path }));
});

self.addEventListener('notificationclick', (event) => {
  event.notification.close();
  event.waitUntil(openPage(event.notification.data));
});
