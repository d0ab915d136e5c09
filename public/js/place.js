// Going back, switching tabs and deleting all return to where the member was in a list. Only the place is kept: the
// pages are asked for again, so nothing comes back that has since been deleted or hidden.
import { tabNotes } from './device.js';
import { on } from './dom.js';

const MORE = 'main turbo-frame[id^=page-] > a[rel=next]';
const PAGES = 'main turbo-frame[id^=page-]:not(:has(> a[rel=next]))';
/** New posts may have pushed the place on to a later page. */
const EXTRA_PAGES = 2;

const keyOf = ({ pathname, search }) => `place:${document.body.dataset.member}:${pathname}${search}`;

/** The address of the page in view. On going back, `location` changes before the page does. */
let here = keyOf(location);
let isReturning = false;
/** The place that the visit under way is heading for. */
let wanted;

function remember() {
  // A conversation opens at its end.
  if (document.querySelector('.chat')) return;
  // Several, in case the nearest is deleted.
  const landmarks = [...document.querySelectorAll('main :is(article, li)[id]')]
    .map((item) => ({ id: item.id, top: item.getBoundingClientRect().top }))
    .sort((a, b) => Math.abs(a.top) - Math.abs(b.top))
    .slice(0, scrollY > 0 ? 3 : 0);
  tabNotes.set(here, { pages: document.querySelectorAll(PAGES).length, landmarks, top: scrollY });
}

const landmarkIn = (body, { landmarks }) =>
  landmarks.find(({ id }) => body.querySelector(`#${CSS.escape(id)}`));

async function loadNextPage(body) {
  const link = body.querySelector(MORE);
  if (!link) return false;
  const frame = link.parentElement;
  try {
    const response = await fetch(link.getAttribute('href'), { signal: AbortSignal.timeout(10_000) });
    const page = new DOMParser().parseFromString(await response.text(), 'text/html');
    frame.replaceChildren(...page.getElementById(frame.id).childNodes);
    return true;
  } catch {
    return false;
  }
}

async function loadPages(body, place) {
  const isShort = () => {
    const isPushedOn = place.landmarks.length > 0 && !landmarkIn(body, place);
    return body.querySelectorAll(PAGES).length < place.pages + (isPushedOn ? EXTRA_PAGES : 0);
  };
  while (wanted === place && isShort() && (await loadNextPage(body)));
}

function scrollBack(place) {
  const landmark = landmarkIn(document.body, place);
  if (landmark) scrollBy(0, document.getElementById(landmark.id).getBoundingClientRect().top - landmark.top);
  else scrollTo(0, place.top);
}

// The tab that is already open goes to its top, and so does one with something new there.
on('turbo:click', 'a', (_event, link) => {
  isReturning = link.matches('.navigation a:not(:has(.badge:not([hidden])))') && keyOf(link) !== here;
});

on('turbo:submit-end', 'form', ({ detail }, form) => {
  isReturning = detail.success && form.getAttribute('action')?.endsWith('/delete');
});

document.addEventListener('turbo:visit', ({ detail }) => {
  remember();
  wanted = isReturning || detail.action === 'restore' ? tabNotes.get(keyOf(new URL(detail.url))) : undefined;
  isReturning = false;
});

// The page appears only once it is whole, or it would jump.
document.addEventListener('turbo:before-render', async (event) => {
  if (!wanted) return;
  event.preventDefault();
  await loadPages(event.detail.newBody, wanted);
  event.detail.resume();
});

document.addEventListener('turbo:load', () => {
  here = keyOf(location);
  if (wanted) scrollBack(wanted);
  wanted = undefined;
});

addEventListener('pagehide', remember);

// Back from another site, or from a page that the browser loaded itself.
addEventListener('load', async () => {
  const place = performance.getEntriesByType('navigation')[0]?.type === 'back_forward' && tabNotes.get(here);
  if (!place) return;
  wanted = place;
  await loadPages(document.body, place);
  if (wanted !== place) return;
  wanted = undefined;
  document.dispatchEvent(new Event('updated'));
  scrollBack(place);
});
