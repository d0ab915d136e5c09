import { on, onPlainClick, toast } from './dom.js';
import { discardDraft, draftsIn, handBack, hasDraft, keepOnlyDrafts, restoreDraft } from './drafts.js';
import { announce } from './forms.js';
import { onLive, refresh, update } from './updates.js';
import { wording } from './wording.js';

/** Servers' clocks differ a little. */
const SLACK_MS = 1000;

/** Not the notice that stands in for a post in the trash. */
const cardOf = (id) => document.querySelector(`#post-${id}[data-post-id]`);

/** The post goes, but not a comment that was being written on it. */
function withdraw(card) {
  // It is being deleted here, and the answer will take its place.
  if (card.querySelector('form[data-sending][action$="/delete"]')) return;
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
  for (const leftover of form.querySelectorAll(
    '.refusal, .options, .waiting-list, .attachments, .recorder, [name=picked]',
  ))
    leftover.remove();
  for (const picker of form.querySelectorAll('[type=file]')) picker.value = '';
  Object.assign(form.elements.text, { value: '', placeholder: wording.reply, ariaLabel: wording.reply });
  form.removeAttribute('data-sending');
  link.closest('.thread').lastElementChild.append(form);
  restoreDraft(form);
  return form;
}

function reopenReplies() {
  for (const link of document.querySelectorAll(
    'article:has(.responses > .send-form) a[data-focus][href*="#thread"]',
  )) {
    const id = link.hash.slice(1);
    if (!document.getElementById(id) && hasDraft(link.pathname)) addReplyForm(link, id);
  }
}

for (const type of ['turbo:load', 'updated']) document.addEventListener(type, reopenReplies);

onPlainClick('article a[data-focus]', (link) => {
  const id = link.hash.slice(1);
  const form = document.getElementById(id) ?? (id.startsWith('thread') && addReplyForm(link, id));
  if (form) form.elements.text.focus();
  else location.assign(link.href);
});

// A reply that was being written to a comment that has gone moves to the post's own box, if the page has one.
on('turbo:before-morph-element', '.thread', ({ target, detail }, thread) => {
  const draft = target === thread && !detail.newElement && thread.querySelector('textarea')?.value;
  if (!draft) return;
  discardDraft(thread.querySelector('.send-form'));
  const box = thread.closest('.responses').querySelector(':scope > .send-form textarea');
  if (!box) return handBack(wording.commentGone, draft);
  box.value = `${box.value} ${draft}`.trim();
  announce(box.form, 'change');
});
