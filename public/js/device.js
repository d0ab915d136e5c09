// What is kept on this device. It is one member's, and goes as soon as a page shows that they have logged out.
// A browser may refuse to store anything, so nothing here throws.

const OWNER = 'owner';
const TABLES = ['outbox', 'photos'];

function attempt(action) {
  try {
    return action();
  } catch {}
}

/** False in a tab that is left from an earlier login. Such a tab neither reads nor writes. */
const isOwner = () => attempt(() => localStorage.getItem(OWNER)) === document.body.dataset.member;

const notesIn = (storage) => ({
  get: (key) => (isOwner() && attempt(() => JSON.parse(window[storage].getItem(key)))) || undefined,
  set: (key, value) => isOwner() && attempt(() => window[storage].setItem(key, JSON.stringify(value))),
  delete: (key) => isOwner() && attempt(() => window[storage].removeItem(key)),
});

/** Small values, stored at once, so that a reload cannot overtake them. */
export const notes = notesIn('localStorage');
export const tabNotes = notesIn('sessionStorage');

let database;

const open = () =>
  new Promise((resolve, reject) => {
    const request = indexedDB.open('fakebook');
    request.onupgradeneeded = () => {
      for (const name of TABLES) request.result.createObjectStore(name);
    };
    request.onsuccess = () => resolve(request.result);
    request.onerror = reject;
  });

async function transact(name, mode, action) {
  try {
    database ??= open();
    const transaction = (await database).transaction(name, mode);
    const request = action(transaction.objectStore(name));
    // So that it can end without this page, which may be frozen at any moment.
    transaction.commit?.();
    return await new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = reject;
    });
  } catch {
    // Safari closes the connection of a tab that has slept.
    database = undefined;
  }
}

/** Values that may hold files, in the order of their keys. `set` resolves to the key if the value was stored. */
export function table(name) {
  const run = async (mode, action) => (isOwner() ? transact(name, mode, action) : undefined);
  return {
    all: async () => (await run('readonly', (store) => store.getAll())) ?? [],
    get: (key) => run('readonly', (store) => store.get(key)),
    set: (key, value) => run('readwrite', (store) => store.put(value, key)),
    delete: (key) => run('readwrite', (store) => store.delete(key)),
  };
}

function settleOwner({ member, loggedOut }) {
  const isKnown = member || loggedOut !== undefined;
  const owner = localStorage.getItem(OWNER) ?? '';
  if (!isKnown || owner === member) return;
  localStorage.clear();
  sessionStorage.clear();
  if (owner) for (const name of TABLES) transact(name, 'readwrite', (store) => store.clear());
  if (member) localStorage.setItem(OWNER, member);
}

attempt(() => settleOwner(document.body.dataset));

// Only a page from the server says who is logged in. A copy that was kept for going back may be out of date.
document.addEventListener('turbo:before-cache', () => document.body.setAttribute('data-copy', ''));
document.addEventListener('turbo:render', () => {
  if (!document.body.hasAttribute('data-copy')) attempt(() => settleOwner(document.body.dataset));
});
