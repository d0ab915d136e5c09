const ASK_EVERY_MS = 2000;

/** Only one is converted at a time, so a page of waiting videos must not ask about each. */
const MOST_ASKED = 4;

function isInView(bar) {
  const { top, bottom } = bar.getBoundingClientRect();
  return bottom > 0 && top < innerHeight;
}

/** No live update reaches a page of tiles, so the tile is taken from a new copy of its page. */
async function renew(tile) {
  const response = await fetch(tile.closest('turbo-frame[src]')?.src ?? location.href);
  if (!response.ok) return;
  const page = new DOMParser().parseFromString(await response.text(), 'text/html');
  const fresh = page.querySelector(`[data-tile="${tile.dataset.tile}"]`);
  if (fresh) tile.replaceWith(fresh);
  else tile.querySelector('progress').remove();
}

async function ask(bar) {
  const response = await fetch(bar.dataset.progress, { headers: { Accept: 'application/json' } });
  const { share } = await response.json();
  if (share === undefined) bar.removeAttribute('value');
  else bar.value = share * bar.max;
  const tile = bar.closest('[data-tile]');
  if (tile && share === 1) await renew(tile);
}

// Elsewhere, the finished video comes with the live update of its post or conversation.
async function askAll() {
  const bars = document.hidden ? [] : [...document.querySelectorAll('progress[data-progress]')];
  await Promise.allSettled(bars.filter(isInView).slice(0, MOST_ASKED).map(ask));
  setTimeout(askAll, ASK_EVERY_MS);
}

askAll();
