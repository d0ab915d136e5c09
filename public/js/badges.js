import { onLive } from './updates.js';

function showCountInTitle() {
  // A friend request is a notification too, and would count twice.
  const badges = [...document.querySelectorAll('.badge[data-count]:not(#badge-requests)')];
  const total = badges.reduce((sum, badge) => sum + Number(badge.dataset.count), 0);
  document.title = (total ? `(${total}) ` : '') + document.title.replace(/^\(\d+\) /, '');
}

onLive('badges', ({ badges }) => {
  for (const [name, count] of Object.entries(badges)) {
    const badge = document.getElementById(`badge-${name}`);
    if (!badge) continue;
    badge.dataset.count = count;
    badge.hidden = count === 0;
    badge.firstChild.data = count > 99 ? '99+' : count;
  }
  showCountInTitle();
});

document.addEventListener('turbo:load', showCountInTitle);
