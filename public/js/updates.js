import { toast } from './dom.js';
import { memberHeader } from './request.js';
import { wording } from './wording.js';

const RETRY_MS = 3000;
const LONGEST_WAIT_MS = 60_000;
const MOST_TRIES = 8;

/** Turbo's renderStreamMessage would, a frame later, take the focus back from wherever the member had moved it. */
export const draw = (streams) => document.documentElement.insertAdjacentHTML('beforeend', streams);

/** Asks for part of the page anew, saying how much of it is shown. Resolves to the status, or 0 with no answer. */
export async function update(path, shown = '') {
  const page = document.body;
  try {
    const response = await fetch(path, {
      headers: { Accept: 'text/vnd.turbo-stream.html', 'Fakebook-Shown': shown, ...memberHeader() },
    });
    const streams = await response.text();
    if (response.ok && document.body === page) draw(streams);
    return response.status;
  } catch {
    return 0;
  }
}

/** Longer each time, and by chance, so that a server that comes back is not asked by every tab at once. */
function backOff(failures) {
  const wait = Math.min(LONGEST_WAIT_MS, RETRY_MS * 2 ** (failures - 1)) * (0.5 + Math.random() / 2);
  return new Promise((resolve) => {
    const end = () => {
      document.removeEventListener('live:ready', end);
      resolve();
    };
    // The server is back, so there is no more to wait for.
    document.addEventListener('live:ready', end);
    setTimeout(end, wait);
  });
}

const waiting = new Map();

/** Runs a refresh now or, if one of this name is under way, once more after it. One that fails is tried again. */
export async function refresh(name, run) {
  const isRunning = waiting.has(name);
  waiting.set(name, run);
  if (isRunning) return;
  let failures = 0;
  for (let next = run; next; next = waiting.get(name)) {
    waiting.set(name, undefined);
    const status = await next();
    failures = status === 0 || status >= 500 ? failures + 1 : 0;
    if (failures === 0) continue;
    if (failures === MOST_TRIES) {
      toast(wording.outOfDate);
      break;
    }
    await backOff(failures);
    if (!waiting.get(name)) waiting.set(name, next);
  }
  waiting.delete(name);
}

/** Handles one kind of live event. 'ready' comes whenever some may have been missed. */
export const onLive = (kind, handle) =>
  document.addEventListener(`live:${kind}`, ({ detail }) => handle(detail));
