/** Handles an event on any element that matches, now or later. */
export function on(type, selector, handle, options) {
  const listener = (event) => {
    const match = event.target.closest?.(selector);
    if (match) handle(event, match);
  };
  document.addEventListener(type, listener, options);
}

/** A click that is not meant to open a new tab. It is taken before Turbo sees it. */
export function onPlainClick(selector, handle) {
  const listener = (event, match) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    handle(match);
  };
  on('click', selector, listener, true);
}

export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export function iconButton(name, label) {
  const button = element('button', { type: 'button', class: `icon-button ${name}`, 'aria-label': label });
  const sprite = new URL(`../icons/sprite.svg#${name}`, import.meta.url);
  button.innerHTML = `<svg class="icon" aria-hidden="true"><use href="${sprite}"/></svg>`;
  return button;
}

/** Moves the keyboard's place to something that is not a control. */
export function focusOn(target) {
  if (!target) return;
  if (target.tabIndex < 0) target.tabIndex = -1;
  target.focus({ preventScroll: true });
}

// Safari gives a clicked button's focus to its nearest focusable ancestor, so such a place is given up after use.
function giveUpPlaces(kept) {
  for (const place of document.querySelectorAll('[tabindex="-1"]'))
    if (place !== kept) place.removeAttribute('tabindex');
}

document.addEventListener('focusin', ({ target }) => giveUpPlaces(target));
for (const type of ['pointerdown', 'turbo:before-cache'])
  document.addEventListener(type, () => giveUpPlaces());

/** Whether a key belongs to an input method. Safari ends the composition first, and tells only by the code. */
export const isComposing = (event) => event.isComposing || event.keyCode === 229;

const TOAST_MS = 6000;

export function toast(...content) {
  const shown = element('div', { class: 'toast', 'data-turbo-temporary': '' }, ...content);
  document.getElementById('toasts').replaceChildren(shown);
  setTimeout(() => shown.remove(), TOAST_MS);
}
