import { on } from './dom.js';

function setShown(button, isShown) {
  button.setAttribute('aria-pressed', isShown);
  button.previousElementSibling.type = isShown ? 'text' : 'password';
}

function hideAll() {
  for (const button of document.querySelectorAll('[data-show-password]')) setShown(button, false);
}

on('click', '[data-show-password]', (_event, button) =>
  setShown(button, button.getAttribute('aria-pressed') !== 'true'),
);

// Browsers remember what is sent from a text field, and Turbo what is left in one.
for (const type of ['submit', 'turbo:before-cache']) document.addEventListener(type, hideAll, true);
