// Where the clipboard is out of reach, as it is without https, the link leads to a page to copy from.
import { onPlainClick, toast } from './dom.js';
import { visit } from './turbo.js';
import { wording } from './wording.js';

onPlainClick('[data-copy-link]', async (link) => {
  try {
    await navigator.clipboard.writeText(new URL(link.dataset.copyLink, location.href).href);
  } catch {
    return visit(link.href);
  }
  const menu = link.closest('details');
  menu.open = false;
  menu.querySelector('summary').focus({ preventScroll: true });
  toast(wording.copied);
});
