import { element, on, toast } from './dom.js';
import { wording } from './wording.js';

/** Says why a form was not accepted, at the field if there is one. Nothing typed is touched. */
export function refuse(form, message, field) {
  clearRefusal(form);
  const fields = form.querySelectorAll('textarea, input:not([type=hidden]), select');
  if (!form.isConnected || fields.length === 0) return toast(message);
  const input = [...fields].find(({ name }) => name === field);
  const refusal = element(
    'p',
    { class: 'refusal', id: `${form.id || 'form'}-refusal`, role: 'alert' },
    message,
  );
  const tools = form.querySelector(':scope > :is(.composer-tools, .buttons, .button)');
  if (input?.closest('.field')) input.closest('.field').append(refusal);
  else if (tools) tools.before(refusal);
  else form.append(refusal);
  input?.setAttribute('aria-invalid', 'true');
  input?.setAttribute('aria-errormessage', refusal.id);
  if (input?.type !== 'file') input?.focus();
  refusal.scrollIntoView({ block: 'nearest' });
}

export function clearRefusal(form) {
  for (const refusal of form.querySelectorAll('.refusal')) refusal.remove();
  for (const input of form.querySelectorAll('[aria-invalid]')) {
    input.removeAttribute('aria-invalid');
    input.removeAttribute('aria-errormessage');
  }
}

// Turbo would cancel a send that is under way when the next begins, so they take turns.
let sending;
const queued = new Set();
const sentTexts = new WeakMap();
const nextSubmitters = new WeakMap();

on(
  'submit',
  'form[method=post]',
  (event, form) => {
    if (!sending?.isConnected) return;
    event.preventDefault();
    const hasNewText = form.elements.text && form.elements.text.value !== sentTexts.get(form);
    if (form !== sending || hasNewText) queued.add(form);
    nextSubmitters.set(form, event.submitter);
  },
  true,
);

on('turbo:before-fetch-request', 'form', ({ detail }, form) => {
  const shown = form.closest('[data-shown]')?.dataset.shown;
  if (shown !== undefined) detail.fetchOptions.headers['Fakebook-Shown'] = shown;
});

on('turbo:submit-start', 'form[method=post]', (_event, form) => {
  sending = form;
  sentTexts.set(form, form.elements.text?.value);
  clearRefusal(form);
  const menu = form.closest('details.menu');
  if (menu?.contains(document.activeElement)) menu.querySelector('summary').focus();
  menu?.removeAttribute('open');
});

on('turbo:before-fetch-response', 'form[method=post]', async (event, form) => {
  const { response } = event.detail.fetchResponse;
  if (response.ok) return;
  event.preventDefault();
  const fallback = { message: response.status === 413 ? wording.tooLargeToSend : wording.failed };
  const { message, field } = await response.json().catch(() => fallback);
  refuse(form, message, field);
});

on('turbo:fetch-request-error', 'form[method=post]', (event, form) => {
  event.preventDefault();
  refuse(form, wording.offline);
});

/** Takes away what was sent, and leaves whatever was typed since. */
function startAfresh(form) {
  const { text, submission, picked } = form.elements;
  const sent = sentTexts.get(form);
  if (text?.value.startsWith(sent)) text.value = text.value.slice(sent.length).trimStart();
  if (submission) submission.value = crypto.getRandomValues(new Uint32Array(3)).join('');
  if (picked && !text.value) picked.remove();
  form.dispatchEvent(new Event('sent', { bubbles: true }));
}

document.addEventListener('turbo:submit-end', ({ detail }) => {
  const form = detail.formSubmission.formElement;
  if (detail.success && form.matches('.say, .composer')) startAfresh(form);
  sending = undefined;
  const [next] = queued;
  queued.delete(next);
  const submitter = next && nextSubmitters.get(next);
  if (next?.isConnected)
    setTimeout(() => next.requestSubmit(submitter?.form === next ? submitter : undefined));
});
