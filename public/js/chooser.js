// A long list of people to tick gets a field that narrows it.
import { element, on } from './dom.js';
import { wording } from './wording.js';

const LONG_LIST = 12;
const plain = (text) =>
  text
    .normalize('NFKD')
    .replace(/[\p{M}\p{P}\p{Cf}\s]/gu, '')
    .toLowerCase();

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

// Enter would send the form with whoever is ticked so far.
on('keydown', '.chooser [type=search]', (event) => event.key === 'Enter' && event.preventDefault());
