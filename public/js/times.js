import { on } from './dom.js';
import { wording } from './wording.js';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;

const relative = new Intl.RelativeTimeFormat('en', { style: 'short' });
const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;

// The server writes times in this zone from the next page on.
// biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API needs https
document.cookie = `zone=${encodeURIComponent(zone)}; path=/; max-age=31536000; samesite=lax`;

function retell(time) {
  const at = new Date(time.dateTime);
  const age = Date.now() - at;
  if (age < MINUTE) return wording.justNow;
  if (age < HOUR) return relative.format(-Math.floor(age / MINUTE), 'minute');
  if (age < 24 * HOUR) return relative.format(-Math.floor(age / HOUR), 'hour');
  const detail = age < 300 * 24 * HOUR ? { hour: 'numeric', minute: '2-digit' } : { year: 'numeric' };
  return at.toLocaleString('en-GB', {
    day: 'numeric',
    month: 'short',
    ...detail,
    timeZone: document.body.dataset.zone || undefined,
  });
}

function retellAll() {
  for (const time of document.querySelectorAll('time:not([data-exact])')) {
    const words = retell(time);
    if (time.textContent !== words) time.textContent = words;
  }
}

setInterval(() => document.hidden || retellAll(), MINUTE);
document.addEventListener('visibilitychange', retellAll);
document.addEventListener('turbo:load', retellAll, { once: true });

on('pointerover', 'time', (_event, time) => {
  time.title = new Date(time.dateTime).toLocaleString('en-GB', { dateStyle: 'full', timeStyle: 'short' });
});
