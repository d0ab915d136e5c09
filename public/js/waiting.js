// Shows the outbox: what waits is beside its form, and what was refused goes back into it.
import { setFiles } from './attachments.js';
import { element } from './dom.js';
import { altsIn, fill, formAt, handBack, isEmpty, saveDraft } from './drafts.js';
import { kindOf } from './file-preview.js';
import { refuse } from './forms.js';
import { cancel, remove } from './outbox.js';
import { wording } from './wording.js';

/** What stands for each send on the page, by its id and state. */
const shown = new Map();
/** The ids of those that are back in their forms, while the outbox catches up. */
const returned = new Set();

const keyOf = ({ id, refusal }) => `${id} ${Boolean(refusal)}`;

function countOf({ files }) {
  const words = files.every((file) => kindOf(file) === 'image') ? wording.photoCount : wording.fileCount;
  return files.length > 0 ? element('p', {}, words(files.length)) : '';
}

function button(words, onclick, kind = 'button') {
  return Object.assign(element('button', { type: 'button', class: kind }, words), { onclick });
}

/** In a comment's or a message's form, under a post's, or else at the top of the page. */
function listFor(form) {
  const isPost = form?.matches('.composer');
  const parent = form ?? document.querySelector('main');
  const found = isPost
    ? form.nextElementSibling
    : parent.querySelector(':scope > .waiting-list:not(.composer + *)');
  if (found?.matches('.waiting-list')) return found;
  const list = element('div', { class: 'waiting-list', role: 'status', 'data-turbo-temporary': '' });
  if (isPost) form.after(list);
  else parent.prepend(list);
  return list;
}

function showWaiting(send) {
  const item = element(
    'div',
    { class: 'waiting' },
    send.text && element('p', { class: 'typed', dir: 'auto' }, send.text),
    countOf(send),
    element(
      'p',
      { class: 'state' },
      wording.waiting,
      button(wording.cancel, () => cancel(send), 'cancel'),
    ),
  );
  const list = listFor(formAt(send.place));
  list.append(item);
  list.scrollTop = list.scrollHeight;
  return item;
}

function showRefused(send) {
  const buttons = element(
    'div',
    { class: 'buttons' },
    send.page === location.pathname
      ? ''
      : element('a', { class: 'button', href: send.page }, wording.backToIt),
    button(wording.discard, () => remove(send)),
  );
  const card = handBack(send.refusal.message, send.text, countOf(send), buttons);
  card.setAttribute('data-turbo-temporary', '');
  return card;
}

function returnToForm(send) {
  const form = formAt(send.place);
  if (!form || !isEmpty(form) || document.hidden) return;
  returned.add(send.id);
  fill(form, send.fields);
  setFiles(form, send.files, altsIn(send.fields));
  saveDraft(form);
  refuse(form, send.refusal.message, send.refusal.field);
  remove(send);
}

document.addEventListener('outbox', ({ detail }) => {
  for (const send of detail) if (send.refusal && !returned.has(send.id)) returnToForm(send);
  const sends = new Map(detail.filter(({ id }) => !returned.has(id)).map((send) => [keyOf(send), send]));
  for (const [key, item] of shown) {
    if (sends.has(key) && item.isConnected) continue;
    item.remove();
    shown.delete(key);
  }
  for (const [key, send] of sends)
    if (!shown.has(key)) shown.set(key, send.refusal ? showRefused(send) : showWaiting(send));
});
