import { element, on } from './dom.js';
import { closeOptions, suggest } from './options.js';

/** An @ that begins a word, and up to two words after it, ending at the caret. */
const BEING_TYPED = /(?:^|[^\p{sc=Latin}\p{N}/])[@＠]((?:[^\s@]+(?: [^\s@]+)?)?)$/u;

on('input', '[data-mentions] textarea[name=text]', (_event, input) => {
  const query = BEING_TYPED.exec(input.value.slice(0, input.selectionStart).slice(-80))?.[1];
  if (query === undefined) return closeOptions();
  const start = input.selectionStart - query.length;

  function complete({ id, name }) {
    const { form } = input;
    input.setRangeText(`${name} `, start, Math.max(start, input.selectionStart), 'end');
    const picked =
      form.elements.picked ?? form.appendChild(element('input', { type: 'hidden', name: 'picked' }));
    picked.value += `${id},`;
    input.dispatchEvent(new Event('change', { bubbles: true }));
  }

  suggest(input, `/search/mentions?q=${encodeURIComponent(query)}`, complete, true);
});
