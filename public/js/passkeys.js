// Loaded only by pages with a passkey button. Those stay hidden where passkeys cannot work.
import { element, on } from './dom.js';
import { clearRefusal, refuse } from './forms.js';
import { memberHeader } from './request.js';
import { wording } from './wording.js';

// A passkey belongs to a host name: browsers refuse to make one for a bare address.
const canUsePasskeys = 'PublicKeyCredential' in window && !/^[\d.]+$|:/.test(location.hostname);

function reveal() {
  for (const button of document.querySelectorAll('[data-passkey]')) button.hidden = !canUsePasskeys;
  for (const part of document.querySelectorAll('[data-needs-passkeys]')) part.hidden = !canUsePasskeys;
  for (const part of document.querySelectorAll('[data-no-passkeys]')) part.hidden = canUsePasskeys;
}

reveal();
document.addEventListener('turbo:render', reveal);

const decode = (text) =>
  Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (letter) => letter.charCodeAt(0));

const encode = (buffer) =>
  btoa(String.fromCharCode(...new Uint8Array(buffer)))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '');

const withBytesForId = (thing) => ({ ...thing, id: decode(thing.id) });

/** `kind` is 'create' or 'get'. */
async function askDevice(kind, options) {
  const publicKey = { ...options, challenge: decode(options.challenge) };
  if (kind === 'create') {
    publicKey.user = withBytesForId(options.user);
    publicKey.excludeCredentials = options.excludeCredentials.map(withBytesForId);
  }
  const { id, type, response } = await navigator.credentials[kind]({ publicKey });
  const parts = ['clientDataJSON', 'attestationObject', 'authenticatorData', 'signature', 'userHandle']
    .filter((name) => response[name])
    .map((name) => [name, encode(response[name])]);
  return JSON.stringify({ id, rawId: id, type, response: Object.fromEntries(parts) });
}

class Refused extends Error {
  constructor({ message, field }) {
    super(message);
    this.field = field;
  }
}

async function post(path, fields) {
  // This is how the server knows to refuse in JSON.
  const headers = { Accept: 'application/json, text/vnd.turbo-stream.html', ...memberHeader() };
  const response = await fetch(path, { method: 'POST', headers, body: new URLSearchParams(fields) }).catch(
    () => {
      throw new Refused({ message: wording.offline });
    },
  );
  const answer = await response.json().catch(() => ({ message: wording.failed }));
  if (!response.ok) throw new Refused(answer);
  return answer;
}

async function perform(button) {
  const { form, dataset } = button;
  const fields = Object.fromEntries(new FormData(form));
  // Only adding a passkey in Settings needs the password.
  const { password, ...others } = fields;
  clearRefusal(form);
  button.disabled = true;
  try {
    const { options, ticket } = await post(dataset.options, button.type === 'submit' ? fields : others);
    const credential = await askDevice(dataset.passkey, options);
    const answer = await post(dataset.action, { ...others, ticket, credential });
    if (answer.location) location.assign(answer.location);
    else button.replaceWith(element('span', { role: 'status' }, dataset.done));
  } catch (error) {
    refuse(form, error instanceof Refused ? error.message : dataset.failed, error.field);
  } finally {
    button.disabled = false;
  }
}

// Enter in a field clicks the form's submit button too.
on('click', '[data-passkey]', (event, button) => {
  event.preventDefault();
  if (button.type === 'button' || button.form.reportValidity()) perform(button);
});
