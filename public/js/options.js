// A list of suggestions under a field, worked by keyboard or by touch.
import { element, isComposing, on } from './dom.js';
import { wording } from './wording.js';

const PAUSE_MS = 120;

let open;
let timer;
let asked = 0;

export function closeOptions() {
  clearTimeout(timer);
  asked++;
  open?.list.remove();
  for (const name of ['aria-controls', 'aria-activedescendant', 'aria-autocomplete'])
    open?.input.removeAttribute(name);
  open = undefined;
}

function highlight(index) {
  const options = [...open.list.children];
  open.index = (index + options.length) % options.length;
  for (const [place, option] of options.entries()) option.setAttribute('aria-selected', place === open.index);
  open.input.setAttribute('aria-activedescendant', options[open.index].id);
}

function show(input, html, choose, startsChosen) {
  closeOptions();
  const list = element('ul', {
    class: 'options',
    id: 'options',
    role: 'listbox',
    'aria-label': wording.suggestions,
  });
  list.innerHTML = html;
  if (list.children.length === 0) return;
  for (const [index, option] of [...list.children].entries()) option.id = `option-${index}`;
  input.after(list);
  input.setAttribute('aria-controls', list.id);
  input.setAttribute('aria-autocomplete', 'list');
  open = { input, list, choose, index: -1 };
  if (startsChosen) highlight(0);
  list.scrollIntoView({ block: 'nearest' });
}

/** After a pause in the typing, shows the options at `path`. `choose` gets the data of the one that is picked. */
export function suggest(input, path, choose, startsChosen = false) {
  clearTimeout(timer);
  const turn = ++asked;
  timer = setTimeout(async () => {
    const response = await fetch(path, { redirect: 'manual' }).catch(() => undefined);
    const html = response?.ok ? await response.text() : '';
    if (turn === asked && document.activeElement === input) show(input, html, choose, startsChosen);
  }, PAUSE_MS);
}

function pick(option) {
  const { choose } = open;
  closeOptions();
  choose(option.dataset);
}

function onKey(event) {
  if (event.target !== open?.input || isComposing(event)) return;
  if (event.key === 'ArrowDown') highlight(open.index + 1);
  else if (event.key === 'ArrowUp') highlight(Math.max(open.index, 0) - 1);
  else if (event.key === 'Escape') closeOptions();
  else if (event.key === 'Enter' && open.index >= 0) pick(open.list.children[open.index]);
  else return;
  event.preventDefault();
}

document.addEventListener('keydown', onKey, true);
// The field keeps the focus.
on('mousedown', '.options', (event) => event.preventDefault());
on('click', '.options [role=option]', (_event, option) => pick(option));
for (const type of ['focusout', 'submit', 'turbo:before-cache'])
  document.addEventListener(type, closeOptions);
