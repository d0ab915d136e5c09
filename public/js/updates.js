import { memberHeader } from './request.js';

const RETRY_MS = 3000;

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

const waiting = new Map();

/** Runs a refresh now or, if one of this name is under way, once more after it. One that fails is tried again. */
export async function refresh(name, run) {
  const isRunning = waiting.has(name);
  waiting.set(name, run);
  if (isRunning) return;
  for (let next = run; next; next = waiting.get(name)) {
    waiting.set(name, undefined);
    const status = await next();
    if (status !== 0 && !(status >= 500)) continue;
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    if (!waiting.get(name)) waiting.set(name, next);
  }
  waiting.delete(name);
}

/** Handles one kind of live event. 'ready' comes whenever some may have been missed. */
export const onLive = (kind, handle) =>
  document.addEventListener(`live:${kind}`, ({ detail }) => handle(detail));
