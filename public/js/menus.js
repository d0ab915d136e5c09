import { isComposing, on } from './dom.js';

function closeMenus(isKept = () => false) {
  for (const menu of document.querySelectorAll('details.menu[open]')) menu.open = isKept(menu);
}

document.addEventListener('click', ({ target }) => closeMenus((menu) => menu.contains(target)));
// In Safari, pressing a menu's button focuses what is around the menu, such as a chat's log. The click is yet to come.
document.addEventListener('focusin', ({ target }) =>
  closeMenus((menu) => menu.contains(target) || target.contains(menu)),
);
document.addEventListener('turbo:before-cache', () => closeMenus());

// A menu may open behind the tab bar, or past the edge of a conversation.
on(
  'toggle',
  'main details.menu[open]',
  (_event, menu) => menu.lastElementChild.scrollIntoView({ block: 'nearest' }),
  true,
);

on('keydown', 'details.menu[open]', (event, menu) => {
  if (event.key !== 'Escape' || isComposing(event)) return;
  menu.open = false;
  menu.querySelector('summary').focus();
});
