import { element, on, toast } from './dom.js';
import { memberHeader, refusalIn } from './request.js';
import { wording } from './wording.js';

/** Tells the other scripts what has happened to a form. */
export const announce = (form, type, detail) =>
  form.dispatchEvent(new CustomEvent(type, { bubbles: true, detail }));

export const freshSubmission = () => crypto.getRandomValues(new Uint32Array(3)).join('');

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
  input?.closest('details')?.setAttribute('open', '');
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

on('turbo:before-fetch-request', 'form[method=post]', ({ detail }) =>
  Object.assign(detail.fetchOptions.headers, memberHeader()),
);

on('turbo:submit-start', 'form', (_event, form) => clearRefusal(form));

on('turbo:before-fetch-response', 'form[method=post]', async (event, form) => {
  const { response } = event.detail.fetchResponse;
  if (response.ok) return;
  event.preventDefault();
  const { message, field } = refusalIn(response.status, await response.text());
  refuse(form, message, field);
});

on('turbo:fetch-request-error', 'form[method=post]', (event, form) => {
  event.preventDefault();
  refuse(form, wording.offline);
});
