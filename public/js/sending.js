// Turbo would cancel a send that is under way when the next begins, so they take turns. Text stays in its box
// until it has arrived, and each send takes only the part that was there when it was asked for.
import { on } from './dom.js';

/** The first is under way. */
let sends = [];
let isResuming = false;

function queue(event, form) {
  if (isResuming) return;
  sends = sends.filter((send) => send.form.isConnected);
  const earlier = sends.filter((send) => send.form === form);
  const text = form.elements.text?.value.slice(earlier.map((send) => send.text).join('').length) ?? '';
  if (sends.length > 0) event.preventDefault();
  const isDoubleClick = earlier.length > 0 && !text.trim();
  if (!isDoubleClick) sends.push({ form, text, submitter: event.submitter });
}

on('submit', 'form[method=post]:not([data-turbo=false])', queue, true);

on('formdata', '.say, .composer', ({ formData }, form) => {
  if (sends[0]?.form === form) formData.set('text', sends[0].text);
});

function startAfresh({ form, text: sent }) {
  const { text, submission, picked } = form.elements;
  if (text.value.startsWith(sent)) text.setRangeText('', 0, sent.length);
  // From now on, the same words are meant to make something new.
  submission.value = crypto.getRandomValues(new Uint32Array(3)).join('');
  if (!text.value) picked?.remove();
  form.dispatchEvent(new Event('sent', { bubbles: true }));
}

function resume() {
  sends = sends.filter((send) => send.form.isConnected);
  const [next] = sends;
  if (!next) return;
  if (!next.form.checkValidity()) return resume(sends.shift());
  isResuming = true;
  next.form.requestSubmit(next.submitter?.form === next.form ? next.submitter : undefined);
  isResuming = false;
}

document.addEventListener('turbo:submit-end', ({ detail: { success, formSubmission } }) => {
  if (sends[0]?.form !== formSubmission.formElement) return;
  const done = sends.shift();
  if (!success) sends = sends.filter((send) => send.form !== done.form);
  else if (done.form.matches('.say, .composer')) startAfresh(done);
  // Turbo finishes with one send only after this event.
  if (sends.length > 0) setTimeout(resume);
});
