// The viewer: a stage for the photos, with buttons over it and the photo's post below.
import { element, iconButton } from './dom.js';
import { pauseAll } from './players.js';
import { fileButtons } from './viewer-files.js';
import { postPanel } from './viewer-post.js';
import { createStage, slideOf } from './viewer-stage.js';
import { wording } from './wording.js';

function button(icon, label, onclick) {
  return Object.assign(iconButton(icon, label), { onclick });
}

/** Shows the gallery that `opener` is in. Returns a function that closes it, after which `onClosed` is called. */
export function openViewer(opener, onClosed) {
  const links = [...opener.closest('[data-gallery]').querySelectorAll('.photo')];
  const area = element('div', { class: 'stage' });
  const stage = createStage(area, links.map(slideOf), links.indexOf(opener));
  const [files, panel] = [fileButtons(), postPanel()];
  const position = element('p', { class: 'position', 'aria-live': 'polite' });
  const caption = element('p', { class: 'caption', dir: 'auto' });
  const closer = button('close', wording.close, close);
  area.append(element('div', { class: 'viewer-bar' }, closer, position, ...files.buttons));
  if (links.length > 1) {
    area.append(
      button('back', wording.previous, () => stage.prev()),
      button('onward', wording.next, () => stage.next()),
    );
  }
  const dialog = element(
    'dialog',
    { class: 'viewer', 'aria-label': wording.viewer },
    area,
    caption,
    panel.element,
  );
  // All that is outside a modal dialog is hidden behind it.
  const toasts = document.getElementById('toasts');

  function close() {
    if (!dialog.isConnected) return;
    panel.giveBack();
    document.body.append(toasts);
    dialog.close();
    dialog.remove();
    stage.destroy();
    opener.focus({ preventScroll: true });
    onClosed();
  }

  stage.on('change', () => {
    const slide = stage.currSlide.data;
    position.textContent = links.length > 1 ? wording.position(stage.currIndex + 1, links.length) : '';
    caption.textContent = slide.caption;
    files.offer(slide);
    panel.show(slide.postId);
  });
  stage.on('tapAction', (event) => panel.fold() && event.preventDefault());
  // PhotoSwipe is still in the middle of closing when it tells of it.
  stage.on('close', () => queueMicrotask(close));
  dialog.onclose = close;
  dialog.oncancel = (event) => {
    event.preventDefault();
    if (!panel.fold()) close();
  };

  pauseAll();
  document.body.append(dialog);
  dialog.append(toasts);
  dialog.showModal();
  stage.init();
  return close;
}
