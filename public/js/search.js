import { element, on } from './dom.js';
import { closeOptions, suggest } from './options.js';
import { visit } from './turbo.js';
import { wording } from './wording.js';

on('input', '.search input', (_event, input) => {
  if (!input.value.trim()) return closeOptions();
  suggest(input, `/search/suggestions?q=${encodeURIComponent(input.value)}`, ({ href }) => visit(href));
});

const LONG_LIST = 12;
const plain = (text) => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

document.addEventListener('turbo:load', () => {
  for (const choices of document.querySelectorAll('.chooser legend + .choices')) {
    const filter = element('input', {
      type: 'search',
      placeholder: wording.filter,
      'aria-label': wording.filter,
    });
    if (choices.children.length > LONG_LIST) choices.before(filter);
  }
});

on('input', '.chooser [type=search]', (_event, filter) => {
  for (const row of filter.nextElementSibling.children)
    row.hidden = !plain(row.textContent).includes(plain(filter.value));
});
