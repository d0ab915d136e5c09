import { on } from './dom.js';

function closeMenus(except) {
  for (const menu of document.querySelectorAll('details.menu[open]')) menu.open = menu.contains(except);
}

document.addEventListener('click', ({ target }) => closeMenus(target));
document.addEventListener('focusin', ({ target }) => closeMenus(target));
document.addEventListener('turbo:before-cache', () => closeMenus(null));

on('keydown', 'details.menu[open]', ({ key }, menu) => {
  if (key !== 'Escape') return;
  menu.open = false;
  menu.querySelector('summary').focus();
});
