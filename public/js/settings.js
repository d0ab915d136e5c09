import { on, toast } from './dom.js';
import { visit } from './turbo.js';
import { wording } from './wording.js';

const RELOAD_MS = 3000;

// The clipboard's own API needs https.
on('click', '[data-copy]', (_event, field) => {
  field.select();
  if (document.execCommand('copy')) toast(wording.copied);
});

// A page that waits for a job looks again, unless something is being typed.
setInterval(() => {
  const isTyping = [...document.querySelectorAll('main input:not([type=hidden], [type=radio])')].some(
    (input) => input.value,
  );
  if (document.querySelector('[data-reload]') && !isTyping && !document.hidden)
    visit(location.href, { action: 'replace' });
}, RELOAD_MS);
