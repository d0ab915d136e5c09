// Forms that change the page in place, or carry files. Turbo would cancel one send when the next begins, so these
// are sent from here: each form's in turn, and to the end even if the member moves on. Text stays in its box until
// it has arrived.
import { element, on } from './dom.js';
import { handBack } from './drafts.js';
import { clearRefusal, refuse } from './forms.js';
import { memberHeader, post } from './request.js';
import { cache, visit } from './turbo.js';
import { draw } from './updates.js';
import { wording } from './wording.js';

/** Each form's sends. The first is under way. */
const queues = new Map();

const freshSubmission = () => crypto.getRandomValues(new Uint32Array(3)).join('');

/** The text in the box after what is on its way. A send that has been typed over no longer counts as in the box. */
function textBeyond(form, sends) {
  let rest = form.elements.text?.value ?? '';
  for (const send of sends) {
    send.isInBox &&= rest.startsWith(send.text);
    if (send.isInBox) rest = rest.slice(send.text.length);
  }
  return rest;
}

/** What is in the form and is not already on its way. */
function capture(form, submitter, earlier) {
  const data = new FormData(form, submitter);
  const text = textBeyond(form, earlier);
  if (data.has('text')) data.set('text', text);
  const alreadySent = earlier.flatMap((send) => send.files).length;
  const [files, alts] = ['photos', 'alt'].map((name) => data.getAll(name).slice(alreadySent));
  if (alreadySent > 0) {
    data.delete('photos');
    data.delete('alt');
    for (const file of files) data.append('photos', file);
    for (const alt of alts) data.append('alt', alt);
  }
  if (earlier.length > 0 && data.has('submission')) data.set('submission', freshSubmission());
  return {
    text,
    isInBox: true,
    files: files.filter((file) => file.name),
    action: submitter?.getAttribute('formaction') ?? form.getAttribute('action'),
    body: form.enctype.startsWith('multipart') ? data : new URLSearchParams(data),
    shown: form.closest('[data-shown]')?.dataset.shown,
    headers: memberHeader(),
  };
}

/** A post cannot be changed while it is being sent. A chat's box stays open for the next message. */
function setBusy(form, isBusy) {
  form.toggleAttribute('data-sending', isBusy);
  for (const part of form.querySelectorAll('.attachment')) part.inert = isBusy;
  if (!form.matches('.composer')) return;
  form.elements.text.readOnly = isBusy;
  for (const part of form.querySelectorAll('select, .picker, details')) part.inert = isBusy;
}

function startAfresh(form, sent) {
  const { text, submission, picked } = form.elements;
  if (sent.isInBox && text?.value.startsWith(sent.text)) text.setRangeText('', 0, sent.text.length);
  // From now on, the same words are meant to make something new.
  if (submission) submission.value = freshSubmission();
  if (!text?.value) picked?.remove();
  for (const extra of form.querySelectorAll('.extras details')) {
    extra.open = false;
    for (const field of extra.querySelectorAll('textarea, input'))
      Object.assign(field, field.type === 'checkbox' ? { checked: false } : { value: '' });
  }
  form.dispatchEvent(new CustomEvent('sent', { bubbles: true, detail: sent }));
}

function giveUp(form, queue, { message, field }) {
  const homeless = queue.filter(({ isInBox }) => !isInBox || !form.isConnected).map(({ text }) => text);
  if (homeless.length > 0) handBack(message, homeless);
  else refuse(form, message, field);
}

async function sendAll(form, queue) {
  while (queue.length > 0) {
    const [send] = queue;
    const progress =
      send.files.length > 0 && element('progress', { value: 0, 'aria-label': wording.uploading });
    if (progress) form.append(progress);
    const { refusal, streams, location } = await post(send, progress);
    if (progress) progress.remove();
    // A copy of this page that was kept for going back would be wrong now.
    cache.clear();

    if (refusal) return giveUp(form, queue, refusal);
    queue.shift();
    if (!form.isConnected) continue;
    startAfresh(form, send);
    if (streams) draw(streams);
    else if (queue.length === 0) visit(location);
  }
}

async function onSubmit(event, form) {
  event.preventDefault();
  const earlier = queues.get(form) ?? [];
  const send = capture(form, event.submitter, earlier);
  const isDoubleClick = earlier.length > 0 && !send.text.trim() && send.files.length === 0;
  if (isDoubleClick || earlier.push(send) > 1) return;

  const menu = form.closest('details.menu');
  menu?.querySelector('summary').focus({ preventScroll: true });
  menu?.removeAttribute('open');
  clearRefusal(form);
  queues.set(form, earlier);
  setBusy(form, true);
  await sendAll(form, earlier);
  queues.delete(form);
  // After the update is drawn, or a heart would flicker.
  requestAnimationFrame(() => setTimeout(() => queues.has(form) || setBusy(form, false)));
}

on('submit', 'form[method=post]:is([data-shown], [data-shown] *, [enctype], .send-form)', onSubmit, true);

// At each key, because what is typed over a send may come to start with the same words.
on('input', 'form[data-sending]', (_event, form) => textBeyond(form, queues.get(form) ?? []));

// A page that is gone back to is a copy, which is sending nothing.
document.addEventListener('turbo:load', () => {
  for (const form of document.querySelectorAll('form[data-sending]')) {
    if (queues.has(form)) continue;
    setBusy(form, false);
    form.querySelector('progress')?.remove();
  }
});

addEventListener('beforeunload', (event) => {
  if ([...queues.values()].flat().some(({ text, files }) => text || files.length > 0)) event.preventDefault();
});
