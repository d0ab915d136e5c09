// What is being written in a post, a comment or a message is kept on the device, until it is sent or discarded.
import { removeFiles, setFiles } from './attachments.js';
import { notes, table } from './device.js';
import { element, on, toast } from './dom.js';
import { announce, clearRefusal, freshSubmission } from './forms.js';
import { storable } from './stand-ins.js';
import { filesIn, queues, unsentIn } from './under-way.js';
import { wording } from './wording.js';

const FORM = ':is(.composer, .send-form):has([name=submission]):not([action$="/edit"])';
/** These say where the form is and how it is sent. The rest are the member's. */
const FIXED = ['submission', 'pageOf', 'wall', 'group', 'format', 'attachments', 'alt'];

const photos = table('photos');
/** The forms that have been given their draft, with the photos that are stored for each. */
const storedPhotos = new WeakMap();

const keyOf = (place) => `draft:${place}`;
const forms = () => [...document.querySelectorAll(FORM)];

/** Where the form's words will go. Other kinds of form have no place, and no draft. */
export function placeOf(form) {
  if (!form.matches(FORM)) return undefined;
  const { wall, group } = form.elements;
  const within = wall ?? group;
  return form.getAttribute('action') + (within ? `?${within.name}=${within.value}` : '');
}

export const formAt = (place) => forms().find((form) => placeOf(form) === place);
export const hasDraft = (place) => notes.get(keyOf(place)) !== undefined;

const isWritten = (data) =>
  ['text', 'options', 'replyTo'].some((name) => data.get(name)) || filesIn(data).length > 0;

export const isEmpty = (form) => !isWritten(new FormData(form));

function mark(form, isKept) {
  if (isKept) form.dataset.draft = 'kept';
  else delete form.dataset.draft;
  if (!isKept) form.querySelector('.discard')?.remove();
}

function store(form) {
  const [place, data] = [placeOf(form), unsentIn(form)];
  const [files, stored] = [filesIn(data), storedPhotos.get(form)];
  const fields = [...data].filter(([name, value]) => name === 'alt' || (value && !FIXED.includes(name)));
  // Photos that are still being read back must not be taken for removed.
  const hasPhotos = !stored || files.length > 0;
  const isKept = hasPhotos || isWritten(data);
  if (isKept) notes.set(keyOf(place), { fields, hasPhotos });
  else notes.delete(keyOf(place));
  mark(form, isKept);

  if (!stored || (files.length === stored.length && files.every((file, at) => file === stored[at]))) return;
  storedPhotos.set(form, files);
  if (hasPhotos) photos.set(place, files.map(storable));
  else photos.delete(place);
}

export function saveDraft(form) {
  if (form.isConnected && storedPhotos.has(form)) store(form);
}

/** Makes the form hold these fields, and nothing else that is the member's. */
export function fill(form, fields) {
  const values = new Map(fields);
  if (values.has('picked') && !form.elements.picked)
    form.append(element('input', { type: 'hidden', name: 'picked' }));
  for (const field of [...form.elements].filter((each) => each.matches('[name]:not(button)'))) {
    const value = values.get(field.name) ?? '';
    if (FIXED.includes(field.name) || (field.matches('select') && !value)) continue;
    if (field.type === 'checkbox') field.checked = value !== '';
    else field.value = value;
    if (value) field.closest('details')?.setAttribute('open', '');
  }
  form.elements.submission.value = values.get('submission') ?? freshSubmission();
  announce(form, 'draft');
}

export const altsIn = (fields) => fields.filter(([name]) => name === 'alt').map(([, alt]) => alt);

export function discardDraft(form) {
  fill(form, []);
  removeFiles(form);
  clearRefusal(form);
  saveDraft(form);
}

async function show(form, draft) {
  const place = placeOf(form);
  form.querySelector('.discard')?.remove();
  if (draft) form.append(element('button', { type: 'button', class: 'discard' }, wording.discardDraft));
  mark(form, Boolean(draft));
  fill(form, draft?.fields ?? []);
  setFiles(form, []);
  storedPhotos.set(form, draft?.hasPhotos ? undefined : []);
  if (!draft?.hasPhotos) return;
  const files = (await photos.get(place)) ?? [];
  setFiles(form, files, altsIn(draft.fields));
  storedPhotos.set(form, files);
}

export function restoreDraft(form) {
  if (storedPhotos.has(form)) return;
  const draft = notes.get(keyOf(placeOf(form)));
  // A copy of a form holds what was in it then. A new one may have been typed into before this script came.
  const isCopy = form.hasAttribute('data-restored');
  form.setAttribute('data-restored', '');
  if (isCopy || (draft && !form.elements.text.value)) {
    // The page may have been opened in order to answer one message.
    const isReply = !isCopy && form.elements.replyTo?.value;
    const asked = isReply ? [...new FormData(form)].filter(([, value]) => value) : [];
    return show(form, draft && { ...draft, fields: [...draft.fields, ...asked] });
  }
  storedPhotos.set(form, []);
  if (form.elements.text.value) store(form);
}

for (const type of ['turbo:load', 'updated'])
  document.addEventListener(type, () => forms().forEach(restoreDraft));

// On the window, so that the form's own scripts have had their turn.
for (const type of ['input', 'change', 'photos', 'sent'])
  addEventListener(type, ({ target }) => saveDraft(target.form ?? target));

on('click', 'form .discard', (_event, { form }) => {
  discardDraft(form);
  form.elements.text.focus();
});

// Another tab has written on, or has sent it.
addEventListener('storage', ({ key }) => {
  const form = forms().find((each) => keyOf(placeOf(each)) === key);
  if (form && !queues.has(form)) show(form, notes.get(key));
});

/** Shows text that no form can hold any more at the top of the page, to be copied. */
export function handBack(message, text, ...more) {
  if (!text && more.length === 0) return toast(message);
  const card = element(
    'section',
    { class: 'card unsent' },
    element('p', { class: 'refusal', role: 'alert' }, message),
    text && element('textarea', { readonly: '', rows: 3, dir: 'auto', 'aria-label': wording.unsent }, text),
    ...more,
  );
  document.querySelector('main').prepend(card);
  card.scrollIntoView({ block: 'nearest' });
  return card;
}

export const draftsIn = (part) =>
  [...part.querySelectorAll('.send-form textarea')].filter(({ value }) => value);

/** A part of the page gives way to a notice, and only what was being written in it stays. */
export function keepOnlyDrafts(part, notice) {
  const words = element('p', { class: 'quiet' }, notice);
  part.replaceWith(element('div', { class: 'card stack' }, words, ...draftsIn(part)));
}
