// A row of tabs that is too long for the screen opens with the current one in view.
document.addEventListener('turbo:load', () => {
  for (const tab of document.querySelectorAll('.tabs [aria-current]')) {
    const [own, row] = [tab, tab.parentElement].map((part) => part.getBoundingClientRect());
    tab.parentElement.scrollLeft += own.x + own.width / 2 - (row.x + row.width / 2);
  }
});
