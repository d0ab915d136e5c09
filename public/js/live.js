import { Connection } from './connection.js';
import { element, toast } from './dom.js';
import { onLive } from './updates.js';
import { wording } from './wording.js';

let isOurs = true;
let watched;

function hear(event) {
  // In another tab, someone else may have logged in.
  if (event.kind === 'ready') isOurs = String(event.memberId) === document.body.dataset.member;
  if (isOurs) document.dispatchEvent(new CustomEvent(`live:${event.kind}`, { detail: event }));
}

let isShared = 'SharedWorker' in window;
let send;

/** Without a shared worker, a tab holds a stream only while it is in view. */
function connectAlone() {
  const connection = new Connection();
  isShared = false;
  send = ({ isWaking, postIds }) => (isWaking ? connection.wake() : connection.watch(hear, postIds));
}

if (isShared) {
  const worker = new SharedWorker(new URL('./live-worker.js', import.meta.url), { type: 'module' });
  worker.port.onmessage = ({ data }) => hear(data);
  worker.onerror = () => {
    connectAlone();
    watch();
  };
  send = (message) => worker.port.postMessage(message);
} else connectAlone();

/** Nearest the middle of the screen first, in case there are more than the server will watch. */
function postsOnPage() {
  const distance = (card) => Math.abs(card.getBoundingClientRect().top - innerHeight / 2);
  const cards = [...document.querySelectorAll('article[data-post-id]')].sort(
    (a, b) => distance(a) - distance(b),
  );
  return cards.map((card) => card.dataset.postId);
}

function watch() {
  const wantsStream = document.body.dataset.member && (isShared || !document.hidden);
  watched = wantsStream ? postsOnPage() : undefined;
  send({ postIds: watched });
}

onLive('end', () => {
  if (document.body.dataset.member)
    toast(`${wording.loggedOut} `, element('a', { href: '/login' }, wording.logIn));
});

document.addEventListener('turbo:load', watch);
document.addEventListener(
  'updated',
  () => watched && postsOnPage().some((id) => !watched.includes(id)) && watch(),
);
document.addEventListener('visibilitychange', () =>
  isShared ? document.hidden || send({ isWaking: true }) : watch(),
);
addEventListener('online', watch);
addEventListener('pagehide', () => send({}));
addEventListener('pageshow', ({ persisted }) => persisted && watch());
