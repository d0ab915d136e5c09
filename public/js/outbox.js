// Every post, comment and message is stored here before it is sent, and until it is answered. What gets no answer
// waits, and is sent again by any tab with the same submission token, so that the server makes it once.
import { table } from './device.js';
import { formAt } from './drafts.js';
import { storable } from './stand-ins.js';
import { submit } from './submit.js';
import { cache, visit } from './turbo.js';
import { draw, onLive } from './updates.js';
import { wording } from './wording.js';

const RETRY_MS = 3000;
/** The server knows a token for a day. */
const SAFE_TO_REPEAT_MS = 23 * 60 * 60 * 1000;

const stored = table('outbox');
/** What the browser would not store lasts as long as this tab. */
const unstored = new Map();
/** The ids of what this tab's forms are still sending themselves. */
const inForms = new Set();
const otherTabs = new BroadcastChannel('outbox');

/** What is waiting or was refused, oldest first. */
let sends = [];
let lastAddedAt = 0;

async function save(send) {
  const fields = send.fields.map(([name, value]) => [name, storable(value)]);
  if (await stored.set(send.id, { ...send, fields, files: send.files.map(storable) }))
    unstored.delete(send.id);
  else unstored.set(send.id, send);
}

async function read() {
  const all = new Map([...(await stored.all()).map((send) => [send.id, send]), ...unstored]);
  sends = [...all.values()]
    .filter(
      ({ id, headers }) => !inForms.has(id) && headers['Fakebook-Member'] === document.body.dataset.member,
    )
    .sort((a, b) => a.id - b.id);
  document.dispatchEvent(new CustomEvent('outbox', { detail: sends }));
}

function changed(news = {}) {
  otherTabs.postMessage(news);
  return read();
}

/** Spares a second upload from another tab. Only https has locks; without them, the token is enough. */
const alone = ({ id }, action) => navigator.locks?.request(`send:${id}`, action) ?? action();

const isWaiting = (send) => !send.refusal;
export const isWaitingAt = (place) => sends.some((send) => send.place === place && isWaiting(send));
export const isAtRisk = () => unstored.size > 0;

export function add(send) {
  lastAddedAt = Math.max(Date.now(), lastAddedAt + 1);
  send.id = lastAddedAt + Math.random();
  if (navigator.onLine) send.triedAt = Date.now();
  inForms.add(send.id);
  save(send);
}

export async function remove(send, news) {
  if (!send.id) return;
  await stored.delete(send.id);
  unstored.delete(send.id);
  inForms.delete(send.id);
  await changed(news);
}

/** It is kept, with the reason, until its form has it again or the member discards it. */
export async function giveBack(send, refusal) {
  await save({ ...send, refusal });
  inForms.delete(send.id);
  await changed();
}

/** The first try, which the form follows. */
export const sendNow = (send, progress) =>
  alone(send, async () => {
    const answer = await submit(send, progress);
    if (!answer.refusal) await remove(send);
    return answer;
  });

/** The form has let go of these. */
export function leave(left) {
  for (const { id } of left) inForms.delete(id);
  sends = [...sends, ...left];
  changed().then(flush);
}

/** Runs an action on a send, unless another tab has dealt with it meanwhile. */
const ifWaiting = ({ id }, action) =>
  alone({ id }, async () => {
    const send = unstored.get(id) ?? (await stored.get(id));
    return send && isWaiting(send) ? action(send) : read();
  });

export const cancel = (chosen) => ifWaiting(chosen, (send) => giveBack(send, { message: wording.cancelled }));

/** Resolves to true if it must wait on. */
async function retry(send) {
  if (Date.now() - send.triedAt > SAFE_TO_REPEAT_MS)
    return giveBack(send, { message: wording.mayHaveArrived });
  if (navigator.onLine && !send.triedAt) await save(Object.assign(send, { triedAt: Date.now() }));

  const form = formAt(send.place);
  // Sending a message does not mean that its conversation is being read.
  const shown = [form?.closest('[data-shown]')?.dataset.shown, (!form || document.hidden) && 'hidden=1'];
  const answer = await submit({ ...send, shown: shown.filter(Boolean).join('&') });
  if (answer.isUnanswered || [429, 503].includes(answer.status)) return true;
  if (answer.refusal) return giveBack(send, answer.refusal);

  cache.clear();
  const news = { place: send.place, streams: answer.streams };
  if (answer.streams && form?.isConnected) draw(answer.streams);
  else showPost(news);
  await remove(send, news);
  // A first message has made the conversation.
  if (answer.location && form?.matches('.send-form') && form.isConnected && !isWaitingAt(send.place))
    visit(answer.location);
}

/** Comments and messages reach a page by the live stream. One's own posts do not. */
export function showPost({ place, streams }) {
  if (streams && formAt(place)?.matches('.composer')) draw(streams);
}

let isFlushing = false;
let timer;

async function flush() {
  if (isFlushing) return;
  isFlushing = true;
  clearTimeout(timer);
  await read();
  for (const send of sends.filter(isWaiting)) if (await ifWaiting(send, retry)) break;
  if (sends.some(isWaiting)) timer = setTimeout(flush, RETRY_MS);
  isFlushing = false;
}

otherTabs.onmessage = ({ data }) => {
  showPost(data);
  read();
};

onLive('ready', flush);
addEventListener('online', flush);
document.addEventListener('turbo:load', flush);
// Not on leaving: WebKit freezes such a page with its transaction open, which would lock the table for the next.
document.addEventListener('visibilitychange', () => document.hidden || flush());
