// Forms that change the page in place, or carry files. Turbo would cancel one send when the next begins, so these
// are sent from here: each form's in turn, and to the end even if the member moves on. Text stays in its box until
// it has arrived, or is left to wait in the outbox.
import { element, on } from './dom.js';
import { handBack, placeOf, saveDraft } from './drafts.js';
import { announce, clearRefusal, freshSubmission, refuse } from './forms.js';
import * as outbox from './outbox.js';
import { memberHeader } from './request.js';
import { submit } from './submit.js';
import { cache, visit } from './turbo.js';
import { filesIn, queues, unsentIn } from './under-way.js';
import { draw } from './updates.js';
import { wording } from './wording.js';

const hasContent = ({ text, files }) => text.trim() !== '' || files.length > 0;

function capture(form, submitter) {
  const data = unsentIn(form, submitter);
  if (queues.has(form) && data.has('submission')) data.set('submission', freshSubmission());
  return {
    place: placeOf(form),
    page: location.pathname,
    text: data.get('text') ?? '',
    isInBox: true,
    files: filesIn(data),
    action: submitter?.getAttribute('formaction') ?? form.getAttribute('action'),
    fields: [...data].filter(([, value]) => value.name !== ''),
    isMultipart: form.enctype.startsWith('multipart'),
    shown: form.closest('[data-shown]')?.dataset.shown,
    headers: memberHeader(),
  };
}

/** A post cannot be changed while it is being sent. A chat's box stays open for the next message. */
function setBusy(form, isBusy) {
  form.toggleAttribute('data-sending', isBusy);
  for (const alt of form.querySelectorAll('.attachment [name=alt]')) alt.readOnly = isBusy;
  if (!form.matches('.composer')) return;
  form.elements.text.readOnly = isBusy;
  for (const part of form.querySelectorAll('select, .picker, details')) part.inert = isBusy;
}

/** Takes the first send out of the queue, and out of the form. */
function startAfresh(form, queue) {
  const sent = queue.shift();
  if (!form.isConnected) return;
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
  announce(form, 'sent', sent);
}

function giveUp(form, queue, refusal) {
  const sends = queue.splice(0);
  const isHomeless = (send) => hasContent(send) && !(send.isInBox && form.isConnected);
  for (const send of sends) {
    if (!isHomeless(send)) outbox.remove(send);
    else if (send.place) outbox.giveBack(send, refusal);
    else handBack(refusal.message, send.text);
  }
  if (!sends.every(isHomeless)) refuse(form, refusal.message, refusal.field);
}

function leaveWaiting(form, queue) {
  outbox.leave(queue);
  while (queue.length > 0) startAfresh(form, queue);
}

async function sendAll(form, queue) {
  while (queue.length > 0) {
    const [send] = queue;
    if (outbox.isWaitingAt(send.place)) return leaveWaiting(form, queue);
    const progress =
      send.files.length > 0 && element('progress', { value: 0, 'aria-label': wording.uploading });
    if (progress) form.append(progress);
    const answer = await (send.place ? outbox.sendNow(send, progress) : submit(send, progress));
    if (progress) progress.remove();
    if (answer.isUnanswered && send.place) return leaveWaiting(form, queue);
    if (answer.refusal) return giveUp(form, queue, answer.refusal);

    // A copy of this page that was kept for going back would be wrong now.
    cache.clear();
    startAfresh(form, queue);
    if (!form.isConnected) outbox.showPost({ ...send, ...answer });
    else if (answer.streams) draw(answer.streams);
    else if (queue.length === 0) visit(answer.location);
  }
}

async function onSubmit(event, form) {
  event.preventDefault();
  const queue = queues.get(form) ?? [];
  const send = capture(form, event.submitter);
  const isDoubleClick = queue.length > 0 && !hasContent(send);
  if (isDoubleClick) return;
  // There is nothing to keep, and the server will say so.
  if (!hasContent(send)) send.place = undefined;
  queue.push(send);
  queues.set(form, queue);
  if (send.place) outbox.add(send);
  saveDraft(form);
  if (queue.length > 1) return;

  const menu = form.closest('details.menu');
  menu?.querySelector('summary').focus({ preventScroll: true });
  menu?.removeAttribute('open');
  clearRefusal(form);
  setBusy(form, true);
  await sendAll(form, queue);
  queues.delete(form);
  saveDraft(form);
  // After the update is drawn, or a heart would flicker.
  requestAnimationFrame(() => setTimeout(() => queues.has(form) || setBusy(form, false)));
}

on('submit', 'form[method=post]:is([data-shown], [data-shown] *, [enctype], .send-form)', onSubmit, true);

// A page that is gone back to is a copy, which is sending nothing.
document.addEventListener('turbo:load', () => {
  for (const form of document.querySelectorAll('form[data-sending]')) {
    if (queues.has(form)) continue;
    setBusy(form, false);
    form.querySelector('progress')?.remove();
  }
});

addEventListener('beforeunload', (event) => {
  if ([...queues.values()].flat().some(hasContent) || outbox.isAtRisk()) event.preventDefault();
});
