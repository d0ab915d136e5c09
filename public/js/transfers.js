// Sends files ahead of their form, a few at a time, and keeps trying through a bad connection. Where each upload is
// on the server is noted on the device, so that it carries on after a reload.
import { notes } from './device.js';
import { isUnanswered, memberHeader, refusalIn } from './request.js';
import { isStandIn, keyOf, sizeOf } from './stand-ins.js';
import { wording } from './wording.js';

const AT_ONCE = 3;
const RETRY_MS = 2000;
/** Another tab that has made no progress for this long is taken to be closed. */
const SILENT_MS = 10_000;

/**
 * By their files' keys. One is `sending`, or `waiting` for a connection, and ends as `done`, `refused`, `cancelled`,
 * or `unsent` if it must go in the form itself.
 */
const transfers = new Map();
let running = 0;

/** Whether the files of a form's field are sent ahead. */
export const isResumable = (field) => ['attachments', 'archives'].includes(field);
export const transferOf = (file) => transfers.get(keyOf(file));
export const isUnderWay = ({ state }) => state === 'sending' || state === 'waiting';

function update(transfer, changes) {
  if (transfer.stopper.signal.aborted) return;
  const { key, url, state, file } = Object.assign(transfer, changes);
  if (url && !isStandIn(file)) notes.set(key, { url, isDone: state === 'done', at: Date.now() });
  document.dispatchEvent(new CustomEvent('transfer', { detail: transfer }));
}

const pause = () => new Promise((resolve) => setTimeout(resolve, RETRY_MS));

/** Only the tab in which the file was chosen can send it. */
async function followOtherTab(transfer) {
  while (isUnderWay(transfer)) {
    const { url, isDone, at } = notes.get(transfer.key) ?? {};
    if (isDone) update(transfer, { state: 'done', url, sent: transfer.size });
    else if (Date.now() - at < SILENT_MS) await pause();
    else
      update(transfer, { state: 'refused', refusal: { message: wording.chooseAgain(transfer.file.name) } });
  }
}

async function send(transfer) {
  // A browser may never ask again for a script that it could not load.
  while (!navigator.onLine && isUnderWay(transfer)) {
    update(transfer, { state: 'waiting' });
    await pause();
  }
  const tus = await import('./tus.js').catch(() => update(transfer, { state: 'unsent' }));
  let losses = 0;
  while (isUnderWay(transfer)) {
    const failure = await tus.sendByTus(transfer.file, {
      field: transfer.field,
      url: transfer.url,
      signal: transfer.stopper.signal,
      onUrl: (url) => update(transfer, { url, state: 'sending' }),
      onProgress: (sent) => update(transfer, { sent }),
    });
    if (!failure) return update(transfer, { state: 'done', sent: transfer.size });
    const { status, body } = failure;
    // It has expired. If that happens again, the requests reach machines that do not share their uploads.
    if ([404, 410].includes(status))
      update(transfer, { url: undefined, state: losses++ ? 'unsent' : 'sending' });
    else if (await mayPass(failure, transfer.file)) {
      update(transfer, { state: 'waiting' });
      await pause();
    } else update(transfer, { state: 'refused', refusal: refusalIn(status, body) });
  }
}

async function mayPass({ status, body }, file) {
  // To a script, a file that has been moved or deleted looks like a dropped connection.
  if (status === 0)
    return file
      .slice(0, 1)
      .arrayBuffer()
      .catch(() => false);
  return isUnanswered(status, body) || [408, 409, 423, 429, 503].includes(status);
}

function startMore() {
  for (const transfer of transfers.values()) {
    if (running >= AT_ONCE) return;
    if (transfer.isStarted || !isUnderWay(transfer)) continue;
    transfer.isStarted = true;
    running++;
    (isStandIn(transfer.file) ? followOtherTab : send)(transfer).finally(() => {
      running--;
      startMore();
    });
  }
}

/** The file's transfer, which is begun if need be. One that was cancelled begins only if it is chosen again. */
export function upload(field, chosen, { isChosen = false } = {}) {
  const key = keyOf(chosen);
  const known = transfers.get(key);
  const isStale = isChosen && known && (known.state === 'cancelled' || isStandIn(known.file));
  if (known && known.state !== 'refused' && !isStale) return known;
  if (known) stop(known);

  const file = known && isStandIn(chosen) ? known.file : chosen;
  const { url, isDone } = notes.get(key) ?? {};
  const size = sizeOf(file);
  const [state, sent] = isDone ? ['done', size] : ['sending', 0];
  const transfer = { key, field, file, url, state, size, sent, stopper: new AbortController() };
  transfers.set(key, transfer);
  startMore();
  return transfer;
}

function stop(transfer) {
  transfer.state = 'cancelled';
  transfer.stopper.abort();
}

/** Its upload has been used, or is lost. */
export function forget({ key }) {
  notes.delete(key);
  transfers.delete(key);
}

export function cancel(file) {
  const transfer = transferOf(file);
  const { url } = transfer ?? notes.get(keyOf(file)) ?? {};
  if (transfer) update(transfer, { state: 'cancelled', refusal: { message: wording.sendingStopped } });
  if (transfer) stop(transfer);
  notes.delete(keyOf(file));
  // If this does not arrive, the upload expires.
  if (url)
    fetch(url, { method: 'DELETE', headers: { 'Tus-Resumable': '1.0.0', ...memberHeader() } }).catch(
      () => {},
    );
}
