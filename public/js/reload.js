import { visit } from './turbo.js';

const RELOAD_MS = 3000;

// A page that waits for a job looks again, unless something is being typed.
setInterval(() => {
  const isTyping = [...document.querySelectorAll('main input:not([type=hidden], [type=radio])')].some(
    (input) => input.value,
  );
  if (document.querySelector('[data-reload]') && !isTyping && !document.hidden)
    visit(location.href, { action: 'replace' });
}, RELOAD_MS);
