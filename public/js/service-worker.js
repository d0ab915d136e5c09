// Keeps two public files, the offline page and its stylesheet, and shows push messages. `/service-worker.js` loads it.
const { stylesheet, icon } = self.files;
const OFFLINE = '/offline';
const CACHE = `offline:${stylesheet}`;

async function keepFiles() {
  const cache = await caches.open(CACHE);
  await cache.addAll([new Request(OFFLINE, { credentials: 'omit' }), stylesheet]);
  await self.skipWaiting();
}

async function dropOldFiles() {
  for (const name of await caches.keys()) if (name !== CACHE) await caches.delete(name);
}

async function fetchOr(request, kept) {
  try {
    return await fetch(request);
  } catch {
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
  if (request.mode === 'navigate') event.respondWith(fetchOr(request, OFFLINE));
  else if (pathname === stylesheet) event.respondWith(fetchOr(request, stylesheet));
});

self.addEventListener('push', (event) => {
  const { title, body, path, tag } = event.data.json();
  event.waitUntil(self.registration.showNotification(title, { body, tag, icon, renotify: true, data: path }));
});

self.addEventListener('notificationclick', (event) => {
  event.notification.close();
  event.waitUntil(openPage(event.notification.data));
});
