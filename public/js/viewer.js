// Opens a photo in the viewer, whose code is fetched only then.
import { onPlainClick, toast } from './dom.js';
import { wording } from './wording.js';

/** Set while the viewer is open and has a step of its own in the history. */
let closeViewer;

function giveUpStep() {
  const close = closeViewer;
  closeViewer = undefined;
  close?.();
}

// Back closes the photo, and not the page under it. Turbo must not act on that step too.
addEventListener('popstate', (event) => {
  if (closeViewer) event.stopImmediatePropagation();
  giveUpStep();
});

document.addEventListener('turbo:visit', giveUpStep);

onPlainClick('[data-gallery] .photo:not([data-plays])', async (opener) => {
  const { openViewer } = await import('./viewer-dialog.js').catch(() => ({}));
  if (!openViewer) return toast(wording.notLoaded);
  if (closeViewer || !opener.isConnected) return;
  history.pushState(history.state, '');
  closeViewer = openViewer(opener, () => closeViewer && history.back());
});
