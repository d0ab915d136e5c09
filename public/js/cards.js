import { on, onPlainClick, toast } from './dom.js';
import { draftsIn, handBack, keepOnlyDrafts } from './drafts.js';
import { onLive, refresh, update } from './updates.js';
import { wording } from './wording.js';

/** Servers' clocks differ a little. */
const SLACK_MS = 1000;

const cardOf = (id) => document.getElementById(`post-${id}`);

/** The post goes, but not a comment that was being written on it. */
function withdraw(card) {
  const isWholePage = location.pathname.split('/')[2] === card.dataset.postId;
  if (isWholePage || draftsIn(card).length > 0) keepOnlyDrafts(card, wording.postGone);
  else card.remove();
}

function refreshCard(id) {
  refresh(`post-${id}`, async () => {
    const status = cardOf(id) && (await update(`/posts/${id}`, cardOf(id).dataset.shown));
    if (status === 404 && cardOf(id)) withdraw(cardOf(id));
    return status;
  });
}

onLive('post', ({ postId }) => refreshCard(postId));

onLive('ready', ({ changed }) => {
  for (const [id, at] of Object.entries(changed)) {
    if (at + SLACK_MS >= Number(cardOf(id)?.dataset.readAt)) refreshCard(id);
  }
});

onPlainClick('article [data-expand]', async (link) => {
  const card = link.closest('article');

  const shown = new URLSearchParams(card.dataset.shown);
  shown.set(...link.dataset.expand.split('='));
  card.dataset.shown = shown;
  if ((await update(`/posts/${card.dataset.postId}`, card.dataset.shown)) !== 200) toast(wording.notLoaded);
});

/** A reply form is the card's comment form, aimed at one comment. */
function addReplyForm(link, id) {
  const form = link.closest('article').querySelector('.responses > .send-form').cloneNode(true);
  form.id = id;
  form.action = link.pathname;
  for (const leftover of form.querySelectorAll('.refusal, .options, [name=picked]')) leftover.remove();
  Object.assign(form.elements.text, { value: '', placeholder: wording.reply, ariaLabel: wording.reply });
  link.closest('.thread').lastElementChild.append(form);
  return form;
}

onPlainClick('article a[data-focus]', (link) => {
  const id = link.hash.slice(1);
  const form = document.getElementById(id) ?? (id.startsWith('thread') && addReplyForm(link, id));
  if (form) form.elements.text.focus();
  else location.assign(link.href);
});

// A reply that was being written to a comment that has gone moves to the post's own box, if the page has one.
on('turbo:before-morph-element', '.thread', ({ target, detail }, thread) => {
  const draft = target === thread && !detail.newElement && thread.querySelector('textarea')?.value;
  const box = draft && thread.closest('.responses').querySelector(':scope > .send-form textarea');
  if (box) box.value = `${box.value} ${draft}`.trim();
  else if (draft) handBack(wording.commentGone, [draft]);
});
