// Where text waits when the form that it was typed into cannot hold it any more.
import { element, toast } from './dom.js';
import { wording } from './wording.js';

/** Shows the texts at the top of the page, to be copied. */
export function handBack(message, texts) {
  const text = texts.filter(Boolean).join('\n');
  if (!text) return toast(message);
  const copy = element('textarea', { readonly: '', rows: 3, 'aria-label': wording.unsent }, text);
  const card = element(
    'section',
    { class: 'card unsent' },
    element('p', { class: 'refusal', role: 'alert' }, message),
    copy,
  );
  document.querySelector('main').prepend(card);
  card.scrollIntoView({ block: 'nearest' });
}

export const draftsIn = (part) =>
  [...part.querySelectorAll('.send-form textarea')].filter(({ value }) => value);

/** A part of the page gives way to a notice, and only what was being written in it stays. */
export function keepOnlyDrafts(part, notice) {
  const words = element('p', { class: 'quiet' }, notice);
  part.replaceWith(element('div', { class: 'card stack' }, words, ...draftsIn(part)));
}
